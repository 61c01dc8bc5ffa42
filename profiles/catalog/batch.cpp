#include "profiles/catalog/batch.hpp"

#include <fmt/format.h>

#include "card-core/text/values.hpp"
#include "profiles/catalog/export.hpp"

namespace softcard {
namespace {

constexpr std::size_t max_rows = 200'000;
constexpr const char* as_text = "format the column as text, and enter it again";

bool is_digits(std::string_view text) {
  return text.find_first_not_of("0123456789") == text.npos;
}

/// "8.98821E+18". Without the point or the plus it could be hex.
bool is_scientific(std::string_view text) {
  const std::size_t mark = text.find_first_of("eE");
  return mark != 0 && mark != text.npos && text.find_first_not_of("0123456789.,") == mark &&
         is_digits(text.substr(std::min(text.size(), mark + 2))) &&
         text.find_first_of(".,+") != text.npos;
}

bool is_safe_name(std::string_view name) {
  return !name.empty() && name.size() <= 64 && name[0] != '-' &&
         std::ranges::all_of(name, [](unsigned char letter) {
           return letter < 0x80 && (std::isalnum(letter) != 0 || letter == '-' || letter == '_');
         });
}

}  // namespace

Batch::Batch(Template source, LineReader& lines, Settings common)
    : source_(std::move(source)),
      plain_(Template::named(source_.name()).build({})),
      fresh_(source_.build(common)),
      common_(std::move(common)),
      file_(lines.name()),
      identity_(setting("iccid") != nullptr ? "iccid" : "serial") {
  CsvReader table(lines, [this](const std::string& name) { return is_column(canonical(name)); });
  take_header(table.header());
  while (std::optional<CsvReader::Row> row = table.next()) {
    if (rows_.size() == max_rows) throw Error(file_ + " has more than the limit of 200,000 rows");
    rows_.push_back(std::move(*row));
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const auto lacking = std::ranges::count_if(rows_, [i](const CsvReader::Row& row) {
      return i >= row.cells.size() || row.cells[i].empty();
    });
    if (lacking > 0 && setting(columns_[i]) != nullptr && setting(columns_[i])->secret) {
      notes_.push_back(fmt::format("{}: {} is empty in {} of the rows, which get the default",
                                   file_, columns_[i], lacking));
    }
  }
  if (rows_.empty()) throw Error(file_ + " has no rows below its header");
}

std::string Batch::where(std::size_t row) const {
  return fmt::format("{}:{}", file_, rows_[row].line);
}

Batch::Card Batch::card(std::size_t row) const {
  Card card{.settings = source_.family().columns.to_settings(cells_of(rows_[row]))};
  if (!card.settings.contains(identity_) || is_word(card.settings[identity_], "random")) {
    throw Error(fmt::format("{0}: each row needs its own {0}, which names the image", identity_));
  }
  card.settings.insert(common_.begin(), common_.end());
  card.name = card.settings[identity_];
  if (setting(identity_) == nullptr) card.settings.erase(identity_);
  try {
    card.memory = source_.build(card.settings);
  } catch (const UsageError& failure) {
    const std::string_view message = failure.what();
    const auto cell = card.settings.find(std::string(message.substr(0, message.find(':'))));
    const bool may_be_cut =
        cell != card.settings.end() && is_digits(cell->second) && message.ends_with("digits");
    throw Error(fmt::format(
        "{}{}", message,
        may_be_cut ? fmt::format("; if a spreadsheet dropped its leading zeros, {}", as_text)
                   : ""));
  }
  if (const Setting* identity = setting(identity_))
    card.name = identity->read(card.memory).value_or("");
  if (!is_safe_name(card.name))
    throw Error(identity_ + ": must be 1 to 64 letters, digits, - or _");
  return card;
}

void Batch::refuse_duplicate(std::size_t row, const Card& card) {
  const auto refuse = [&](const std::string& column, const std::string& value) {
    const auto [first, is_new] = seen_.emplace(column + canonical(value), rows_[row].line);
    if (!is_new) throw Error(fmt::format("{}: line {} has the same one", column, first->second));
  };
  refuse(identity_, card.name);
  const auto imsi = std::ranges::count(columns_, "imsi") > 0 && setting("imsi") != nullptr
                        ? setting("imsi")->read(card.memory)
                        : std::nullopt;
  if (imsi) refuse("imsi", *imsi);
}

bool Batch::matches(const Card& card, const Memory& image) const {
  if (image.text(value_name::made_from) != source_.name()) return false;
  Settings settled = card.settings;
  for (const auto& [known, usual] : source_.defaults()) {
    if (!is_word(settled.contains(known->name) ? settled[known->name] : usual, "random")) continue;
    const std::optional<std::string> drawn = known->read(image);
    if (!drawn || drawn == known->read(plain_)) return false;
    settled[known->name] = *drawn;
  }
  return differences(source_.build(settled), image).empty();
}

const Setting* Batch::setting(const std::string& name) const {
  for (const Template::Default& known : source_.defaults()) {
    if (known.setting->name == name) return known.setting;
  }
  return nullptr;
}

bool Batch::is_column(const std::string& name) const {
  return name == identity_ || source_.takes(fresh_, name) ||
         std::ranges::count(source_.family().columns.names, name) > 0;
}

void Batch::take_header(const CsvReader::Row& header) {
  const std::string place = fmt::format("{}:{}", file_, header.line);
  std::vector<std::string_view> known = source_.family().columns.names;
  for (const Template::Default& item : source_.defaults()) known.emplace_back(item.setting->name);
  for (const std::string& cell : header.cells) {
    const std::string name = canonical(cell);
    if (is_column(name) && std::ranges::count(columns_, name) > 0)
      throw Error(fmt::format("{}: there are two columns {}; remove one", place, name));
    if (name == "op")
      throw Error(place + ": the card takes OPc, which is not OP; give a column opc instead");
    if (!is_column(name) && !name.empty() && notes_.size() < 20)
      notes_.push_back(
          fmt::format("{}: ignoring the {}", place, unknown_name("column", cell, known)));
    columns_.push_back(is_column(name) ? name : "");
  }
  if (std::ranges::count(columns_, identity_) == 0)
    throw Error(fmt::format("{}: add a column {}, which names each image", place, identity_));
}

Settings Batch::cells_of(const CsvReader::Row& row) const {
  if (row.cells.size() > columns_.size()) {
    throw Error(
        fmt::format("this row has {} cells, and the header has {}; put quotes around a value with "
                    "a separator in it",
                    row.cells.size(), columns_.size()));
  }
  Settings cells;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (columns_[i].empty() || row.cells[i].empty()) continue;
    if (is_scientific(row.cells[i]))
      throw Error(fmt::format(
          "{}: a spreadsheet has turned it into scientific notation, and digits are lost; {}",
          columns_[i], as_text));
    cells[columns_[i]] = row.cells[i];
  }
  return cells;
}

}  // namespace softcard
