// What the word `lpa` says, in words for an audience. Each line has at most 90 characters.
#pragma once

#include "profiles/euicc/server/local_management.hpp"
#include "profiles/euicc/server/lpa.hpp"

namespace softcard::lpa {

/// The last line is the verdict.
using Lines = std::vector<std::string>;

using Profile = euicc::server::ListedProfile;
using Profiles = std::vector<Profile>;

Lines tell_authentication(const euicc::server::RspSession::Parties& parties);
Lines tell_download(const euicc::server::Delivery& delivery, std::size_t package_size,
                    const euicc::Metadata& metadata);
Lines tell_switch(const Profiles& before, const Profiles& after);
Lines tell_nickname(const Profile& profile);
Lines tell_list(const Profiles& profiles);

/// Gives null if none is enabled.
const Profile* enabled_among(const Profiles& profiles);

}  // namespace softcard::lpa
