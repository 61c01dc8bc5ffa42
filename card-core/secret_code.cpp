#include "card-core/secret_code.hpp"

#include "card-core/crypto/primitives.hpp"

namespace softcard {

bool SecretCode::present(ByteView candidate) {
  if (blocked()) return false;
  const bool right = crypto::same_secret(value, candidate);
  tries_left = right ? max_tries : tries_left - 1;
  return right;
}

}  // namespace softcard
