#include "card-core/crypto/aes.hpp"

#include <fmt/format.h>

#include "card-core/crypto/openssl_keys.hpp"
#include "card-core/crypto/primitives.hpp"

namespace softcard::crypto {
namespace {

std::string aes_name(ByteView key, const char* mode) {
  return fmt::format("AES-{}-{}", 8 * key.size(), mode);
}

Bytes run_aes(const char* mode, Direction direction, ByteView key, ByteView iv, ByteView data) {
  const Owned<EVP_CIPHER_CTX> context(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free);
  Bytes result(data.size());
  int written = 0;
  require(context &&
              EVP_CipherInit(context.get(), EVP_get_cipherbyname(aes_name(key, mode).c_str()),
                             key.data(), iv.data(), direction == Direction::encrypt ? 1 : 0) == 1 &&
              EVP_CIPHER_CTX_set_padding(context.get(), 0) == 1 &&
              EVP_CipherUpdate(context.get(), result.data(), &written, data.data(),
                               static_cast<int>(data.size())) == 1,
          "AES");
  return result;
}

}  // namespace

Bytes aes128(ByteView key, ByteView block) {
  require(key.size() == aes_block && block.size() == aes_block, "AES");
  return run_aes("ECB", Direction::encrypt, key, {}, block);
}

Bytes aes_cbc(Direction direction, ByteView key, ByteView data) {
  return run_aes("CBC", direction, key, Bytes(aes_block), data);
}

Bytes aes_ctr(ByteView key, ByteView counter, ByteView data) {
  return run_aes("CTR", Direction::encrypt, key, counter, data);
}

Bytes aes_cmac(ByteView key, ByteView data) {
  Bytes mac(aes_block);
  require(
      EVP_Q_mac(nullptr, "CMAC", nullptr, aes_name(key, "CBC").c_str(), nullptr, key.data(),
                key.size(), data.data(), data.size(), mac.data(), mac.size(), nullptr) != nullptr,
      "CMAC");
  return mac;
}

}  // namespace softcard::crypto
