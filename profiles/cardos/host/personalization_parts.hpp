// The logical and the physical personalization share these.
#pragma once

#include "profiles/cardos/card/instructions.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/kit/script_writer.hpp"

namespace softcard::cardos {

/// A story has a chapter for each.
enum class Topic { layout, pin, key, certificate };

/// A script loads an item with one step: a part of a DF's body, or a whole memory area.
struct Item {
  std::string title;
  std::string sentence;  // It is empty if the item goes with the one before it.
  Area::Tag tag;
  Bytes data;
  std::size_t secret_size = 0;  // The data ends with a secret of this size.
  Topic topic = Topic::layout;
};

std::vector<Item> items_in(const File& directory);

/// Gives the files in the order of their addresses, but each after its DF.
std::vector<Path> creation_order(const Memory& target);

/// Sends a proprietary command in mode x4h. `header` has its INS, P1 and P2.
void send_secured(ScriptWriter& script, std::array<std::uint8_t, 3> header, ByteView data,
                  const std::string& key = system_key::start);

/// The issuer loads the layout with a placeholder for each PIN and key, and one provider fills
/// them.
void personalize_physically(ScriptWriter& script, const Memory& target);

}  // namespace softcard::cardos
