// The columns of pySim-prog's CSV files, and what spreadsheets do to a SIM's numbers.
#include <utility>

#include "card-core/text/values.hpp"
#include "profiles/gsm/host/codings/identities.hpp"
#include "profiles/gsm/host/family.hpp"

namespace softcard::gsm {
namespace {

constexpr const char* advice =
    "; a spreadsheet does that to numbers, so format the column as text and enter it again";

std::string take(Settings& row, const char* column) {
  const auto cell = row.extract(column);
  return cell ? cell.mapped() : "";
}

std::string digits_in(const Settings& row, const char* column) {
  std::string digits = row.contains(column) ? row.at(column) : "";
  std::erase_if(digits, [](char letter) { return letter < '0' || letter > '9'; });
  return digits;
}

std::string with_zeros(const std::string& digits, std::size_t size) {
  return std::string(size - std::min(size, digits.size()), '0') + digits;
}

/// A spreadsheet keeps 15 digits, and makes the rest zeros.
void check_iccid(const std::string& iccid) {
  if (iccid.size() < 18 || iccid.find_first_not_of('0', 15) != iccid.npos) return;
  if (luhn_digit(iccid.substr(0, iccid.size() - 1)) == '0') return;
  throw UsageError(std::string("iccid: it was rounded to 15 digits, and its check digit is wrong") +
                   advice);
}

/// No country code starts with 1, and the test network's is 001.
void check_imsi(Settings& row, const std::string& mcc, const std::string& mnc) {
  const std::string imsi = digits_in(row, "imsi");
  if (imsi.size() < 15 && imsi.starts_with('1'))
    throw UsageError(std::string("imsi: it has lost its leading zeros") + advice);
  if (imsi.empty() || mcc.empty() || (mnc.empty() && imsi.starts_with(with_zeros(mcc, 3)))) return;
  for (std::size_t length = std::max<std::size_t>(2, mnc.size()); length <= 3; ++length) {
    if (!imsi.starts_with(with_zeros(mcc, 3) + with_zeros(mnc, length))) continue;
    if (length == 3) row.emplace("mnc_length", "3");
    return;
  }
  throw UsageError("imsi: it does not start with the row's mcc and mnc");
}

Settings row_settings(Settings row) {
  for (const auto& [column, setting] :
       {std::pair{"name", "spn"}, {"pin_adm_hex", "adm1"}, {"pin_adm", "adm1"}}) {
    const std::string cell = take(row, column);
    if (!cell.empty() && row.emplace(setting, cell).first->second != cell &&
        setting != std::string_view("spn")) {
      throw UsageError(std::string(column) + ": it differs from " + setting + "; keep one");
    }
  }
  const std::string mcc = take(row, "mcc");
  check_imsi(row, mcc, take(row, "mnc"));
  check_iccid(digits_in(row, "iccid"));
  return row;
}

}  // namespace

Columns columns() {
  return {{"name", "mcc", "mnc", "pin_adm", "pin_adm_hex"}, row_settings};
}

}  // namespace softcard::gsm
