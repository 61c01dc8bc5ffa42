#pragma once

#include <functional>

#include "card-core/memory.hpp"

namespace softcard {

/// Values by the names of their settings, as in the public header.
using Settings = std::map<std::string, std::string>;

/// A named property of a card that a user can give as text.
struct Setting {
  std::string name;
  std::string help;
  bool secret = false;

  /// Throws UsageError that says what the value should be. A secret is not repeated in it.
  std::function<void(Memory&, std::string_view)> write;

  /// Text that `write` takes, or nothing if the card has no such value.
  std::function<std::optional<std::string>(const Memory&)> read;

  /// Whether it is kept in files, whose data a description may give too.
  bool in_files = false;

  /// Whether a value may be a path, which in a description counts from its folder.
  bool names_file = false;

  /// False for one of a numbered row, whose first stands for all in a list.
  bool is_listed = true;
};

/// The value that removes something optional.
inline constexpr std::string_view none = "none";

/// The values of the named settings, with `none` for one that the card lacks.
Settings values_of(const std::vector<Setting>& settings, const Memory& memory,
                   const std::vector<std::string_view>& names);

Setting atr_setting();

/// A secret of `size` bytes in hex, or "random", kept as the value of the same name.
Setting key_setting(const std::string& name, std::size_t size, std::string_view help);

inline constexpr std::string_view counter_suffix = "_tries_left";

bool is_counter(std::string_view setting);

/// `pin1_tries_left` and so on, for the codes that this card has.
std::vector<Setting> code_counters(const Memory& memory);

/// A number that is kept as the value of the same name.
Setting number_setting(const std::string& name, unsigned least, unsigned most, std::string help);

/// For a code whose setting is `random`. At most 19.
std::string random_digits(std::size_t count);

}  // namespace softcard
