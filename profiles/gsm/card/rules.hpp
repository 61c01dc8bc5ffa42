// The access rules of TS 102 221 9.2, as far as the levels of a SIM can express them.
#pragma once

#include "card-core/en726/access.hpp"
#include "card-core/memory.hpp"

namespace softcard::gsm {

namespace key_reference {
enum : std::uint8_t { pin1 = 0x01, adm1 = 0x0A, universal = 0x11, pin2 = 0x81 };
}

/// The level that the Universal PIN grants. A SIM has no other use for it.
inline constexpr en726::Level universal_level = 3;

/// The level of ADM1 on this card.
en726::Level administrator(const Memory& memory);

en726::Level level_of_key(const Memory& memory, std::uint8_t reference);

/// These give nothing for malformed rules.
std::optional<en726::Access> from_expanded(const Memory& memory, ByteView rules);
std::optional<en726::Access> from_compact(const Memory& memory, ByteView rules);
Bytes to_expanded(const Memory& memory, const File& file);

/// The record of the nearest EF ARR with that id, less its filler.
std::optional<ByteView> referenced_rules(const Memory& memory, Path directory, ByteView reference);

/// A file with nothing but the conditions that hold for this one: those of its record in EF ARR
/// if it has one, and else its own.
File conditions_of(const Memory& memory, const Path& path);

/// For a new file: if its record is not there, its own conditions hold. If that goes later, none
/// do.
void drop_dangling_reference(const Memory& memory, const Path& path, File& file);

}  // namespace softcard::gsm
