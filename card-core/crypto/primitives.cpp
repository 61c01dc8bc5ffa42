#include "card-core/crypto/primitives.hpp"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <openssl/sha.h>
#include <sys/random.h>
#include <unistd.h>

#include <algorithm>
#include <memory>

#include "softcard/error.hpp"

namespace softcard::crypto {

void require(bool succeeded, const char* operation) {
  if (!succeeded) throw Error(std::string("OpenSSL failed at ") + operation);
}

// The system gives them, since setting up OpenSSL's generator takes longer than making a card.
Bytes random_bytes(std::size_t count) {
  constexpr std::size_t most_at_once = 256;
  Bytes bytes(count);
  for (std::size_t at = 0; at < count; at += most_at_once)
    require(::getentropy(&bytes[at], std::min(most_at_once, count - at)) == 0, "random numbers");
  return bytes;
}

bool same_secret(ByteView left, ByteView right) {
  return left.size() == right.size() && CRYPTO_memcmp(left.data(), right.data(), left.size()) == 0;
}

Bytes from_base64(std::string_view text) {
  Bytes bytes(text.size());
  const int size =
      EVP_DecodeBlock(bytes.data(), reinterpret_cast<const unsigned char*>(text.data()),
                      static_cast<int>(text.size()));
  // OpenSSL decodes each "=" at the end to a zero byte.
  int padding = 0;
  if (text.ends_with('=')) padding = 1;
  if (text.ends_with("==")) padding = 2;
  if (size < padding) throw UsageError("this is not base64");
  bytes.resize(size - padding);
  return bytes;
}

std::string to_base64(ByteView bytes) {
  // OpenSSL ends the text with a zero.
  Bytes text(EVP_ENCODE_LENGTH(bytes.size()));
  const int size = EVP_EncodeBlock(text.data(), bytes.data(), static_cast<int>(bytes.size()));
  return {text.begin(), text.begin() + size};
}

Bytes hmac_sha256(ByteView key, ByteView data) {
  Bytes mac(SHA256_DIGEST_LENGTH);
  const unsigned char* result = HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()),
                                     data.data(), data.size(), mac.data(), nullptr);
  require(result != nullptr, "HMAC");
  return mac;
}

Bytes sha256(ByteView data) {
  Bytes digest(SHA256_DIGEST_LENGTH);
  require(EVP_Digest(data.data(), data.size(), digest.data(), nullptr, EVP_sha256(), nullptr) == 1,
          "SHA-256");
  return digest;
}

Sha1 Sha1::with(ByteView data) const {
  Sha1 next;
  next.context_.reset(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  EVP_MD_CTX* context = next.context_.get();
  require(context != nullptr, "SHA-1");
  const int started =
      context_ ? EVP_MD_CTX_copy(context, context_.get()) : EVP_DigestInit(context, EVP_sha1());
  require(started == 1, "SHA-1");
  require(EVP_DigestUpdate(context, data.data(), data.size()) == 1, "SHA-1");
  return next;
}

Bytes Sha1::digest() const {
  Bytes result(SHA_DIGEST_LENGTH);
  const Sha1 copy = with({});
  require(EVP_DigestFinal(copy.context_.get(), result.data(), nullptr) == 1, "SHA-1");
  return result;
}

}  // namespace softcard::crypto
