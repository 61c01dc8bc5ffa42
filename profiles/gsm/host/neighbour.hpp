#pragma once

#include "card-core/memory.hpp"
#include "profiles/kit/view.hpp"

namespace softcard::gsm {

/// Another application on the SIM's card, which may keep its own copies of the SIM's files.
struct Neighbour {
  std::optional<Path> directory;

  /// For the files that the SIM does not know.
  Facts (*decode)(const Memory& memory, const Path& path) = [](const Memory&, const Path&) {
    return Facts();
  };
  bool (*holds_secret)(const Memory& memory, const Path& path) = [](const Memory&, const Path&) {
    return false;
  };
};

/// The real files that hold what a SIM keeps at this path: its own, the neighbour's, or both.
std::vector<Path> places_of(const Memory& memory, const Path& path, const Neighbour& neighbour);

}  // namespace softcard::gsm
