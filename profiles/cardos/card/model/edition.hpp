// Everything in which M4.00, M4.01 and V4.3B differ, and the packages that close part of the gap.
#pragma once

#include <array>

#include "card-core/memory.hpp"

namespace softcard::cardos {

enum class Feature {
  built_in,

  // Built into M4.01, and a package for M4.00
  delete_file,
  uninstall_package,
  pcsc_commands,
  generate_key_pair,
  manage_channel,
  leading_zeroes,
  use_counter,
  dsi_without_hashing,

  // A package for both
  dsa,

  // Since M4.01
  chained_search_from_referrer,
  few_commands_when_deactivated,
  signs_stored_hash,
  one_sm_definition_for_put_data,
  erase_needs_right,
  key_versions,
  secured_load_executable,
  changes_any_object,
  pin_from_logical_test,
  pure_reset_retry,
  terminate_bit,
  administration_needs_sole_channel,

  // V4.3B only. No manual of it is public, so these are what OpenSC needs.
  extended_apdus,
  rsa_in_five_parts,
  fcp_template,

  /// Of a package whose effect the manual does not specify.
  unspecified,
};

struct Edition {
  std::uint8_t version;  // The second historical byte.
  const char* product;
  std::uint16_t ram_kilobytes;
  std::uint16_t eeprom_kilobytes;
  std::uint16_t buffer_size;
  std::array<std::uint8_t, 10> chip;  // As published for physical cards.
};

struct Package {
  const char* name;
  std::uint8_t os_version;
  std::uint8_t number;
  std::uint8_t release;
  Feature feature;

  /// Its PID (3.34), which here is also all of its code.
  Bytes id() const;

  /// The value that says that it is active. It holds the path of its CODE file, if it has one.
  std::string value_name() const;
};

inline constexpr std::uint8_t os_class = 0xC8;

const Edition& edition_of(const Memory& memory);
bool has(const Memory& memory, Feature feature);

/// Those that there are for this edition, and those of them that are active.
std::vector<const Package*> packages_for(const Memory& memory);
std::vector<const Package*> active_packages(const Memory& memory);

}  // namespace softcard::cardos
