#include "profiles/euicc/server/offer.hpp"

#include <fmt/format.h>

#include "card-core/crypto/primitives.hpp"

namespace softcard::euicc::server {

std::string new_matching_id() {
  constexpr std::size_t groups = 5;
  constexpr std::size_t group_size = 2;
  std::string id = to_hex(crypto::random_bytes(group_size));
  for (std::size_t i = 1; i < groups; ++i) id += '-' + to_hex(crypto::random_bytes(group_size));
  return id;
}

void check_offer(const Offer& offer) {
  // The whole activation code may have 255 characters.
  constexpr std::size_t longest_matching_id = 200;
  const std::string& id = offer.matching_id;
  if (id.size() > longest_matching_id ||
      id.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-") != id.npos)
    throw UsageError("a matching id has up to 200 capital letters, digits and hyphens");
  if (offer.confirmation_code == "") throw UsageError("the confirmation code is empty");
}

std::string activation_code(const std::string& address, const Offer& offer) {
  // The OID's field stays empty before the flag.
  const char* flag = offer.confirmation_code ? "$$1" : "";
  return fmt::format("LPA:1${}${}{}", address, offer.matching_id, flag);
}

Bytes hash_confirmation_code(const std::string& code, ByteView transaction_id) {
  return crypto::sha256(join(crypto::sha256(to_bytes(code)), transaction_id));
}

std::string_view name_of(Event::Kind kind) {
  constexpr std::array names{"downloaded", "refused",  "installed", "failed",
                             "enabled",    "disabled", "deleted",   "cancelled"};
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace softcard::euicc::server
