// A download with no LPA and no server: this process plays both, and the card gets real APDUs.
// The card must have power. Each function closes the logical channel that it has opened, and throws
// Error.
#pragma once

#include <functional>

#include "profiles/euicc/card/protocol/metadata.hpp"
#include "profiles/euicc/server/rsp_session.hpp"
#include "softcard/card.hpp"

namespace softcard::euicc::server {

enum class Afterwards { leave_disabled, enable };

/// No server will be there later, so the profile asks for no notifications, and the download's
/// result is taken off the card.
void download(
    Card& card, const Bytes& package, Metadata metadata, Afterwards afterwards,
    const std::function<bool()>& is_called_off = [] { return false; });

/// Takes a download only as far as the mutual authentication.
RspSession::Parties begin_download(Card& card, RspSession& session);

struct Delivery {
  bool has_authenticated = false;  // There was no session to go on with.
  std::size_t package_segments = 0;
};

/// Goes on with the session if the card and the server are both still in it, and else begins one.
/// The metadata reaches the card as it is.
Delivery finish_download(Card& card, RspSession& session, const Bytes& package,
                         const Metadata& metadata);

/// Lets a job use the ISD-R.
void with_isdr(Card& card, const std::function<void(IsdrClient& isdr)>& job);

}  // namespace softcard::euicc::server
