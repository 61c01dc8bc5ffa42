#include "profiles/catalog/batch/batch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/text/values.hpp"
#include "profiles/catalog/differences.hpp"

namespace softcard {
namespace {

constexpr std::size_t max_rows = 200'000;
constexpr const char* as_text = "format the column as text, and enter it again";

bool is_safe_name(std::string_view name) {
  return !name.empty() && name.size() <= 64 && name[0] != '-' &&
         std::ranges::all_of(name, [](unsigned char letter) {
           return letter < 0x80 && (std::isalnum(letter) != 0 || letter == '-' || letter == '_');
         });
}

/// "Total", "Sum: 12" and their like.
bool is_summary_label(std::string_view cell) {
  std::string word = canonical(cell);
  word.resize(word.find_last_not_of("0123456789:=_.") + 1);
  constexpr std::array<std::string_view, 13> labels{
      "total", "totals", "grand_total", "subtotal", "total_cards", "sum", "count",
      "summe", "gesamt", "Итого",       "Всего",    "合计",        "合計"};
  return std::ranges::count(labels, word) > 0;
}

}  // namespace

Batch::Batch(Template source, Settings common, const Settings& said, const Warn& warn)
    : source_(std::move(source)),
      plain_(Template::named(source_.name()).build({})),
      fresh_(source_.build(common, warn)),
      common_(std::move(common)),
      headings_(source_, fresh_, said) {}

void Batch::read(Sheet& sheet, const Warn& warn) {
  sheet_ = &sheet;
  std::optional<Sheet::Row> row = sheet.next();
  const std::vector<std::string> columns =
      headings_.columns_of(sheet, row.value_or(Sheet::Row()), warn);
  for (std::size_t position = 0; position < columns.size(); ++position) {
    if (!columns[position].empty()) used_.push_back({columns[position], position});
  }
  Complaints skipped(warn);
  for (; row; row = sheet.next()) {
    if (rows_.size() == max_rows)
      throw Error(sheet.name() + " has more than the limit of 200,000 rows");
    if (is_no_card(*row)) {
      skipped.add(fmt::format("{}:{}", sheet.name(), row->line),
                  "skipping this row, which is a total, a comment or a header", "rows are skipped");
    } else {
      const std::string fault = row->fault;
      rows_.push_back(kept(std::move(*row)));
      if (!fault.empty()) rows_.back().fault = fault;
    }
  }
  skipped.finish();
  for (const std::string& note : sheet.notes()) warn(note);
  if (rows_.empty()) throw Error(sheet.name() + " has no rows below its header");
  warn_of_defaults(warn);
}

std::string Batch::where(std::size_t row) const {
  return fmt::format("{}:{}", sheet_->name(), rows_[row].line);
}

// Each complaint about a value starts with its column's name.
Batch::Card Batch::card(std::size_t row, const Warn& warn) const {
  try {
    if (!rows_[row].fault.empty()) throw UsageError(rows_[row].fault);
    return build(rows_[row], warn);
  } catch (const UsageError& failure) {
    std::string message = failure.what();
    const auto column =
        std::ranges::find(used_, message.substr(0, message.find(':')), &Column::name);
    if (column == used_.end()) throw Error(message);
    if (is_digits(rows_[row].cells[column - used_.begin()]) &&
        message.find("digits") != message.npos && message.find("spreadsheet") == message.npos)
      message += fmt::format("; if a spreadsheet dropped its leading zeros, {}", as_text);
    const std::string cell = sheet_->cell_name(rows_[row].line, column->position);
    throw Error(cell.empty() ? message : "cell " + cell + ", " + message);
  }
}

Batch::Card Batch::build(const Row& row, const Warn& warn) const {
  const std::string& identity = headings_.identity();
  Settings cells;
  for (std::size_t i = 0; i < used_.size(); ++i) {
    if (!row.cells[i].empty()) cells[used_[i].name] = row.cells[i];
  }
  Card card{.settings = source_.family().columns.to_settings(std::move(cells), fresh_, warn)};
  if (!card.settings.contains(identity) || is_word(card.settings[identity], "random"))
    throw UsageError(
        fmt::format("{0}: each row needs its own {0}, which names the image", identity));
  card.settings.insert(common_.begin(), common_.end());
  card.name = card.settings[identity];
  if (setting(identity) == nullptr) card.settings.erase(identity);
  card.memory = mould_.build(card.settings);
  if (const Setting* own = setting(identity)) card.name = own->read(card.memory).value_or("");
  if (!is_safe_name(card.name))
    throw UsageError(identity + ": must be 1 to 64 letters, digits, - or _");
  return card;
}

void Batch::refuse_duplicate(std::size_t row, const Card& card) {
  const auto refuse = [&](const std::string& column, const std::string& value) {
    const auto [first, is_new] = seen_.emplace(column + canonical(value), rows_[row].line);
    if (!is_new) throw Error(fmt::format("{}: line {} has the same one", column, first->second));
  };
  refuse(headings_.identity(), card.name);
  const auto imsi = has_column("imsi") && setting("imsi") != nullptr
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
  const Memory wanted = mould_.build(settled);
  if (differences(wanted, image).empty()) return true;
  // A generated key is never the same twice, and no setting gives it back.
  return std::ranges::any_of(source_.defaults(),
                             [](const auto& item) { return item.setting->names_file; }) &&
         std::ranges::all_of(source_.defaults(), [&](const auto& item) {
           return item.setting->read(wanted) == item.setting->read(image);
         });
}

const Setting* Batch::setting(const std::string& name) const {
  for (const Template::Default& known : source_.defaults()) {
    if (known.setting->name == name) return known.setting;
  }
  return nullptr;
}

std::vector<std::string> Batch::subscriber_columns() const {
  std::vector<std::string> names{headings_.identity()};
  if (setting("imsi") != nullptr) names.emplace_back("imsi");
  for (const Template::Default& item : source_.defaults()) {
    const std::string& name = item.setting->name;
    if (item.setting->secret && (item.setting->read(fresh_) || has_column(name)))
      names.push_back(name);
  }
  for (const char* name : {"algorithm", "msisdn", "spn"}) {
    if (setting(name) != nullptr) names.emplace_back(name);
  }
  return names;
}

std::vector<std::string> Batch::subscriber(const std::string& name, const Memory& memory) const {
  std::vector<std::string> values = subscriber_columns();
  for (std::string& value : values)
    value = setting(value) != nullptr ? setting(value)->read(memory).value_or("") : name;
  return values;
}

bool Batch::has_column(std::string_view name) const {
  return std::ranges::count(used_, name, &Column::name) > 0;
}

bool Batch::is_no_card(const Sheet::Row& row) const {
  const std::size_t place = std::ranges::find(used_, headings_.identity(), &Column::name)->position;
  const std::string identity = place < row.cells.size() ? row.cells[place] : "";
  const auto first =
      std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
  if (first == row.cells.end() || identity == sheet_->header().cells[place]) return true;
  const bool has_a_number =
      identity.size() >= 10 && std::ranges::count_if(identity, [](char letter) {
                                 return letter >= '0' && letter <= '9';
                               }) >= 8;
  if (first->starts_with('#')) return !has_a_number && !is_failed_formula(*first);
  if (!is_summary_label(*first)) return false;
  // A sum of ICCIDs looks like one more, but most of its row is empty.
  return !has_a_number ||
         (!rows_.empty() && 2 * count_filled(row.cells) <= count_filled(rows_.back().cells));
}

/// Only the cells that are used, so that a wide table takes no more memory than a narrow one.
Batch::Row Batch::kept(Sheet::Row row) const {
  Row own{.line = row.line};
  const std::size_t width = sheet_->header().cells.size();
  if (row.cells.size() > width && sheet_->cell_name(row.line, 0).empty())
    own.fault = fmt::format(
        "this row has {} cells, and the header has {}; put quotes around a value with a separator "
        "in it",
        row.cells.size(), width);
  for (const Column& column : used_) {
    own.cells.push_back(column.position < row.cells.size() ? std::move(row.cells[column.position])
                                                           : "");
    if (!own.fault.empty()) continue;
    if (std::ranges::count(row.rounded, column.position) > 0)
      own.fault = fmt::format(
          "{}: it is a number of more than 15 digits, so the spreadsheet has lost the rest; {}",
          column.name, as_text);
    else if (is_scientific(own.cells.back()))
      own.fault = fmt::format(
          "{}: a spreadsheet has turned it into scientific notation, and digits are lost; {}",
          column.name, as_text);
    else if (is_failed_formula(own.cells.back()))
      own.fault = fmt::format("{}: a spreadsheet's formula has failed here, and left {}",
                              column.name, own.cells.back());
  }
  return own;
}

void Batch::warn_of_defaults(const Warn& warn) const {
  const Template built_in = Template::named(source_.name());
  std::vector<std::string> left;
  for (const Template::Default& item : built_in.defaults()) {
    const std::string& name = item.setting->name;
    if (!item.setting->secret) continue;
    const auto gives_it = [&](const Column& column) {
      const auto other = source_.family().columns.others.find(column.name);
      return column.name == name ||
             (other != source_.family().columns.others.end() && other->second == name);
    };
    const auto lacking = std::ranges::count_if(rows_, [&](const Row& row) {
      return std::ranges::none_of(used_, [&](const Column& column) {
        return gives_it(column) && !row.cells[&column - used_.data()].empty();
      });
    });
    if (std::ranges::any_of(used_, gives_it)) {
      if (lacking > 0)
        warn(fmt::format("{}: {} is empty in {} of the rows, which get the default", sheet_->name(),
                         name, lacking));
    } else if (!common_.contains(name) && item.setting->read(fresh_) &&
               item.setting->read(fresh_) == item.setting->read(plain_)) {
      left.push_back(name);
    }
  }
  if (!left.empty())
    warn(
        fmt::format("every card gets the template's {}, which anybody can look up; a column or "
                    "--set gives others",
                    fmt::join(left, ", ")));
}

}  // namespace softcard
