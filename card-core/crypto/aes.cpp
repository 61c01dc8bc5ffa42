#include "card-core/crypto/aes.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include "card-core/crypto/primitives.hpp"

namespace softcard::crypto {
namespace {

std::string aes_name(ByteView key, const char* mode) {
  return fmt::format("AES-{}-{}", 8 * key.size(), mode);
}

Bytes run_aes(const char* mode, Direction direction, ByteView key, ByteView iv, ByteView data) {
  const EVP_CIPHER* cipher = EVP_get_cipherbyname(aes_name(key, mode).c_str());
  return run_cipher(cipher, "AES", direction, key, iv, data);
}

}  // namespace

Bytes aes128(ByteView key, ByteView block) {
  require(key.size() == aes_block && block.size() == aes_block, "AES");
  return run_aes("ECB", Direction::encrypt, key, {}, block);
}

Bytes aes_cbc(Direction direction, ByteView key, ByteView data) {
  return aes_cbc(direction, key, Bytes(aes_block), data);
}

Bytes aes_cbc(Direction direction, ByteView key, ByteView iv, ByteView data) {
  return run_aes("CBC", direction, key, iv, data);
}

Bytes aes_ctr(ByteView key, ByteView counter, ByteView data) {
  return run_aes("CTR", Direction::encrypt, key, counter, data);
}

Bytes aes_cmac(ByteView key, ByteView data) {
  const std::string cipher = aes_name(key, "CBC");
  Bytes mac(aes_block);
  const auto* made =
      EVP_Q_mac(nullptr, "CMAC", nullptr, cipher.c_str(), nullptr, key.data(), key.size(),
                data.data(), data.size(), mac.data(), mac.size(), nullptr);
  require(made != nullptr, "CMAC");
  return mac;
}

}  // namespace softcard::crypto
