#pragma once

#include <functional>
#include <vector>

#include "card-core/text/line_reader.hpp"

namespace softcard {

/// A table as a spreadsheet saves it. Failures are thrown as Error.
class CsvReader {
 public:
  struct Row {
    std::size_t line = 0;
    std::vector<std::string> cells;
  };

  /// Finds the header, and with it the separator, by the names that `is_column` knows.
  CsvReader(LineReader& lines, const std::function<bool(const std::string&)>& is_column);

  const Row& header() const { return header_; }

  /// The next row that is not empty.
  std::optional<Row> next();

 private:
  std::optional<std::string> next_line();

  LineReader& lines_;
  std::vector<std::string> ahead_;  // Lines that were read while looking for the header.
  std::size_t line_number_ = 0;
  char separator_ = ',';
  Row header_;
};

}  // namespace softcard
