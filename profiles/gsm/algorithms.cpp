#include "profiles/gsm/algorithms.hpp"

#include "card-core/bytes.hpp"
#include "card-core/crypto/comp128.hpp"
#include "card-core/crypto/milenage.hpp"
#include "profiles/gsm/layout.hpp"
#include "softcard/error.hpp"

namespace softcard::gsm {

const std::vector<std::string_view>& algorithm_names() {
  static const std::vector<std::string_view> names{"comp128v1", "comp128v2", "comp128v3",
                                                   "milenage", "xor"};
  return names;
}

Bytes run_a38(const Memory& memory, ByteView rand) {
  const std::string algorithm = memory.text(value::algorithm);
  const Bytes ki = padded(memory.value(value::ki), key_size, 0);
  if (algorithm == "comp128v1") return crypto::comp128_v1(ki, rand);
  if (algorithm == "comp128v2") return crypto::comp128_v2(ki, rand);
  if (algorithm == "comp128v3") return crypto::comp128_v3(ki, rand);
  if (algorithm == "milenage") {
    const crypto::Milenage milenage(ki, padded(memory.value(value::opc), key_size, 0), rand);
    return crypto::to_gsm_answer(milenage.res(), milenage.ck(), milenage.ik());
  }
  // The test algorithm of TS 51.010.
  if (algorithm == "xor") return padded(exclusive_or(ki, rand), 12, 0);
  throw Error("the algorithm '" + algorithm + "' needs a newer softcard");
}

}  // namespace softcard::gsm
