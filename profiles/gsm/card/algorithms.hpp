#pragma once

#include "card-core/memory.hpp"

namespace softcard::gsm {

/// What the subscriber is authenticated with.
struct Keys {
  std::string algorithm;
  Bytes ki;
  Bytes opc;
};

const std::vector<std::string_view>& algorithm_names();

/// Those of the card's settings.
Keys keys_of(const Memory& memory);

/// A3 and A8: SRES, then Kc.
Bytes run_a38(const Keys& keys, ByteView rand);

}  // namespace softcard::gsm
