#include "profiles/catalog/picture.hpp"

#include "profiles/catalog/families.hpp"

namespace softcard {

Picture picture_of(const Memory& memory) {
  return family_of(memory).draw(view_of(memory, Secrets::masked), memory);
}

}  // namespace softcard
