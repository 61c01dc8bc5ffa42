#pragma once

#include "softcard/bytes.hpp"

namespace softcard {

/// Hex in which `x` stands for any digit, and `*` for any run of bytes.
class Pattern {
 public:
  /// Throws UsageError.
  explicit Pattern(std::string_view text);

  bool matches(ByteView bytes) const;

  /// "9F xx"
  std::string text() const;

 private:
  /// Two characters for a byte, or "*".
  std::vector<std::string> items_;
};

}  // namespace softcard
