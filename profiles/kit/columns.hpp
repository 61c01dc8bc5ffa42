#pragma once

#include "profiles/kit/setting.hpp"

namespace softcard {

/// The columns that a batch takes besides the family's settings.
struct Columns {
  std::vector<std::string_view> names;

  /// Turns those of a row into settings. Throws UsageError.
  Settings (*to_settings)(Settings row) = [](Settings row) { return row; };
};

}  // namespace softcard
