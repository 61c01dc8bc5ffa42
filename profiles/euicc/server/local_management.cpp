#include "profiles/euicc/server/local_management.hpp"

#include "profiles/euicc/card/protocol/metadata.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/server/card_answers.hpp"

namespace softcard::euicc::server {
namespace {

std::string optional_text(const der::Element& info, TlvTag field, std::size_t most) {
  const std::optional<der::Element> found = info.find(field);
  return found ? found->text(most) : "";
}

std::uint32_t result_of(IsdrClient& isdr, ByteView request) {
  const Bytes answer = isdr.call(request);
  return der::Element::parse(answer).at(der::field(0)).number();
}

Bytes switch_request(TlvTag function, ByteView iccid) {
  return der::wrap(function, tlv(der::group(0), tlv(tag::iccid, iccid)),
                   der::flag(der::field(1), false));
}

}  // namespace

// 5.7.15
std::vector<ListedProfile> list_profiles(IsdrClient& isdr) {
  const Bytes answer = isdr.call(tlv(tag::profiles_info, {}));
  std::vector<ListedProfile> profiles;
  for (const der::Element& info : der::Element::parse(answer).at(der::group(0)).children()) {
    profiles.push_back({.iccid = info.at(tag::iccid).bytes(iccid_size),
                        .name = optional_text(info, tag::profile_name, longest_profile_name),
                        .provider = optional_text(info, tag::provider, longest_provider),
                        .nickname = optional_text(info, tag::nickname, longest_nickname),
                        .is_enabled = info.at(tag::profile_state).number() != 0});
  }
  return profiles;
}

// 5.7.16
void enable_without_refresh(IsdrClient& isdr, ByteView iccid) {
  const std::uint32_t result = result_of(isdr, switch_request(tag::enable_profile, iccid));
  if (result != 0) throw Error(enabling_failure_words(result));
}

// 5.7.17
void disable_without_refresh(IsdrClient& isdr, ByteView iccid) {
  const std::uint32_t result = result_of(isdr, switch_request(tag::disable_profile, iccid));
  if (result != 0) throw Error(disabling_failure_words(result));
}

// 5.7.21
void give_nickname(IsdrClient& isdr, ByteView iccid, std::string_view nickname) {
  const Bytes request =
      der::wrap(tag::set_nickname, tlv(tag::iccid, iccid), der::text(tag::nickname, nickname));
  if (result_of(isdr, request) != 0) throw Error("the card has refused the nickname");
}

}  // namespace softcard::euicc::server
