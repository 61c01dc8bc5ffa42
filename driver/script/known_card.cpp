#include "driver/script/known_card.hpp"

#include <fmt/format.h>

#include "card-core/instructions.hpp"
#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "driver/pcsc/client.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/kit/file_names.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard {
namespace {

bool makes_a_key(const Template& source) {
  return std::ranges::any_of(source.defaults(),
                             [](const auto& entry) { return entry.value == "generate"; });
}

/// Finds a template by the card's ATR, or else by the class in which it selects its MF.
std::optional<Memory> template_like(Card& card) {
  const Bytes atr = atr_in_reader(card);
  std::map<const Family*, Memory> first_of_family;
  for (const std::string_view name : Template::names()) {
    const Template source = Template::named(name);
    if (makes_a_key(source)) continue;
    Memory usual = source.build({});
    // An eUICC's own files say nothing of those of its profile.
    if (usual.value(value_name::atr) == atr && !is_euicc(usual)) return usual;
    first_of_family.emplace(&source.family(), std::move(usual));
  }
  // A UICC takes the SIM's class too, so the later family is asked first.
  for (auto family = families().rbegin(); family != families().rend(); ++family) {
    const CommandSet& command_set = (*family)->command_set;
    const Bytes select =
        make_apdu({command_set.cla, ins::select, 0, command_set.select_p2}, Path().ids_to_select());
    if (status_of(card.transmit(select)).has_response_data()) return first_of_family.at(*family);
  }
  return std::nullopt;
}

/// The last record gives the file its shape.
void fill_with_records(File& file, const FileRecords& records) {
  const auto& [last_number, last_record] = *records.rbegin();
  if (last_number == whole_file) {
    file.record_length = 0;
    file.content = last_record;
    return;
  }
  file.record_length = last_record.size();
  file.content.assign(last_number * last_record.size(), 0xFF);
  for (const auto& [number, bytes] : records) {
    if (bytes.size() == file.record_length) file.write_record(number, bytes);
  }
}

bool speaks_of(const Fact& fact, std::size_t record) {
  const std::string number = std::to_string(record);
  return record == whole_file || fact.label == number || fact.label.ends_with(' ' + number);
}

}  // namespace

KnownCard::KnownCard(Card& card, std::function<Snapshot()> take_snapshot, Secrets secrets)
    : card_(card), take_snapshot_(std::move(take_snapshot)), secrets_(secrets) {
  if (auto* local = dynamic_cast<LocalCard*>(&card))
    take_snapshot_ = [local] { return Snapshot{local->memory(), local->session().current}; };
}

void KnownCard::refresh() {
  if (take_snapshot_) {
    Snapshot snapshot = take_snapshot_();
    memory_ = active_memory_of(snapshot.memory);
    current_ = snapshot.current;
    command_set_ = &family_of(memory_).command_set;
  } else if (command_set_ == nullptr) {
    std::optional<Memory> model = template_like(card_);
    command_set_ = model ? &family_of(*model).command_set : &iso_command_set();
    if (model) memory_ = std::move(*model);
  }
}

const File* KnownCard::current_file() const {
  if (!current_ || memory_.files.find(*current_) == nullptr) return nullptr;
  return &memory_.file(memory_.resolved(*current_));
}

std::optional<Path> KnownCard::destination(ByteView id) const {
  if (id.size() != sizeof(FileId)) {
    for (const auto& [path, file] : memory_.files) {
      if (starts_with(file.attribute(uicc::attribute::aid), id)) return path;
    }
    return std::nullopt;
  }
  const FileId wanted = word(id[0], id[1]);
  if (wanted == master_file_id) return Path();
  const Path here = current_directory();
  for (const Path& path : {here, here.parent(), here.child(wanted), here.parent().child(wanted)}) {
    const File* file = memory_.files.find(path);
    // From an unknown place, only a directory's id says where it leads.
    if (file != nullptr && path.id() == wanted && (current_ || file->is_directory())) return path;
  }
  return std::nullopt;
}

std::optional<Path> KnownCard::find(std::string_view name, const Path& within) const {
  if (is_word(name, "MF")) return Path();
  const Path here = current_directory();
  std::optional<Path> best;
  const auto distance = [&](const Path& path) {
    return std::pair(!here.contains(path), path.depth());
  };
  for (const auto& [path, file] : memory_.files) {
    if (!within.contains(path) || canonical(file.name) != canonical(without_file_kind(name)))
      continue;
    if (!best || distance(path) < distance(*best)) best = path;
  }
  return best;
}

std::vector<std::string> KnownCard::learn(const Path& path, const FileRecords& records) {
  const Path real = memory_.resolved(path);
  fill_with_records(memory_.files.edit(real), records);
  const CardView view = view_of(memory_, secrets_);
  const FileView& shown = *std::ranges::find(view.files, real, &FileView::path);
  if (!shown.content) return {"masked; --show-secrets shows it"};
  std::vector<std::string> lines;
  for (const auto& [number, bytes] : records) {
    const std::size_t before = lines.size();
    for (const Fact& fact : shown.decoded) {
      if (speaks_of(fact, number)) lines.push_back(printable(fact.label + ": " + fact.value));
    }
    if (lines.size() == before)
      std::ranges::copy(in_hex({{number, bytes}}), std::back_inserter(lines));
  }
  return lines;
}

std::vector<std::string> in_hex(const FileRecords& records) {
  std::vector<std::string> lines;
  for (const auto& [number, bytes] : records) {
    // A free message is 00 and then FF.
    const ByteView used = without_trailing(bytes, 0xFF);
    const bool is_empty = used.empty() || (used.size() == 1 && used[0] == 0);
    if (number != whole_file && !is_empty)
      lines.push_back(fmt::format("{}: {}", number, to_hex(bytes, " ")));
  }
  return lines;
}

}  // namespace softcard
