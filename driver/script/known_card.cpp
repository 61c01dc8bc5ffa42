#include "driver/script/known_card.hpp"

#include <fmt/format.h>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "driver/pcsc/client.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard {
namespace {

bool makes_a_key(const Template& source) {
  return std::ranges::any_of(source.defaults(),
                             [](const auto& entry) { return entry.value == "generate"; });
}

/// By its ATR, or else by the class in which it selects its MF.
std::optional<Memory> template_like(Card& card) {
  const Bytes atr = atr_in_reader(card);
  std::map<const Family*, Memory> first_of_family;
  for (const std::string_view name : Template::names()) {
    const Template source = Template::named(name);
    if (makes_a_key(source)) continue;
    Memory usual = source.build({});
    if (usual.value(value_name::atr) == atr) return usual;
    first_of_family.emplace(&source.family(), std::move(usual));
  }
  // A UICC takes the SIM's class too, so the later family is asked first.
  for (auto family = families().rbegin(); family != families().rend(); ++family) {
    const Dialect& dialect = (*family)->dialect;
    const Bytes select =
        make_apdu({dialect.cla, 0xA4, 0, dialect.select_p2}, Path().ids_to_select());
    if (status_of(card.transmit(select)).announces_answer()) return first_of_family.at(*family);
  }
  return std::nullopt;
}

std::string_view without_kind(std::string_view name) {
  const std::size_t end = name.find_first_of("._");
  const std::string kind = canonical(name.substr(0, end));
  return end != name.npos && (kind == "ef" || kind == "df" || kind == "adf") ? name.substr(end + 1)
                                                                             : name;
}

bool speaks_of(const Fact& fact, std::size_t record) {
  const std::string number = std::to_string(record);
  return record == 0 || fact.label == number || fact.label.ends_with(' ' + number);
}

}  // namespace

KnownCard::KnownCard(Card& card, std::function<Sight()> look, Secrets secrets)
    : card_(card), look_(std::move(look)), secrets_(secrets) {
  if (auto* local = dynamic_cast<LocalCard*>(&card))
    look_ = [local] { return Sight{local->memory(), local->session().current}; };
}

void KnownCard::refresh() {
  if (look_) {
    Sight sight = look_();
    memory_ = std::move(sight.memory);
    current_ = sight.current;
    dialect_ = &family_of(memory_).dialect;
  } else if (dialect_ == nullptr) {
    std::optional<Memory> model = template_like(card_);
    dialect_ = model ? &family_of(*model).dialect : &iso_dialect();
    if (model) memory_ = std::move(*model);
  }
}

const File* KnownCard::current_file() const {
  return current_ && memory_.files.find(*current_) != nullptr
             ? &memory_.file(memory_.resolved(*current_))
             : nullptr;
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
  const Path here = memory_.nearest_directory(current_.value_or(Path()));
  for (const Path& path : {here, here.parent(), here.child(wanted), here.parent().child(wanted)}) {
    const File* file = memory_.files.find(path);
    // From an unknown place, only a directory's id says where it leads.
    if (file != nullptr && path.id() == wanted && (current_ || file->is_directory())) return path;
  }
  return std::nullopt;
}

std::optional<Path> KnownCard::find(std::string_view name, const Path& within) const {
  if (is_word(name, "MF")) return Path();
  const Path here = memory_.nearest_directory(current_.value_or(Path()));
  std::optional<Path> best;
  const auto distance = [&](const Path& path) {
    return std::pair(!here.contains(path), path.depth());
  };
  for (const auto& [path, file] : memory_.files) {
    if (within.contains(path) && canonical(file.name) == canonical(without_kind(name)) &&
        (!best || distance(path) < distance(*best)))
      best = path;
  }
  return best;
}

std::vector<std::string> KnownCard::learn(const Path& path,
                                          const std::map<std::size_t, Bytes>& records) {
  const Path real = memory_.resolved(path);
  File& file = memory_.files.edit(real);
  const auto& [last, content] = *records.rbegin();
  file.record_length = last != 0 ? content.size() : 0;
  file.content.assign(last * content.size(), 0xFF);
  for (const auto& [number, bytes] : records) {
    if (number == 0) file.content = bytes;
    if (number != 0 && bytes.size() == content.size()) file.write_record(number, bytes);
  }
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

std::vector<std::string> in_hex(const std::map<std::size_t, Bytes>& records) {
  std::vector<std::string> lines;
  for (const auto& [number, bytes] : records) {
    // A free message is 00 and then FF.
    const ByteView used = without_trailing(bytes, 0xFF);
    if (number != 0 && !used.empty() && (used.size() > 1 || used[0] != 0))
      lines.push_back(fmt::format("{}: {}", number, to_hex(bytes, " ")));
  }
  return lines;
}

}  // namespace softcard
