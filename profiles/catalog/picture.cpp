#include "profiles/catalog/picture.hpp"

#include "profiles/catalog/families.hpp"

namespace softcard {

Picture picture_of(const Memory& memory) {
  const CardView view = view_of(memory, Secrets::masked);
  return {.kind = view.family, .stages = view.life_cycle, .stage = view.stage};
}

}  // namespace softcard
