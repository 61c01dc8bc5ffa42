// Turns a card's memory into the named entries of docs/internals/image-format.md, and back.
#pragma once

#include "card-core/memory.hpp"

namespace softcard {

using Entries = std::map<std::string, Bytes>;

/// An entry without a value is to be removed.
using Changes = std::map<std::string, std::optional<Bytes>>;

Entries to_entries(const Memory& memory);

/// Throws Error if the entries do not make a card's memory.
Memory from_entries(const Entries& entries);

/// Whether an image would take a value of this name for a row of a part.
bool is_name_for_parts(const std::string& value);

/// Throws Error for a memory whose image could not be opened again.
void check_storable(const Memory& memory);

/// These lead from the memory as it was last kept to the memory as it is now, and back.
Changes changes_made(const Memory& memory);
Changes changes_to_undo(const Memory& memory);

}  // namespace softcard
