#include "profiles/cardos/family.hpp"
#include "profiles/cardos/words.hpp"
#include "profiles/description/files.hpp"
#include "profiles/text/values.hpp"

namespace softcard::cardos {

void CardOsFamily::describe_file(Memory& memory, const Path& path, const Node& entry) const {
  File& file = describe_common(memory, path, entry, {.own_keys = {"body"}, .fill = 0});
  file.access.resize(ac::count, always);
  set_flags(file, 1);
  file.attributes[attribute::address] = from_number(0, 2);
  file.attributes[attribute::capacity] =
      from_number(entry.at("body").as(parse_number, 0, 0xFFFF), 2);
}

}  // namespace softcard::cardos
