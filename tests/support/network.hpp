// What a mobile network expects of a card, by osmo-auc-gen.
#pragma once

#include <fmt/format.h>

#include <map>
#include <random>
#include <sstream>

#include "card-core/bytes.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {

// K, OP and OPc of test set 1 in TS 35.207. The templates have these keys.
inline const std::string set1_k = "465B5CE8B199B49FAA5F0A2EE238A6BC";
inline const std::string set1_op = "CDC202D5123E20F62B6D676AC72CB318";
inline const std::string set1_opc = "CD63CB71954A9F4E48A5994E37A02BAF";

inline std::string random_key(std::mt19937& random) {
  Bytes key(16);
  for (std::uint8_t& byte : key) byte = low_byte(random());
  return to_hex(key);
}

/// The lines of osmo-auc-gen by their labels, with hex in upper case.
inline std::map<std::string, std::string> auc_gen(const std::string& options) {
  const Outcome outcome = Process("osmo-auc-gen " + options, "/").finish();
  EXPECT_EQ(outcome.code, 0) << options << '\n' << outcome.err;
  std::istringstream lines(outcome.out);
  std::map<std::string, std::string> values;
  for (std::string line; std::getline(lines, line);) {
    std::string& value = values[line.substr(0, line.find(':'))];
    for (const char letter : line.substr(line.find('\t') + 1))
      value += static_cast<char>(std::toupper(letter));
  }
  return values;
}

/// The line that `eapol_test sim` must print for its challenge of this number. `keys` are options
/// of osmo-auc-gen.
inline std::string triplet(const std::string& imsi, const std::string& keys,
                           std::uint8_t number = 0) {
  const std::string challenge = to_hex(Bytes(16, number));
  const auto values = auc_gen(keys + " -r " + challenge);
  return fmt::format("{}:{}:{}:{}\n", imsi, values.at("Kc"), values.at("SRES"), challenge);
}

}  // namespace softcard::test
