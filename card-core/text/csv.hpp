#pragma once

#include "card-core/text/line_reader.hpp"
#include "card-core/text/sheet.hpp"

namespace softcard {

/// A table in a text file: as a spreadsheet saves it, with columns parted by spaces, or as SIM
/// vendors write it, below a line `var_out: ICCID/IMSI/KI`.
class CsvReader final : public Sheet {
 public:
  /// Finds the header, and with it the separator.
  CsvReader(LineReader& lines, const Expectation& expected);

  std::string name() const override { return lines_.name(); }
  const Row& header() const override { return header_; }
  std::optional<Row> next() override;
  std::vector<std::string> notes() const override;

 private:
  bool find_vendor_header();
  bool find_header(const Expectation& expected);
  bool find_known_row(const Expectation& expected);

  LineReader& lines_;
  char separator_ = ',';
  Row header_;
  std::vector<std::string> notes_;
  std::size_t announced_rows_ = 0;
  std::size_t rows_ = 0;
};

/// One line, in which a cell that a spreadsheet would run as a formula gets an apostrophe before
/// it.
std::string csv_line(const std::vector<std::string>& cells);

}  // namespace softcard
