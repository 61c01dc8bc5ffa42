#include "card-core/text/csv.hpp"

#include <algorithm>

#include "card-core/text/values.hpp"

namespace softcard {
namespace {

constexpr std::size_t header_search_lines = 50;
constexpr std::size_t vendor_header_lines = 500;
constexpr std::string_view separators = ",;\t| ";
constexpr const char* table_limits = ": the limits are 16,384 columns, and 1 MiB in a cell";

/// RFC 4180, a line at a time. As a separator, a space is any run of blanks.
class Splitter {
 public:
  explicit Splitter(char separator) : separator_(separator) {}

  /// False while a quoted cell goes on in the next line.
  bool feed(std::string_view line) {
    for (std::size_t i = 0; i < line.size() && cells_.size() <= Sheet::max_columns; ++i) {
      std::string& cell = cells_.back();
      if (line[i] == '"' && quoted_) {
        quoted_ = line.substr(i).starts_with("\"\"");
        if (quoted_) cell += line[i++];
      } else if (line[i] == '"' && trimmed(cell).empty()) {
        quoted_ = true;
      } else if (const std::size_t size = separator_size(line.substr(i)); size > 0) {
        i += size - 1;
        if (separator_ != ' ' || !cell.empty()) cells_.emplace_back();
      } else {
        cell += line[i];
      }
    }
    if (quoted_) cells_.back() += '\n';
    return !quoted_;
  }

  bool too_large() const {
    return cells_.size() > Sheet::max_columns || cells_.back().size() > LineReader::max_line;
  }

  std::vector<std::string> cells() && {
    for (std::string& cell : cells_) cell = unwrapped_cell(cell);
    return std::move(cells_);
  }

 private:
  /// Of the separator at the start of `text`, or 0.
  std::size_t separator_size(std::string_view text) const {
    constexpr std::string_view no_break_space = "\u00A0";
    if (quoted_) return 0;
    if (text[0] == separator_ || (separator_ == ' ' && text[0] == '\t')) return 1;
    return separator_ == ' ' && text.starts_with(no_break_space) ? no_break_space.size() : 0;
  }

  char separator_;
  bool quoted_ = false;
  std::vector<std::string> cells_{1};
};

std::vector<std::string> cells_of_line(std::string_view line, char separator) {
  Splitter splitter(separator);
  splitter.feed(line);
  return std::move(splitter).cells();
}

/// Whether a line is the start of a row, though perhaps a damaged one, and no title.
bool starts_a_row(std::string_view line, char separator, std::size_t columns) {
  Splitter splitter(separator);
  if (!splitter.feed(line)) return true;
  return 2 * count_filled(std::move(splitter).cells()) >= columns;
}

/// What follows "KEY:" in a vendor's file.
std::optional<std::string_view> value_after(std::string_view line, std::string_view key) {
  const std::size_t colon = line.find(':');
  return colon != line.npos && is_word(line.substr(0, colon), key)
             ? std::optional(trimmed(line.substr(colon + 1)))
             : std::nullopt;
}

}  // namespace

CsvReader::CsvReader(LineReader& lines, const Expectation& expected) : lines_(lines) {
  if (!find_vendor_header() && !find_header(expected) && !find_known_row(expected))
    throw Error(lines.name() + " has no header row with " + expected.wanted);
  if (header_.cells.size() > max_columns)
    throw Error(lines.name() + ':' + std::to_string(header_.line) + table_limits);
  while (lines.line_number() < header_.line) lines.next();
}

bool CsvReader::find_vendor_header() {
  const std::deque<std::string>& ahead = lines_.ahead(vendor_header_lines);
  auto line = std::ranges::find_if(
      ahead, [](const std::string& text) { return value_after(text, "var_out").has_value(); });
  if (line == ahead.end()) return false;
  for (auto earlier = ahead.begin(); earlier != line; ++earlier) {
    if (const auto quantity = value_after(*earlier, "quantity"))
      announced_rows_ = std::strtoul(std::string(*quantity).c_str(), nullptr, 10);
    if (value_after(*earlier, "transport_key").value_or("").find_first_not_of('0') !=
        std::string::npos)
      notes_.push_back(name() +
                       " names a transport key. If its keys are encrypted with that, decrypt them "
                       "first: softcard takes them as they stand");
  }
  // The names may go on in the next line.
  std::string names(value_after(*line, "var_out").value_or(""));
  const auto goes_on = [&](const std::string& next) {
    return (names.empty() || names.ends_with('/')) &&
           std::isalpha(static_cast<unsigned char>(next[0])) != 0;
  };
  while (line + 1 != ahead.end() && goes_on(line[1])) names += trimmed(*++line);
  header_ = {static_cast<std::size_t>(line - ahead.begin()) + 1,
             cells_of_line(names, names.find('/') != names.npos   ? '/'
                                  : names.find(',') != names.npos ? ','
                                                                  : ' ')};
  while (!header_.cells.empty() && header_.cells.back().empty()) header_.cells.pop_back();

  const auto first_row = std::find_if(line + 1, ahead.end(), [](const std::string& text) {
    return !trimmed(text).empty() && text[0] != '*';
  });
  const std::size_t mark =
      first_row != ahead.end() ? first_row->find_first_of(",;|/") : std::string::npos;
  separator_ = mark != std::string::npos ? (*first_row)[mark] : ' ';
  return true;
}

bool CsvReader::find_header(const Expectation& expected) {
  const std::deque<std::string>& ahead = lines_.ahead(header_search_lines);
  std::ptrdiff_t best = 0;
  for (std::size_t number = 1; number <= std::min(ahead.size(), header_search_lines); ++number) {
    for (const char separator : separators) {
      std::vector<std::string> cells = cells_of_line(ahead[number - 1], separator);
      const std::ptrdiff_t known = std::ranges::count_if(cells, expected.is_column);
      // A title may have a column's name among its words.
      const bool is_sentence = separator == ' ' && (2 * known < std::ssize(cells) || known < 2);
      if (known <= best || is_sentence) continue;
      best = known;
      separator_ = separator;
      header_ = {number, std::move(cells)};
    }
  }
  if (header_.line > 1) notes_.push_back(starts_late_note(name(), header_.line));
  return best > 0;
}

bool CsvReader::find_known_row(const Expectation& expected) {
  const std::deque<std::string>& ahead = lines_.ahead(header_search_lines);
  for (auto line = ahead.begin(); line != ahead.end(); ++line) {
    for (const char separator : separators) {
      header_.cells = expected.recognize(cells_of_line(*line, separator));
      if (header_.cells.empty()) continue;
      separator_ = separator;
      const auto first_row = std::find_if(ahead.begin(), line, [&](const std::string& text) {
        return starts_a_row(text, separator, header_.cells.size());
      });
      header_.line = first_row - ahead.begin();
      if (header_.line > 0) notes_.push_back(starts_late_note(name(), header_.line + 1));
      return true;
    }
  }
  return false;
}

std::optional<Sheet::Row> CsvReader::next() {
  while (std::optional<std::string> line = lines_.next()) {
    Row row{.line = lines_.line_number()};
    const auto where = [&] { return name() + ':' + std::to_string(row.line); };
    if (line->find_first_not_of("*-=_ \t") == line->npos) continue;  // A rule.
    Splitter splitter(separator_);
    while (!splitter.feed(*line) && !splitter.too_large()) {
      if (line = lines_.next(); !line) throw Error(where() + ": a quote is never closed");
    }
    if (splitter.too_large()) throw Error(where() + table_limits);
    row.cells = std::move(splitter).cells();
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (row.cells.empty()) continue;
    if (separator_ == ' ' && row.cells.size() < count_filled(header_.cells))
      row.fault =
          "this row has fewer values than the header has words, and with spaces between them "
          "nobody can tell which is missing; part the columns with commas";
    ++rows_;
    return row;
  }
  return std::nullopt;
}

std::vector<std::string> CsvReader::notes() const {
  std::vector<std::string> all = notes_;
  if (rows_ < announced_rows_)
    all.push_back(name() + " announces " + std::to_string(announced_rows_) +
                  " cards, but has only " + std::to_string(rows_));
  return all;
}

std::string csv_line(const std::vector<std::string>& cells) {
  std::string line;
  for (const std::string& cell : cells) {
    const std::string_view quote = cell.find_first_of(",;\t\"\r\n") != cell.npos ? "\"" : "";
    line.append(&cell == cells.data() ? "" : ",").append(quote);
    if (!cell.empty() && std::string_view("=+-@\t\r").find(cell[0]) != cell.npos) line += '\'';
    for (const char letter : cell) line.append(letter == '"' ? 2 : 1, letter);
    line += quote;
  }
  return line + '\n';
}

}  // namespace softcard
