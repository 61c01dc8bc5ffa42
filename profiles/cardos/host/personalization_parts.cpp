#include "profiles/cardos/host/personalization_parts.hpp"

#include <fmt/format.h>

#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/card/security/sm_formats.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/words.hpp"

namespace softcard::cardos {
namespace {

std::string sentence_for(const Object& object, const File& directory) {
  if (object.address.component != 0) return "";
  const std::uint8_t id = object.address.id;
  if (object.address.kind != Kind::test) return fmt::format("Store a key, with the id {:02X}.", id);
  const bool unblocks = std::ranges::any_of(objects_in(directory), [&](const Object& other) {
    return other.address.kind == Kind::test && other.access[object_ac::unblock] == id;
  });
  return fmt::format("Store {}, with the id {:02X}.",
                     unblocks ? "the PUK that unblocks a PIN" : "a PIN", id);
}

}  // namespace

std::vector<Item> items_in(const File& directory) {
  std::vector<Item> items;
  for (const auto& [key, tag] : {std::pair{attribute::df_name, Area::df_name},
                                 {attribute::dsi, Area::dsi},
                                 {attribute::atr, Area::atr}}) {
    if (directory.attributes.contains(key))
      items.push_back({key, "", tag, to_bytes(directory.attribute(key))});
  }
  for (const Object& object : objects_in(directory)) {
    items.push_back({fmt::format("{} ({})", label_of(object.address), name_of(object.algorithm)),
                     sentence_for(object, directory), Area::object, object.to_oci(),
                     object.data.size()});
  }
  for (const StoredEnvironment& stored : environments_in(directory)) {
    items.push_back(
        {fmt::format("environment {:02X}", stored.id),
         fmt::format("Store the security environment {:02X}, which says what each key is for.",
                     stored.id),
         Area::environment, stored.to_seci()});
  }
  return items;
}

std::vector<Path> creation_order(const Memory& target) {
  std::vector<Path> paths;
  for (const auto& [path, file] : target.files) paths.push_back(path);
  const auto rank = [&](const Path& path) {
    std::size_t address = address_of(target.file(path));
    for (Path above = path; !above.is_root();)
      address = std::max(address, address_of(target.file(above = above.parent())));
    return address;
  };
  std::ranges::stable_sort(paths, {}, rank);
  return paths;
}

void send_secured(ScriptWriter& script, std::array<std::uint8_t, 3> header, ByteView data,
                  const std::string& key) {
  const Command plain{
      .cla = 0x84, .ins = header[0], .p1 = header[1], .p2 = header[2], .data = data};
  script.send(make_apdu({plain.cla, plain.ins, plain.p1, plain.p2},
                        x4h::wrap(script.memory().codes.at(key).value, plain, x4h::both_steps)));
}

}  // namespace softcard::cardos
