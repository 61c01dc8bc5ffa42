// The parts of a description that give a card's memory as it is stored. `export` needs them for
// whatever has no better name, such as a counter.
#pragma once

#include "card-core/memory.hpp"
#include "profiles/kit/description/node.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

using Attributes = std::map<std::string, Bytes, std::less<>>;

void describe_values(Memory& memory, const Node& description);
void describe_codes(Memory& memory, const Node& description);
void describe_attributes(Attributes& attributes, const Node& entry);

/// Each gives the map that leads from `before` to `after`.
Node byte_changes(const char* key, const Attributes& before, const Attributes& after,
                  Secrets secrets);
Node code_changes(const Memory& before, const Memory& after, Secrets secrets);

/// Hex, with a clear complaint about what an export has masked.
Bytes parse_bytes(std::string_view text);
std::string hex_or_mask(ByteView bytes, Secrets secrets);

}  // namespace softcard
