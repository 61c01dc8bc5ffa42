// How one application authenticates, where a profile package says more than the settings can.
#pragma once

#include <optional>

#include "card-core/crypto/tuak.hpp"
#include "profiles/telecom/card/algorithms.hpp"

namespace softcard::uicc {

/// The defaults are what an application without such a value does.
struct AkaParameters {
  static constexpr std::uint64_t usual_step = 1 << 28;

  bool can_authenticate = true;
  std::optional<telecom::Keys> own_keys;  // Without them, the settings hold.
  crypto::MilenageConstants constants;
  crypto::TuakParameters tuak;
  std::size_t xor_res_size = 16;
  bool xor_checks_sqn = true;
  bool conceals_sqn = true;
  std::optional<std::uint64_t> largest_step = usual_step;  // Both limits count steps of SEQ.
  std::optional<std::uint64_t> age_limit;
  std::optional<FileId> counters_of;  // Without it, the sequence numbers are the card's.
  std::optional<std::uint64_t> authentications_left;

  /// A value that makes no sense lets the application authenticate nobody.
  static AkaParameters of(const Memory& memory, const Path& application);
  static std::string value_name(const Path& application);

  void store(Memory& memory, const Path& application) const;

  telecom::Keys keys(const Memory& memory) const;
  bool is_for_tuak() const { return own_keys && own_keys->algorithm == "tuak"; }

  /// Whether the algorithm takes keys and results of these sizes.
  bool has_valid_sizes() const;
};

/// Gives the rotations and then the constants, 85 bytes in all.
Bytes encode_constants(const crypto::MilenageConstants& constants);
crypto::MilenageConstants decode_constants(ByteView bytes);

inline constexpr std::size_t milenage_constants_size = 5 * (1 + 16);

}  // namespace softcard::uicc
