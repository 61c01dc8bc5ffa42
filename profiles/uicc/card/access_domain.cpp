#include "profiles/uicc/card/access_domain.hpp"

#include "card-core/instructions.hpp"
#include "profiles/uicc/card/pin_references.hpp"

namespace softcard::uicc {
namespace {

/// Each row has a run of key references, and the bit of its first one. Bit 0 is that of byte 3.
struct KeysInDomain {
  std::uint8_t first;
  std::uint8_t last;
  unsigned bit;
};
constexpr KeysInDomain keys_in_domain[] = {
    {0x01, 0x08, 16}, {0x0A, 0x0E, 8}, {0x8A, 0x8C, 13}, {0x8D, 0x8E, 0}};
constexpr unsigned always_bit = 2;
constexpr unsigned local_pin_bit = 3;

bool domain_has_key(std::uint32_t domain, std::uint8_t key) {
  for (const auto& [first, last, bit] : keys_in_domain) {
    if (key >= first && key <= last) return (domain >> (bit + key - first) & 1) != 0;
  }
  return is_local_pin(key) && (domain >> local_pin_bit & 1) != 0;
}

}  // namespace

telecom::AccessDomain domain_for(const telecom::RemoteAccess& access, const Command& command,
                                 const Path& directory) {
  const bool is_in_application =
      access.application && Path{*access.application}.contains(directory);
  const telecom::AccessDomains& domains =
      is_in_application ? access.in_application : access.on_card;
  const bool administers = command.ins == ins::create_file || command.ins == ins::delete_file ||
                           command.ins == ins::resize_file;
  return administers ? domains.administration : domains.files;
}

bool domain_meets(std::uint32_t domain, const Condition& condition) {
  const bool needs_no_key = condition.is_met([](std::uint8_t /*key*/) { return false; });
  if (needs_no_key) return (domain >> always_bit & 1) != 0;
  return condition.is_met([&](std::uint8_t key) { return domain_has_key(domain, key); });
}

}  // namespace softcard::uicc
