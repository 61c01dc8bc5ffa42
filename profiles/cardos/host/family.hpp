#pragma once

#include "profiles/cardos/card/model/objects.hpp"
#include "profiles/kit/family.hpp"

namespace softcard::cardos {

/// This is the family of Siemens CardOS/M4.00, M4.01 and V4.3B.
const Family& family();

/// A new file is filled with this byte.
inline constexpr std::uint8_t unwritten = 0;

// settings.cpp
std::vector<Setting> settings();
std::vector<Setting> counters(const Memory& memory);

// describe.cpp
void describe_file(Memory& memory, const Path& path, const Node& entry);
Node file_keys(const Memory& memory, const Path& path, Secrets secrets);
void finish(Memory& memory);

// command_set.cpp and secured_send.cpp
CommandSet command_set();
std::optional<SecuredSend> secured_send(std::string_view mode, const Settings& options);

// view.cpp
void complete_view(CardView& view, const Memory& memory, Secrets secrets);

/// Gives 0 for an object that does not tell the size of an asymmetric key.
std::size_t key_bits_of(const Object& object);

// picture.cpp
Picture draw(const CardView& view, const Memory& memory);
Vocabulary vocabulary(const Memory& memory);

// personalize.cpp
Settings blank_settings(const Memory& target, Scheme scheme);
void personalize(ScriptWriter& script, const Memory& target, Scheme scheme);

}  // namespace softcard::cardos
