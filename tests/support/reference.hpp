// Reference values from the openssl command. Bytes are upper-case hex throughout.
#pragma once

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {

/// A length byte, and then the bytes.
inline std::string lv(const std::string& hex) {
  return fmt::format("{:02X}{}", from_hex(hex).size(), to_hex(from_hex(hex)));
}

/// ISO 9797-1 padding: method 2 if `marker`, else method 1.
inline std::string padded_hex(std::string hex, bool marker) {
  if (marker) hex += "80";
  hex.resize((hex.size() + 15) / 16 * 16, '0');
  return hex;
}

class ReferenceTest : public ShellTest {
 protected:
  std::string filter(const std::string& command, const std::string& hex) const {
    return ok(fmt::format("printf %s '{}' | basenc -d --base16 | {} | basenc -w0 --base16", hex,
                          command));
  }

  /// Triple DES in CBC mode. A key of 8 bytes makes it single DES, and one of 16 makes it A-B-A.
  std::string des(const std::string& key, const std::string& blocks,
                  const std::string& iv = "0000000000000000") const {
    return filter(fmt::format("openssl enc -des-ede3-cbc -nopad -K {} -iv {}",
                              (key + key + key).substr(0, 48), iv),
                  blocks);
  }

  /// ISO 9797-1 algorithm 1 for a key of 8 bytes, and algorithm 3 for a longer one.
  std::string des_mac(const std::string& key, const std::string& blocks) const {
    const std::size_t last = blocks.size() - 16;
    const std::string chain = std::string(16, '0') + des(key.substr(0, 16), blocks.substr(0, last));
    return des(key, blocks.substr(last), chain.substr(last));
  }
};

}  // namespace softcard::test
