#pragma once

#include <set>
#include <string>

#include "card-core/bytes.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard::fuzz {

/// A USIM with a few small files of each kind. Most work on a card takes time for every file.
inline const Memory& small_usim() {
  static const Memory memory = [] {
    const std::set<std::string> kept{"2F00", "2F06", "2FE2", "6F06", "6F07", "6F38",
                                     "6F3A", "6F3C", "6F46", "6F4A", "6FAD"};
    const Memory whole = Template::named("usim").build({});
    Memory small = whole;
    for (const auto& [path, file] : whole.files) {
      if (file.is_directory()) continue;
      const std::string id = to_hex(from_number(path.id(), 2));
      const bool has_many_records = file.has_records() && file.record_count() > 3;
      if (!kept.contains(id)) {
        small.files.erase(path);
      } else if (has_many_records && !id.ends_with("06")) {
        small.files.edit(path).content.resize(3 * file.record_length);
      }
    }
    small.keep_changes();
    return small;
  }();
  return memory;
}

}  // namespace softcard::fuzz
