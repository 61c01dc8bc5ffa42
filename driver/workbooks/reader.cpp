#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>

#include "card-core/text/values.hpp"
#include "driver/workbooks/package.hpp"
#include "driver/workbooks/workbook.hpp"

namespace softcard {
namespace {

constexpr std::size_t header_search_rows = 50;
constexpr std::size_t max_sheets = 50;
constexpr double least_rounded = 1e15;  // A spreadsheet keeps 15 digits.

/// Of a shared or inline string, without its phonetic guides.
std::string text_in(const pugi::xml_node& string) {
  std::string text;
  for (const pugi::xml_node& part : string)
    text += (is_element(part, "r")   ? child_of(part, "t")
             : is_element(part, "t") ? part
                                     : pugi::xml_node())
                .child_value();
  return text;
}

/// From "AB12". Nothing for a cell that does not say, and so follows the one before it.
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t number = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter >= 'A' && letter <= 'Z') number = 26 * number + (letter - 'A' + 1);
  }
  return number == 0 ? std::nullopt : std::optional(number - 1);
}

class WorkbookSheet final : public Sheet {
 public:
  WorkbookSheet(const std::filesystem::path& path, const Expectation& expected)
      : name_(path), package_(path) {
    const std::vector<std::string> sheets = read_index();
    if (sheets.empty())
      throw Error(name_ + " is a zip file, but no .xlsx workbook; save it as one, or as CSV");
    for (const std::string& sheet : sheets) {
      sheet_ = package_.part(sheet);
      has_further_sheets_ = &sheet != &sheets.back();
      if (find_header(expected)) return;
    }
    throw Error(name_ + " has no header row with " + expected.wanted);
  }

  std::string name() const override { return name_; }
  const Row& header() const override { return header_; }

  std::vector<std::string> notes() const override {
    std::vector<std::string> all;
    if (header_.line > 1) all.push_back(starts_late_note(name_, header_.line));
    if (has_further_sheets_) all.push_back(name_ + " has further sheets, which were not read");
    return all;
  }

  std::optional<Row> next() override {
    for (; !next_row_.empty(); next_row_ = next_row_.next_sibling()) {
      Row row = read_row(next_row_);
      if (row.cells.empty()) continue;
      next_row_ = next_row_.next_sibling();
      return row;
    }
    return std::nullopt;
  }

  std::string cell_name(std::size_t line, std::size_t column) const override {
    std::string letters;
    for (++column; column > 0; column = (column - 1) / 26)
      letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
    return letters + std::to_string(line);
  }

 private:
  /// Reads the strings and the styles, and gives the parts of the sheets that are not hidden.
  std::vector<std::string> read_index() {
    std::map<std::string, std::string> targets;
    const pugi::xml_document relations = package_.part("xl/_rels/workbook.xml.rels");
    std::string strings;
    std::string styles;
    for (const pugi::xml_node& relation : relations.document_element()) {
      const std::string target = relation.attribute("Target").value();
      const std::string part = targets[relation.attribute("Id").value()] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string_view type = relation.attribute("Type").value();
      if (type.ends_with("/sharedStrings")) strings = part;
      if (type.ends_with("/styles")) styles = part;
    }
    const pugi::xml_document shared = package_.part(strings);
    for (const pugi::xml_node& string : shared.document_element())
      strings_.push_back(text_in(string));
    read_styles(package_.part(styles).document_element());

    std::vector<std::string> sheets;
    const pugi::xml_document workbook = package_.part("xl/workbook.xml");
    for (const pugi::xml_node& sheet : child_of(workbook.document_element(), "sheets")) {
      const auto id = sheet.find_attribute([](const pugi::xml_attribute& one) {
        return std::string_view(one.name()).ends_with(":id");
      });
      if (std::string_view(sheet.attribute("state").as_string("visible")) == "visible" &&
          sheets.size() < max_sheets)
        sheets.push_back(targets[id.value()]);
    }
    return sheets;
  }

  /// A format such as 0000 shows the zeros that a number cannot keep.
  void read_styles(const pugi::xml_node& styles) {
    std::map<unsigned, std::size_t> widths;
    for (const pugi::xml_node& format : child_of(styles, "numFmts")) {
      const std::string_view code = format.attribute("formatCode").value();
      if (code.size() <= 64 && code.find_first_not_of('0') == code.npos)
        widths[format.attribute("numFmtId").as_uint()] = code.size();
    }
    for (const pugi::xml_node& style : child_of(styles, "cellXfs"))
      widths_.push_back(widths[style.attribute("numFmtId").as_uint()]);
  }

  bool find_header(const Expectation& expected) {
    std::ptrdiff_t best = 0;
    next_row_ = child_of(sheet_.document_element(), "sheetData").first_child();
    line_ = 0;
    pugi::xml_node after_header;
    for (std::size_t seen = 0; seen < header_search_rows; ++seen) {
      std::optional<Row> row = next();
      if (!row) break;
      if (const std::ptrdiff_t known = std::ranges::count_if(row->cells, expected.is_column);
          known > best) {
        best = known;
        header_ = std::move(*row);
        after_header = next_row_;
      }
    }
    next_row_ = after_header;
    line_ = header_.line;
    return best > 0;
  }

  Row read_row(const pugi::xml_node& node) {
    Row row{.line = line_ = node.attribute("r").as_uint(static_cast<unsigned>(line_ + 1))};
    std::size_t column = 0;
    for (const pugi::xml_node& cell : node) {
      column = column_of(cell.attribute("r").value()).value_or(column);
      if (column >= max_columns)
        throw Error(fmt::format("{}:{}: the limit is 16,384 columns", name_, line_));
      std::string text = value_of(cell, row, column);
      if ((size_ += text.size() +
                    (text.empty() ? 0 : column - std::min(column, row.cells.size()))) > max_size)
        throw Error(name_ + " has more than the limit of 64 MiB in its cells");
      if (!text.empty()) {
        row.cells.resize(std::max(row.cells.size(), column + 1));
        row.cells[column] = std::move(text);
      }
      ++column;
    }
    return row;
  }

  std::string value_of(const pugi::xml_node& cell, Row& row, std::size_t column) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_text value = child_of(cell, "v").text();
    if (type == "inlineStr") return unwrapped_cell(text_in(child_of(cell, "is")));
    if (*value.get() == '\0') {
      if (child_of(cell, "f").empty()) return {};
      row.fault = "cell " + cell_name(row.line, column) +
                  " is a formula without its result; open the workbook and save it again";
      return "=";
    }
    if (type == "s") {
      if (value.as_ullong() >= strings_.size())
        throw Error(fmt::format("{} is a damaged workbook: cell {} has no text", name_,
                                cell_name(row.line, column)));
      return unwrapped_cell(strings_[value.as_ullong()]);
    }
    if (type == "b") return flag_text(value.as_bool());
    if (type != "n") return unwrapped_cell(value.get());
    const double number = value.as_double();
    if (!(std::abs(number) < least_rounded)) row.rounded.push_back(column);
    const std::size_t style = cell.attribute("s").as_uint();
    const std::size_t width = style < widths_.size() ? widths_[style] : 0;
    return number == std::floor(number)
               ? fmt::format("{:0{}.0f}", number, std::max<std::size_t>(width, 1))
               : value.get();
  }

  static constexpr std::size_t max_size = 64 << 20;

  bool has_further_sheets_ = false;
  std::string name_;
  Package package_;
  std::vector<std::string> strings_;
  std::vector<std::size_t> widths_;  // By style: the least digits that a number shows.
  pugi::xml_document sheet_;
  pugi::xml_node next_row_;
  std::size_t line_ = 0;
  std::size_t size_ = 0;
  Row header_;
};

}  // namespace

bool is_workbook(const std::filesystem::path& path) {
  std::error_code ignored;
  std::string start(4, ' ');
  if (std::filesystem::is_regular_file(path, ignored))
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  if (start == "\xD0\xCF\x11\xE0")
    throw Error(path.string() +
                " is an old .xls workbook, or one with a password; save it as .xlsx without one, "
                "or as CSV");
  return start == "PK\x03\x04";
}

std::unique_ptr<Sheet> open_workbook(const std::filesystem::path& path,
                                     const Sheet::Expectation& expected) {
  return std::make_unique<WorkbookSheet>(path, expected);
}

}  // namespace softcard
