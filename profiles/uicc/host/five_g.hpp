// What tools know of DF 5GS and the ISIM.
#pragma once

#include "profiles/kit/setting.hpp"
#include "profiles/kit/view.hpp"

namespace softcard::uicc {

// five_g_settings.cpp
std::vector<Setting> suci_settings();

// isim_settings.cpp
std::vector<Setting> isim_settings();

/// Makes the ISIM's identities follow a setting that they are made from, unless they were given.
void carry_isim_along(Setting& setting);

bool is_isim(const File& file);

// five_g_decoders.cpp
Facts decode_five_g_file(const Memory& memory, const Path& path);

}  // namespace softcard::uicc
