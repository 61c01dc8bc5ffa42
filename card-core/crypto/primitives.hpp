// The cards take these basics from OpenSSL and from the system.
#pragma once

#include <memory>

#include "softcard/bytes.hpp"

struct evp_md_ctx_st;

namespace softcard::crypto {

Bytes random_bytes(std::size_t count);

/// Compares in a time that does not depend on the contents.
bool same_secret(ByteView left, ByteView right);

Bytes sha256(ByteView data);
Bytes hmac_sha256(ByteView key, ByteView data);

/// Throws UsageError.
Bytes from_base64(std::string_view text);
std::string to_base64(ByteView bytes);

/// This SHA-1 computation is under way. It is a value: adding data gives a new one.
class Sha1 {
 public:
  Sha1 with(ByteView data) const;
  Bytes digest() const;

 private:
  std::shared_ptr<evp_md_ctx_st> context_;
};

/// Throws Error for an OpenSSL call that failed.
void require(bool succeeded, const char* operation);

}  // namespace softcard::crypto
