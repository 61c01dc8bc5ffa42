#include "profiles/gsm/host/neighbour.hpp"

#include <algorithm>

namespace softcard::gsm {

std::vector<Path> places_of(const Memory& memory, const Path& path, const Neighbour& neighbour) {
  std::vector<Path> places;
  for (const Path& candidate :
       {path, neighbour.directory.value_or(path.parent()).child(path.id())}) {
    const Path real = memory.resolved(candidate);
    const File* file = memory.files.find(real);
    if (file != nullptr && !file->is_directory() && std::ranges::count(places, real) == 0)
      places.push_back(real);
  }
  return places;
}

}  // namespace softcard::gsm
