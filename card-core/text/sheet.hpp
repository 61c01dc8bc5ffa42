#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace softcard {

/// Rows of cells below a header, from whatever kind of file. Failures are thrown as Error.
class Sheet {
 public:
  static constexpr std::size_t max_columns = 16'384;

  struct Row {
    std::size_t line = 0;
    std::vector<std::string> cells;
    std::vector<std::size_t> rounded;  // The columns of numbers that are known to have lost digits.
    std::string fault;                 // Why its cells cannot be trusted.
  };

  /// What the reader of a sheet looks for.
  struct Expectation {
    std::function<bool(const std::string& name)> is_column;

    /// For a file without a header: the names of this row's cells, or none.
    std::function<std::vector<std::string>(const std::vector<std::string>& cells)> recognize =
        [](const auto&) { return std::vector<std::string>(); };

    /// Ends the sentence "it has no header row with".
    std::string wanted;
  };

  Sheet() = default;
  Sheet(const Sheet&) = delete;
  virtual ~Sheet() = default;

  virtual std::string name() const = 0;
  virtual const Row& header() const = 0;

  /// The next row that is not empty.
  virtual std::optional<Row> next() = 0;

  /// Such as "B3". Empty where cells have no names.
  virtual std::string cell_name(std::size_t /*line*/, std::size_t /*column*/) const { return {}; }

  /// What the file says about itself that the user should know, once all rows are read.
  virtual std::vector<std::string> notes() const { return {}; }
};

/// For `Sheet::notes`, since what is taken for a title may be another table.
std::string starts_late_note(const std::string& name, std::size_t line);

std::size_t count_filled(const std::vector<std::string>& cells);

/// Without what people put around digits to keep them text: ="0012" or '0012.
std::string unwrapped_cell(std::string_view cell);

/// "8.98821E+18". Without the point or the plus it could be hex.
bool is_scientific(std::string_view cell);

/// What a spreadsheet shows for a formula that has failed, such as "#N/A".
bool is_failed_formula(std::string_view cell);

}  // namespace softcard
