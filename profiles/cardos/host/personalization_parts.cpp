#include "profiles/cardos/host/personalization_parts.hpp"

#include <fmt/format.h>

#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/card/security/sm_formats.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/names.hpp"

namespace softcard::cardos {
namespace {

std::string sentence_for(const StoredEnvironment& stored) {
  return fmt::format("Store the security environment {:02X}, which says what each key is for.",
                     stored.id);
}

std::string sentence_for(const Object& object, const File& directory) {
  if (object.address.component != 0) return "";
  const std::uint8_t id = object.address.id;
  if (object.address.kind != Kind::test) return fmt::format("Store a key, with the id {:02X}.", id);
  const bool unblocks =
      std::ranges::any_of(security_objects_in(directory), [&](const Object& other) {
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
      items.push_back({.title = key, .tag = tag, .data = to_bytes(directory.attribute(key))});
  }
  for (const Object& object : security_objects_in(directory)) {
    items.push_back(
        {.title = fmt::format("{} ({})", label_of(object.address), name_of(object.algorithm)),
         .sentence = sentence_for(object, directory),
         .tag = Area::object,
         .data = object.to_oci(),
         .secret_size = object.data.size(),
         .topic = object.address.kind == Kind::test ? Topic::pin : Topic::key});
  }
  for (const StoredEnvironment& stored : environments_in(directory)) {
    items.push_back({.title = fmt::format("environment {:02X}", stored.id),
                     .sentence = sentence_for(stored),
                     .tag = Area::environment,
                     .data = stored.to_seci(),
                     .topic = Topic::key});
  }
  return items;
}

std::vector<Path> creation_order(const Memory& target) {
  std::vector<Path> paths;
  for (const auto& [path, file] : target.files) paths.push_back(path);
  const auto highest_address_on = [&](Path path) {
    std::size_t address = address_of(target.file(path));
    while (!path.is_root()) {
      path = path.parent();
      address = std::max(address, address_of(target.file(path)));
    }
    return address;
  };
  std::ranges::stable_sort(paths, {}, highest_address_on);
  return paths;
}

void send_secured(ScriptWriter& script, std::array<std::uint8_t, 3> header, ByteView data,
                  const std::string& key) {
  const auto [instruction, p1, p2] = header;
  const std::uint8_t class_byte = with_sm_mode(cla::proprietary, SmMode::x4h);
  const Command plain{.cla = class_byte, .ins = instruction, .p1 = p1, .p2 = p2, .data = data};
  const Bytes field = x4h::wrap(script.memory().codes.at(key).value, plain);
  script.send(make_apdu({class_byte, instruction, p1, p2}, field));
}

}  // namespace softcard::cardos
