// The functions of ES10c by which an LPA lists, switches and names profiles. A profile goes by its
// ICCID as EF ICCID codes it. Each function throws Error with the card's reason.
#pragma once

#include <vector>

#include "profiles/euicc/server/isdr_client.hpp"

namespace softcard::euicc::server {

struct ListedProfile {
  Bytes iccid;
  std::string name;
  std::string provider;
  std::string nickname;
  bool is_enabled = false;
};

std::vector<ListedProfile> list_profiles(IsdrClient& isdr);

// These two ask for no REFRESH, so the card switches at once.
void enable_without_refresh(IsdrClient& isdr, ByteView iccid);
void disable_without_refresh(IsdrClient& isdr, ByteView iccid);

void give_nickname(IsdrClient& isdr, ByteView iccid, std::string_view nickname);

}  // namespace softcard::euicc::server
