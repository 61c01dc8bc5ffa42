#include "profiles/euicc/card/identity.hpp"

#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"

namespace softcard::euicc {
namespace {

void take_stored(const Memory& memory, const char* name, X509Certificate& certificate) {
  const Bytes* der = memory.values.find(name);
  if (der == nullptr) return;
  const std::optional<X509Certificate> stored = X509Certificate::parse(*der);
  if (!stored) throw UsageError(std::string("the value ") + name + " is no certificate");
  certificate = *stored;
}

EcKey stored_key(ByteView stored) {
  std::optional<EcKey> key;
  if (!stored.empty() && stored[0] <= static_cast<unsigned>(crypto::Curve::brainpool_p256r1))
    key = EcKey::from_private(static_cast<crypto::Curve>(stored[0]), stored.subspan(1));
  if (!key) throw UsageError(std::string("the value ") + value::euicc_key + " is no private key");
  return *key;
}

}  // namespace

Identity identity_in(const Memory& memory) {
  Identity identity = test_ci::identity_of(memory.value(value::eid));
  take_stored(memory, value::ci_certificate, identity.ci);
  take_stored(memory, value::eum_certificate, identity.eum);
  take_stored(memory, value::euicc_certificate, identity.euicc.certificate);
  if (const Bytes* key = memory.values.find(value::euicc_key))
    identity.euicc.key = stored_key(*key);
  return identity;
}

Bytes stored_form(const EcKey& key) {
  return join(Bytes{static_cast<std::uint8_t>(key.curve())}, key.private_number());
}

}  // namespace softcard::euicc
