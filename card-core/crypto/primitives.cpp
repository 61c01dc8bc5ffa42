#include "card-core/crypto/primitives.hpp"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/rand.h>

#include <memory>

#include "softcard/error.hpp"

namespace softcard::crypto {
namespace {

void require(bool succeeded, const char* operation) {
  if (!succeeded) throw Error(std::string("OpenSSL failed at ") + operation);
}

}  // namespace

Bytes random_bytes(std::size_t count) {
  Bytes bytes(count);
  require(RAND_bytes(bytes.data(), static_cast<int>(count)) == 1, "random numbers");
  return bytes;
}

bool same_secret(ByteView left, ByteView right) {
  return left.size() == right.size() && CRYPTO_memcmp(left.data(), right.data(), left.size()) == 0;
}

Bytes sha256(ByteView data) {
  Bytes digest(32);
  require(EVP_Digest(data.data(), data.size(), digest.data(), nullptr, EVP_sha256(), nullptr) == 1,
          "SHA-256");
  return digest;
}

Bytes aes128(ByteView key, ByteView block) {
  constexpr int size = 16;
  const std::unique_ptr<EVP_CIPHER_CTX, void (*)(EVP_CIPHER_CTX*)> context(EVP_CIPHER_CTX_new(),
                                                                           EVP_CIPHER_CTX_free);
  Bytes result(size);
  int written = 0;
  require(context && key.size() == size && block.size() == size &&
              EVP_EncryptInit(context.get(), EVP_aes_128_ecb(), key.data(), nullptr) == 1 &&
              EVP_EncryptUpdate(context.get(), result.data(), &written, block.data(), size) == 1,
          "AES");
  return result;
}

}  // namespace softcard::crypto
