#pragma once

#include <string>

namespace softcard {

/// Says that polkit refuses this user, and gives the narrowest rule that lets them use this reader.
std::string polkit_advice(const std::string& friendly_name);

}  // namespace softcard
