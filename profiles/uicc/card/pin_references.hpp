// The PINs are the SIM's CHVs, so the mapping of TS 51.011 11.3.6 needs no copying.
#pragma once

#include "card-core/en726/chv.hpp"
#include "profiles/telecom/card/call.hpp"

namespace softcard::uicc {

/// Gives the codes behind a key reference of table 9.3. Their names are empty for one that is not
/// used.
en726::ChvNames names_of_key(std::uint8_t reference);

/// A directory with this attribute names the code that the reference means in it and below it.
/// A profile package gives such further PINs.
std::string pin_attribute(std::uint8_t reference);

/// Gives the codes that a key reference means in this directory.
en726::ChvNames names_of_key(const Memory& memory, const Path& directory, std::uint8_t reference);

/// Whether the key is one of the PINs that belong to a directory, 81 to 88.
constexpr bool is_local_pin(std::uint8_t reference) {
  return reference >= 0x81 && reference <= 0x88;
}

constexpr bool is_application_pin(std::uint8_t reference) {
  return reference >= 0x01 && reference <= 0x08;
}

bool may_be_disabled(const SecretCode& code, std::uint8_t reference);

/// Whether the PIN that guards this application has been presented, or need not be.
bool has_application_pin(const telecom::Call& call, const Path& application);

/// Whether the key has been presented, or need not be.
bool has_key(const telecom::Call& call, std::uint8_t reference);

/// Gives 0 or 1, by table 9.1.
std::uint8_t security_environment(const Memory& memory);

/// Gives the value of a directory's PIN status template (9.5.2).
Bytes pin_status(const Memory& memory, const Path& directory);

/// Gives each key that such a value lists, and whether it is enabled.
std::map<std::uint8_t, bool> listed_keys(ByteView pin_status);

inline constexpr std::uint8_t pin_status_tag = 0xC6;

}  // namespace softcard::uicc
