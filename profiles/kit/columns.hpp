#pragma once

#include "card-core/text/complaints.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard {

/// Adds to a number that is written in digits, and keeps its length. Throws UsageError.
std::string counted_up(std::string digits, std::size_t steps);

/// The columns that a batch takes besides the family's settings.
struct Columns {
  /// Each with the setting that it leads to, if any.
  std::map<std::string_view, std::string_view> others;

  /// What others call a column or a setting, in lower-case letters and digits only.
  std::map<std::string_view, std::string_view> aliases;

  /// How the names start of keys that key files often have, and the card has no place for.
  std::vector<std::string_view> unused;

  /// For a file without a header: the names of this row's cells, or none.
  std::vector<std::string> (*recognize)(const std::vector<std::string>& cells) =
      [](const std::vector<std::string>&) { return std::vector<std::string>(); };

  /// Turns the cells of a row into settings for this card. Throws UsageError.
  Settings (*to_settings)(Settings row, const Memory& fresh, const Warn& warn) =
      [](Settings row, const Memory&, const Warn&) { return row; };

  /// The numbers of the card that comes so many steps after one with these settings. Throws
  /// UsageError.
  Settings (*count_up)(const Settings& first, std::size_t steps) = [](const Settings& first,
                                                                      std::size_t steps) {
    const bool given = first.contains("serial") && first.at("serial") != "random";
    return Settings{{"serial", counted_up(given ? first.at("serial") : "000000000001", steps)}};
  };
};

}  // namespace softcard
