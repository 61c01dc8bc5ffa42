// What the logical and the physical personalization share.
#pragma once

#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/kit/script_writer.hpp"

namespace softcard::cardos {

/// Something for the body of a DF.
struct Item {
  std::string title;
  std::string sentence;  // Empty if it goes with the item before it.
  Area::Tag tag;
  Bytes data;
  std::size_t secret_size = 0;  // At the end of the data.
};

std::vector<Item> items_in(const File& directory);

/// In the order of their addresses, but each after its DF.
std::vector<Path> creation_order(const Memory& target);

void send_secured(ScriptWriter& script, std::array<std::uint8_t, 3> header, ByteView data,
                  const std::string& key = system_key::start);

/// The issuer loads the layout with a placeholder for each PIN and key, and one provider fills
/// them.
void personalize_physically(ScriptWriter& script, const Memory& target);

}  // namespace softcard::cardos
