#include "card-core/crypto/des.hpp"

#include <openssl/evp.h>

#include "card-core/bytes.hpp"
#include "card-core/crypto/primitives.hpp"

namespace softcard::crypto {
namespace {

constexpr std::uint8_t marker = 0x80;

// Single DES is triple DES with equal keys, which spares us OpenSSL's legacy provider.
Bytes run(const EVP_CIPHER* cipher, Direction direction, ByteView key, ByteView iv, ByteView data) {
  const Bytes three_keys = padded(join(key, key, key), 3 * des_block, 0);
  const std::unique_ptr<EVP_CIPHER_CTX, void (*)(EVP_CIPHER_CTX*)> context(EVP_CIPHER_CTX_new(),
                                                                           EVP_CIPHER_CTX_free);
  Bytes result(data.size());
  int written = 0;
  require(
      context && data.size() % des_block == 0 &&
          EVP_CipherInit(context.get(), cipher, three_keys.data(), padded(iv, des_block, 0).data(),
                         direction == Direction::encrypt ? 1 : 0) == 1 &&
          EVP_CIPHER_CTX_set_padding(context.get(), 0) == 1 &&
          EVP_CipherUpdate(context.get(), result.data(), &written, data.data(),
                           static_cast<int>(data.size())) == 1,
      "DES");
  return result;
}

}  // namespace

Bytes des_ecb(Direction direction, ByteView key, ByteView data) {
  return run(EVP_des_ede3_ecb(), direction, key, {}, data);
}

Bytes des_cbc(Direction direction, ByteView key, ByteView iv, ByteView data) {
  return run(EVP_des_ede3_cbc(), direction, key, iv, data);
}

// Every block but the last is under the first key alone.
Bytes des_mac(ByteView key, ByteView iv, ByteView data) {
  const Bytes blocks = padded(data, std::max(data.size(), des_block), 0);
  const ByteView leading = ByteView(blocks).first(blocks.size() - des_block);
  const Bytes chain = join(padded(iv, des_block, 0),
                           des_cbc(Direction::encrypt, key.first(des_block), iv, leading));
  return des_cbc(Direction::encrypt, key, ByteView(chain).last(des_block),
                 ByteView(blocks).last(des_block));
}

Bytes pad_with_zeros(ByteView data) {
  return padded(data, (data.size() + des_block - 1) / des_block * des_block, 0);
}

Bytes pad_with_marker(ByteView data) {
  return pad_with_zeros(join(data, Bytes{marker}));
}

std::optional<Bytes> strip_marker_padding(ByteView data) {
  std::size_t end = data.size();
  while (end > 0 && data[end - 1] == 0) --end;
  if (end == 0 || data[end - 1] != marker || data.size() - end >= des_block) return std::nullopt;
  return to_bytes(data.first(end - 1));
}

}  // namespace softcard::crypto
