#include "card-core/text/sheet.hpp"

#include <algorithm>
#include <array>

#include "card-core/text/values.hpp"

namespace softcard {

std::string starts_late_note(const std::string& name, std::size_t line) {
  return name + ':' + std::to_string(line) +
         ": the table starts here, and the lines above are ignored";
}

std::size_t count_filled(const std::vector<std::string>& cells) {
  return cells.size() - std::ranges::count(cells, "");
}

std::string unwrapped_cell(std::string_view cell) {
  cell = trimmed(cell);
  if (cell.size() >= 3 && cell.starts_with("=\"") && cell.ends_with('"'))
    cell = cell.substr(2, cell.size() - 3);
  const bool guards_a_formula =
      cell.size() > 1 && std::string_view("=+-@").find(cell[1]) != cell.npos;
  if (cell.starts_with('\'') &&
      (guards_a_formula || cell.find_first_not_of("0123456789abcdefABCDEF+ ", 1) == cell.npos))
    cell.remove_prefix(1);
  return std::string(cell);
}

bool is_scientific(std::string_view cell) {
  const std::size_t mark = cell.find_first_of("eE");
  return mark != 0 && mark != cell.npos && cell.find_first_not_of("0123456789.,") == mark &&
         cell.find_first_not_of("0123456789", mark + 2) == cell.npos &&
         cell.find_first_of(".,+") != cell.npos;
}

bool is_failed_formula(std::string_view cell) {
  constexpr std::array<std::string_view, 10> marks{"#N/A",    "#REF!", "#VALUE!", "#DIV/0!",
                                                   "#NAME?",  "#NUM!", "#NULL!",  "#NV",
                                                   "#BEZUG!", "#WERT!"};
  return std::ranges::count(marks, cell) > 0;
}

}  // namespace softcard
