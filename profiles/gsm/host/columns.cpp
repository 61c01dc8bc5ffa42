// The columns of vendors' and pySim's key files, and what spreadsheets do to a SIM's numbers.
#include <fmt/format.h>

#include <utility>

#include "card-core/crypto/aka.hpp"
#include "card-core/en726/chv.hpp"
#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/identities.hpp"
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

bool is_made_of(std::string_view text, std::string_view letters) {
  return !text.empty() && text.find_first_not_of(letters) == text.npos;
}

constexpr std::string_view decimal = "0123456789";
constexpr std::string_view hexadecimal = "0123456789ABCDEFabcdef";

/// ADM1 has eight digits on every card that we know of.
void check_adm(const Settings& row, const char* column) {
  const std::string code = row.contains(column) ? row.at(column) : "";
  if (is_made_of(code, decimal) && code.size() >= 5 && code.size() < en726::code_size &&
      code[0] != '0')
    throw UsageError(
        fmt::format("{}: it has {} digits, and may have lost leading zeros{}. Give a code that is "
                    "really so short as 16 hex digits",
                    column, code.size(), advice));
}

/// Some vendors give a value as it stands in the card's file.
void decode_stored_forms(Settings& row, const Warn& warn) {
  const auto decode = [&](const char* column, std::size_t size, auto decoder) {
    if (!row.contains(column) || row[column].size() != size ||
        !is_made_of(row[column], hexadecimal))
      return false;
    const std::optional<std::string> plain = decoder(from_hex(row[column]));
    if (plain) row[column] = *plain;
    return plain.has_value();
  };
  for (const char* column : {"iccid", "imsi"}) {
    if (row.contains(column)) row[column] = ungrouped(row[column]);
  }
  if (row.contains("iccid") && row["iccid"].starts_with("98") && decode("iccid", 20, decode_iccid))
    warn("the ICCID has its digits swapped, as on the card, and was read as " + row["iccid"]);
  if (row.contains("imsi") && row["imsi"].size() == 18 && row["imsi"].starts_with("809"))
    row["imsi"].erase(0, 3);
  decode("imsi", 18, decode_imsi);
  // As TS 33.102 and home registers write it.
  if (row.contains("sqn") && row["sqn"].size() == 12 &&
      (row["sqn"][0] == '0' || !is_made_of(row["sqn"], decimal)) &&
      is_made_of(row["sqn"], hexadecimal))
    row["sqn"].insert(0, "0x");
  for (const char* code : {"pin1", "puk1", "pin2", "puk2"}) {
    decode(code, 2 * en726::code_size, [](const Bytes& bytes) {
      return en726::is_valid_chv(bytes) ? std::optional(to_text(without_trailing(bytes, erased)))
                                        : std::nullopt;
    });
    if (row.contains(code) && is_made_of(row[code], "0123456789Ff"))
      row[code].resize(std::max<std::size_t>(row[code].find_last_not_of("Ff") + 1, 1));
  }
}

void derive_opc(Settings& row) {
  const std::string op = take(row, "op");
  if (op.empty()) return;
  if (!row.contains("ki") || is_word(row["ki"], "random"))
    throw UsageError("op: OPc follows from OP and Ki, so the row needs its ki");
  const auto key = [](const char* column, const std::string& text) {
    try {
      return parse_hex(text, key_size);
    } catch (const UsageError& failure) {
      throw UsageError(fmt::format("{}: {}", column, failure.what()));
    }
  };
  const Bytes opc = crypto::derive_opc(key("ki", row["ki"]), key("op", op));
  if (row.contains("opc") && key("opc", row["opc"]) != opc)
    throw UsageError("opc: it does not follow from the row's op and ki; keep one of op and opc");
  row["opc"] = to_hex(opc);
}

/// pySim's `name` is often the card's model, and was never meant to fit.
void take_name(Settings& row, const Memory& fresh, const Warn& warn) {
  const std::string name = composed(take(row, "name"));
  const File* spn = fresh.files.find(path::spn);
  if (name.empty() || row.contains("spn") || spn == nullptr || spn->content.empty()) return;
  row["spn"] = shortened_to_fit(name, spn->content.size() - 1);
  if (row["spn"] != name) warn(fmt::format("the name was shortened to '{}'", row["spn"]));
}

/// The countries of ITU-T E.212 in which most do.
bool has_long_network_codes(const std::string& imsi) {
  return imsi.size() > 3 &&
         std::string_view("302,310,311,312,313,316,334,338,405,722,732").find(imsi.substr(0, 3)) !=
             std::string_view::npos;
}

unsigned mnc_length_of(const Memory& card) {
  const File* data = card.files.find(path::administrative_data);
  return data != nullptr && data->content.size() > 3 ? low_nibble(data->content[3]) : 0;
}

Settings row_settings(Settings row, const Memory& fresh, const Warn& warn) {
  for (const char* column : {"adm1", "adm2", "pin_adm"}) check_adm(row, column);
  for (const char* column : {"pin_adm_hex", "pin_adm"}) {
    const std::string cell = take(row, column);
    if (!cell.empty() && row.emplace("adm1", cell).first->second != cell)
      throw UsageError(std::string(column) + ": it differs from adm1; keep one");
  }
  take_name(row, fresh, warn);
  decode_stored_forms(row, warn);
  derive_opc(row);
  const std::string mcc = take(row, "mcc");
  check_imsi(row, mcc, take(row, "mnc"));
  check_iccid(digits_in(row, "iccid"));
  if (mcc.empty() && !row.contains("mnc_length") &&
      has_long_network_codes(digits_in(row, "imsi")) && mnc_length_of(fresh) != 3)
    warn("networks in this IMSI's country have codes of three digits; give --set mnc_length=3");
  return row;
}

/// What `pySim-prog --write-csv` appends.
std::vector<std::string> recognize(const std::vector<std::string>& cells) {
  const bool fits = cells.size() >= 7 && (cells.size() <= 8 || cells[8].empty()) &&
                    is_made_of(cells[1], "0123456789Ff") && cells[2].size() <= 3 &&
                    is_made_of(cells[2] + cells[3] + cells[4], decimal) &&
                    cells[6].size() == 2 * key_size && is_made_of(cells[6], hexadecimal);
  if (!fits) return {};
  return {"name", "iccid", "mcc", "mnc", "imsi", "smsp", "ki", "opc"};
}

/// An ICCID that has its check digit keeps one. The IMSI stays in its network.
Settings count_up(const Settings& first, std::size_t steps) {
  std::string iccid = digits_in(first, "iccid");
  if (iccid.empty()) iccid = "8900101000000000019";
  const std::string serial = iccid.substr(0, iccid.size() - 1);
  Settings numbers{
      {"iccid", counted_up(luhn_digit(serial) == iccid.back() ? serial : iccid, steps)}};
  if (luhn_digit(serial) == iccid.back()) numbers["iccid"] += luhn_digit(numbers["iccid"]);
  const std::string imsi = digits_in(first, "imsi");
  const std::size_t network =
      std::min<std::size_t>(imsi.size(), digits_in(first, "mnc_length") == "3" ? 6 : 5);
  if (!imsi.empty())
    numbers["imsi"] = imsi.substr(0, network) + counted_up(imsi.substr(network), steps);
  return numbers;
}

}  // namespace

Columns columns() {
  return {.others = {{"name", "spn"},
                     {"mcc", ""},
                     {"mnc", ""},
                     {"op", "opc"},
                     {"pin_adm", "adm1"},
                     {"pin_adm_hex", "adm1"}},
          // clang-format off
          .aliases = {{"k", "ki"}, {"key", "ki"}, {"authkey", "ki"}, {"secretkey", "ki"}, {"subscriberkey", "ki"},
                      {"pin", "pin1"}, {"chv1", "pin1"}, {"chv2", "pin2"},
                      {"puk", "puk1"}, {"unblockchv1", "puk1"}, {"unblockchv2", "puk2"},
                      {"adm", "adm1"}, {"admkey", "adm1"}, {"admpin", "adm1"}, {"adm1key", "adm1"}, {"codeadm", "adm1"},
                      {"icc", "iccid"}, {"simnumber", "iccid"}, {"sernb", "iccid"}, {"algo", "algorithm"}, {"kic", "kic1"}, {"kid", "kid1"}, {"accesscontrol", "acc"}},
          // clang-format on
          .unused = {"kic", "kid", "kik", "scp", "eid"},
          .recognize = recognize,
          .to_settings = row_settings,
          .count_up = count_up};
}

}  // namespace softcard::gsm
