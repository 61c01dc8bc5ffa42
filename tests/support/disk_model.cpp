#include "tests/support/disk_model.hpp"

#include <sqlite3.h>

namespace softcard::test {

struct DiskModel::Hooks {
  struct Opened {
    fs::path path;
    const sqlite3_io_methods* real;
    sqlite3_io_methods hooked;
  };

  static inline DiskModel* model = nullptr;
  static inline sqlite3_vfs* real = nullptr;
  static inline sqlite3_vfs vfs{};
  static inline std::map<sqlite3_file*, Opened> opened;

  static int write(sqlite3_file* file, const void* bytes, int size, sqlite3_int64 offset) {
    if (const int error = model->before_step()) return error;
    model->files_[opened.at(file).path].pending.push_back(
        {static_cast<std::size_t>(offset), std::string(static_cast<const char*>(bytes), size)});
    return opened.at(file).real->xWrite(file, bytes, size, offset);
  }

  static int truncate(sqlite3_file* file, sqlite3_int64 size) {
    if (const int error = model->before_step()) return error;
    model->files_[opened.at(file).path].pending.push_back({static_cast<std::size_t>(size), ""});
    return opened.at(file).real->xTruncate(file, size);
  }

  static int flush(sqlite3_file* file, int /*flags*/) {
    if (const int error = model->before_step()) return error;
    model->files_[opened.at(file).path] = {read_file(opened.at(file).path)};
    return SQLITE_OK;
  }

  static int open(sqlite3_vfs* /*self*/, const char* name, sqlite3_file* file, int flags,
                  int* granted) {
    const int result = real->xOpen(real, name, file, flags, granted);
    if (result != SQLITE_OK || name == nullptr) return result;
    Opened& entry = opened[file] = {name, file->pMethods, *file->pMethods};
    entry.hooked.xWrite = write;
    entry.hooked.xTruncate = truncate;
    entry.hooked.xSync = flush;
    file->pMethods = &entry.hooked;
    model->files_.try_emplace(name, FileState{read_file(name)});
    return result;
  }

  static int remove(sqlite3_vfs* /*self*/, const char* name, int flush_folder) {
    model->files_.erase(name);
    return real->xDelete(real, name, flush_folder);
  }
};

DiskModel::DiskModel() {
  Hooks::model = this;
  Hooks::vfs = *(Hooks::real = sqlite3_vfs_find(nullptr));
  Hooks::vfs.zName = "model";
  Hooks::vfs.xOpen = Hooks::open;
  Hooks::vfs.xDelete = Hooks::remove;
  sqlite3_vfs_register(&Hooks::vfs, 1);
}

DiskModel::~DiskModel() {
  sqlite3_vfs_unregister(&Hooks::vfs);
  sqlite3_vfs_register(Hooks::real, 1);
}

void DiskModel::write_remains(const fs::path& folder, std::mt19937& random) const {
  constexpr std::size_t sector_size = 512;
  enum Fate { lost, kept, torn };
  for (const auto& [path, file] : files_) {
    std::string content = file.flushed;
    for (const Write& write : file.pending) {
      const auto fate = static_cast<Fate>(random() % 3);
      if (fate == lost) continue;
      content.resize(write.bytes.empty()
                         ? write.offset
                         : std::max(content.size(), write.offset + write.bytes.size()),
                     '\x5A');
      bool arrives = true;
      for (std::size_t i = 0; i < write.bytes.size(); ++i) {
        if (fate == torn && (i == 0 || (write.offset + i) % sector_size == 0))
          arrives = random() % 2 == 0;
        if (arrives) content[write.offset + i] = write.bytes[i];
      }
    }
    write_file(folder / path.filename(), content);
  }
}

}  // namespace softcard::test
