// What an audience sees of a subscription, be it a SIM, a USIM or an eSIM's profile.
#pragma once

#include "card-core/memory.hpp"
#include "profiles/kit/picture.hpp"
#include "profiles/kit/view.hpp"
#include "profiles/kit/vocabulary.hpp"

namespace softcard::telecom {

/// The view gives the settings, the phone book, the messages and the applications. `key` is the one
/// that the card proves itself with, and may be empty.
Picture draw_subscription(std::string kind, const CardView& view, const Memory& memory,
                          ByteView key);

Vocabulary vocabulary(const Memory& memory);

}  // namespace softcard::telecom
