#include "card-core/image/image.hpp"

#include "card-core/bytes.hpp"
#include "card-core/crypto/primitives.hpp"
#include "card-core/image/database.hpp"

namespace softcard {
namespace {

const std::string schema =
    "CREATE TABLE entries(name TEXT PRIMARY KEY NOT NULL, value BLOB NOT NULL, "
    "checksum BLOB NOT NULL);"
    "CREATE TABLE summary(entry_count INTEGER NOT NULL)";
const std::string set_format = "PRAGMA user_version = " + std::to_string(image_format);

// Clearing a journal takes fewer disk flushes than making and deleting one for each command.
constexpr const char* keep_journal = "PRAGMA journal_mode = PERSIST";
constexpr const char* delete_journal = "PRAGMA journal_mode = DELETE";

Bytes checksum(const std::string& name, ByteView value) {
  constexpr std::size_t size = 8;
  return padded(crypto::sha256(join(to_bytes(name), Bytes{0}, value)), size, 0);
}

class EntryWriter {
 public:
  explicit EntryWriter(sql::Database& database)
      : update_(database.prepare("UPDATE entries SET value = ?2, checksum = ?3 WHERE name = ?1")),
        insert_(database.prepare("INSERT INTO entries VALUES (?1, ?2, ?3)")),
        delete_(database.prepare("DELETE FROM entries WHERE name = ?1")),
        count_up_(database.prepare("UPDATE summary SET entry_count = entry_count + 1")),
        count_down_(database.prepare("UPDATE summary SET entry_count = entry_count - 1")) {}

  void put(const std::string& name, const Bytes& value) {
    const Bytes sum = checksum(name, value);
    if (update_.run(name, value, sum) > 0) return;
    insert_.run(name, value, sum);
    count_up_.run();
  }

  void remove(const std::string& name) {
    if (delete_.run(name) > 0) count_down_.run();
  }

  void apply(const Changes& changes) {
    for (const auto& [name, value] : changes) {
      if (value) {
        put(name, *value);
      } else {
        remove(name);
      }
    }
  }

 private:
  sql::Statement update_;
  sql::Statement insert_;
  sql::Statement delete_;
  sql::Statement count_up_;
  sql::Statement count_down_;
};

Entries verified_entries(sql::Database& database) {
  if (database.query("SELECT group_concat(sql, ';') FROM sqlite_schema") != schema) {
    throw Error("its tables are not those of a card image");
  }
  if (database.query("PRAGMA integrity_check(1)") != "ok") throw Error("its pages do not add up");
  Entries entries;
  sql::Statement rows = database.prepare("SELECT name, value, checksum FROM entries");
  while (rows.next_row()) {
    const std::string name = to_text(rows.bytes(0));
    if (!std::ranges::equal(checksum(name, rows.bytes(1)), rows.bytes(2))) {
      throw Error("entry " + name + " fails its checksum");
    }
    entries[name] = to_bytes(rows.bytes(1));
  }
  if (database.query("SELECT entry_count FROM summary") != std::to_string(entries.size())) {
    throw Error("entries are missing");
  }
  return entries;
}

sql::Database open_database(const ImageFile& file) {
  file.check_kind();
  try {
    return sql::Database(file.real_path());
  } catch (const sql::Failure& failure) {
    throw Error("cannot open " + file.name() + ": " + failure.what());
  }
}

// The first read undoes a write that was interrupted. The length is telling only after that.
Memory load(sql::Database& database, const ImageFile& file) {
  const std::unique_lock transaction = file.keep_locks();
  Memory memory;
  std::string damage;
  try {
    database.execute("BEGIN");
    memory = from_entries(verified_entries(database));
  } catch (const sql::Failure& failure) {
    if (!failure.is_damage()) throw Error("cannot read " + file.name() + ": " + failure.what());
    damage = failure.what();
  } catch (const Error& failure) {
    damage = failure.what();
  }
  file.check_length();
  if (!damage.empty()) throw Error(file.name() + " is corrupted: " + damage);
  database.roll_back();
  return memory;
}

class ImageStore : public Store {
 public:
  ImageStore(ImageFile file, sql::Database database)
      : file_(std::move(file)), database_(std::move(database)), writer_(database_) {
    database_.execute(
        "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON");
    database_.execute(keep_journal);
  }

  ~ImageStore() override {
    try {
      // If the image was moved away, a journal at its old place is no longer ours.
      if (file_.still_in_place()) database_.execute(delete_journal);
    } catch (const Error&) {
      // A cleared journal that stays behind does no harm.
    }
  }

  void commit(const Changes& changes) override {
    // SQLite notices this only once it has opened a journal, which may be another image's.
    if (!file_.still_in_place()) {
      throw Error("cannot write to " + file_.name() + ": the file was moved or deleted");
    }
    const std::unique_lock transaction = file_.keep_locks();
    try {
      database_.execute("BEGIN IMMEDIATE");
      database_.execute(set_format);  // SQLite would skip a commit that changes no byte.
      writer_.apply(changes);
      database_.execute("COMMIT");
    } catch (const sql::Failure& failure) {
      database_.roll_back();
      throw Error("cannot write to " + file_.name() + ": " + failure.what());
    }
  }

 private:
  ImageFile file_;
  sql::Database database_;
  EntryWriter writer_;
};

Bytes image_of(const Memory& memory) {
  sql::Database database(":memory:");
  database.execute("PRAGMA application_id = " + std::to_string(image_application_id));
  database.execute(set_format);
  database.execute(schema);
  database.execute("INSERT INTO summary VALUES (0)");
  EntryWriter writer(database);
  for (const auto& [name, value] : to_entries(memory)) writer.put(name, value);
  return database.serialize();
}

}  // namespace

void create_image(const std::filesystem::path& path, const Memory& memory, Existing existing) {
  write_image_file(path, image_of(memory), existing);
}

ImagePress::ImagePress(Memory model) : model_(std::move(model)), model_image_(image_of(model_)) {
  model_.keep_changes();
}

// Each starts from the model's bytes, so that nothing of one card is left in the next one's image.
Bytes ImagePress::content_for(const Memory& memory) {
  model_.become(memory);
  const Changes changes = changes_made(model_);
  model_.undo_changes();
  database_.deserialize(model_image_);
  database_.execute("PRAGMA secure_delete = ON; PRAGMA journal_mode = OFF; BEGIN");
  EntryWriter(database_).apply(changes);
  database_.execute("COMMIT");
  return database_.serialize();
}

bool is_image(const std::filesystem::path& path) try {
  ImageFile(path, ImageFile::Use::read).check_kind();
  return true;
} catch (const Error&) {
  return false;
}

Memory read_image(const std::filesystem::path& path) {
  const ImageFile file(path, ImageFile::Use::read);
  sql::Database database = open_database(file);
  return load(database, file);
}

HeldImage hold_image(const std::filesystem::path& path) {
  ImageFile file(path, ImageFile::Use::write);
  sql::Database database = open_database(file);
  Memory memory = load(database, file);
  return {std::move(memory), std::make_unique<ImageStore>(std::move(file), std::move(database))};
}

void tidy_image(const std::filesystem::path& path) noexcept {
  try {
    if (!std::filesystem::exists(path)) return;
    const ImageFile file(path, ImageFile::Use::read);
    if (!std::filesystem::exists(file.real_path().string() + "-journal")) return;
    sql::Database database = open_database(file);
    load(database, file);
    database.execute(keep_journal);
    database.execute(delete_journal);
  } catch (const std::exception&) {
    // Whoever opens the image next reports what is wrong with it.
  }
}

}  // namespace softcard
