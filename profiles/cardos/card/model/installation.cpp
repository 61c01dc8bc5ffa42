#include "profiles/cardos/card/model/installation.hpp"

#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/objects.hpp"

namespace softcard::cardos {
namespace {

Result<Installation> plain(const char* attribute, ByteView data, std::size_t least,
                           std::size_t most) {
  if (data.size() < least || data.size() > most) return sw::wrong_length;
  return Installation{attribute, to_bytes(data)};
}

template <class Thing>
Result<Installation> encoded(Result<Thing> thing, void (*put)(File&, const Thing&)) {
  if (!thing) return thing.status();
  File holder;
  put(holder, *thing);
  return Installation{holder.attributes.begin()->first, holder.attributes.begin()->second};
}

}  // namespace

Result<Installation> Installation::parse(std::uint8_t kind, ByteView data) {
  switch (kind) {
    case Area::object: return encoded(Object::from_oci(data), put_object);
    case Area::environment: return encoded(StoredEnvironment::from_seci(data), put_environment);
    case Area::atr: return plain(attribute::atr, data, 2, 33);
    case Area::dsi: return plain(attribute::dsi, data, 1, 255);
    case Area::df_name: return plain(attribute::df_name, data, 1, 16);
    default: return sw::invalid_data;
  }
}

Refusal Installation::apply(Memory& memory, const Path& directory) const {
  if (attribute == attribute::atr && !directory.is_root()) return sw::wrong_structure;
  if (attribute == attribute::df_name &&
      find_by_name(memory, value).value_or(directory) != directory) {
    return sw::invalid_data;
  }
  File changed = memory.file(directory);
  changed.attributes[attribute] = value;
  if (free_body(changed) < 0) return sw::no_room;
  memory.files.put(directory, std::move(changed));
  return std::nullopt;
}

}  // namespace softcard::cardos
