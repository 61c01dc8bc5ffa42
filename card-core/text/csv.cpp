#include "card-core/text/csv.hpp"

#include <algorithm>

#include "card-core/text/values.hpp"

namespace softcard {
namespace {

constexpr std::size_t header_search_lines = 50;
constexpr std::size_t max_columns = 16'384;

/// Without what people put around digits to keep them text: ="0012" or '0012.
std::string unwrapped(std::string_view cell) {
  cell = trimmed(cell);
  if (cell.size() >= 3 && cell.starts_with("=\"") && cell.ends_with('"'))
    cell = cell.substr(2, cell.size() - 3);
  if (cell.starts_with('\'') && cell.find_first_not_of("0123456789abcdefABCDEF+ ", 1) == cell.npos)
    cell.remove_prefix(1);
  return std::string(cell);
}

/// RFC 4180, a line at a time.
class Splitter {
 public:
  explicit Splitter(char separator) : separator_(separator) {}

  /// False while a quoted cell goes on in the next line.
  bool feed(std::string_view line) {
    for (std::size_t i = 0; i < line.size() && cells_.size() <= max_columns; ++i) {
      std::string& cell = cells_.back();
      if (line[i] == '"' && quoted_) {
        quoted_ = line.substr(i).starts_with("\"\"");
        if (quoted_) cell += line[i++];
      } else if (line[i] == '"' && trimmed(cell).empty()) {
        quoted_ = true;
      } else if (line[i] == separator_ && !quoted_) {
        cells_.emplace_back();
      } else {
        cell += line[i];
      }
    }
    if (quoted_) cells_.back() += '\n';
    return !quoted_;
  }

  bool too_large() const {
    return cells_.size() > max_columns || cells_.back().size() > LineReader::max_line;
  }

  std::vector<std::string> cells() && {
    for (std::string& cell : cells_) cell = unwrapped(cell);
    return std::move(cells_);
  }

 private:
  char separator_;
  bool quoted_ = false;
  std::vector<std::string> cells_{1};
};

}  // namespace

CsvReader::CsvReader(LineReader& lines, const std::function<bool(const std::string&)>& is_column)
    : lines_(lines) {
  std::ptrdiff_t most_known = 0;
  while (ahead_.size() < header_search_lines) {
    const std::optional<std::string> line = lines.next();
    if (!line) break;
    ahead_.push_back(*line);
    for (const char separator : {',', ';', '\t', '|'}) {
      Splitter splitter(separator);
      splitter.feed(*line);
      std::vector<std::string> cells = std::move(splitter).cells();
      const std::ptrdiff_t known = std::ranges::count_if(cells, is_column);
      if (known <= most_known) continue;
      most_known = known;
      separator_ = separator;
      header_ = {ahead_.size(), std::move(cells)};
    }
  }
  if (most_known == 0)
    throw Error(lines.name() +
                " has no header row with the names of settings, such as iccid or serial");
  line_number_ = header_.line;
}

std::optional<CsvReader::Row> CsvReader::next() {
  while (std::optional<std::string> line = next_line()) {
    Row row{.line = line_number_};
    const std::string where = lines_.name() + ':' + std::to_string(row.line);
    Splitter splitter(separator_);
    while (!splitter.feed(*line) && !splitter.too_large()) {
      if (line = next_line(); !line) throw Error(where + ": a quote is never closed");
    }
    if (splitter.too_large())
      throw Error(where + ": the limits are 16,384 columns, and 1 MiB in a cell");
    row.cells = std::move(splitter).cells();
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) return row;
  }
  return std::nullopt;
}

std::optional<std::string> CsvReader::next_line() {
  return line_number_++ < ahead_.size() ? ahead_[line_number_ - 1] : lines_.next();
}

}  // namespace softcard
