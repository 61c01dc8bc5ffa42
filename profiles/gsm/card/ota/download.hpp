#pragma once

#include "profiles/gsm/card/call.hpp"

namespace softcard::gsm::ota {

/// The ENVELOPE for an SMS-PP download, with this SMS-DELIVER.
Response download(const Call& call, ByteView tpdu);

}  // namespace softcard::gsm::ota
