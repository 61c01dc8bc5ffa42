#include "profiles/gsm/card/algorithms.hpp"

#include "card-core/bytes.hpp"
#include "card-core/crypto/comp128.hpp"
#include "profiles/gsm/card/layout.hpp"
#include "softcard/error.hpp"

namespace softcard::gsm {

const std::vector<std::string_view>& algorithm_names() {
  static const std::vector<std::string_view> names{"comp128v1", "comp128v2", "comp128v3",
                                                   "milenage", "xor"};
  return names;
}

std::unique_ptr<crypto::AkaFunctions> aka_functions(const Memory& memory, ByteView rand) {
  const Bytes ki = padded(memory.value(value::ki), key_size, 0);
  if (memory.text(value::algorithm) == "xor")
    return std::make_unique<crypto::TestAlgorithm>(ki, rand);
  return std::make_unique<crypto::Milenage>(ki, padded(memory.value(value::opc), key_size, 0),
                                            rand);
}

Bytes run_a38(const Memory& memory, ByteView rand) {
  const std::string algorithm = memory.text(value::algorithm);
  const Bytes ki = padded(memory.value(value::ki), key_size, 0);
  if (algorithm == "comp128v1") return crypto::comp128_v1(ki, rand);
  if (algorithm == "comp128v2") return crypto::comp128_v2(ki, rand);
  if (algorithm == "comp128v3") return crypto::comp128_v3(ki, rand);
  if (algorithm == "milenage" || (algorithm == "xor" && is_uicc(memory)))
    return aka_functions(memory, rand)->gsm_answer();
  // The test algorithm of TS 51.010.
  if (algorithm == "xor") return padded(exclusive_or(ki, rand), 12, 0);
  throw Error("the algorithm '" + algorithm + "' needs a newer softcard");
}

}  // namespace softcard::gsm
