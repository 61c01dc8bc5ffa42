#pragma once

#include "profiles/gsm/card/layout.hpp"
#include "profiles/kit/family.hpp"

namespace softcard::gsm {

/// The SIM of GSM 11.11, in phase 1 and phase 2+.
const Family& family();

// settings.cpp and sections.cpp
std::vector<Setting> settings();
std::vector<Section> sections();

// describe.cpp. A family that builds on the SIM reads its `further_keys` itself.
void describe_file(Memory& memory, const Path& path, const Node& entry);
void describe_file(Memory& memory, const Path& path, const Node& entry,
                   const std::vector<std::string_view>& further_keys);
Node file_keys(const Memory& memory, const Path& path, Secrets secrets);
void finish(Memory& memory);

// dialect.cpp
Dialect dialect();

// view.cpp
void complete_view(CardView& view, const Memory& memory, Secrets secrets);

// messages.cpp
std::vector<std::size_t> store_message(Memory& memory, const ShortMessage& message);
std::vector<MessageView> messages_of(const Memory& memory);

// columns.cpp
Columns columns();

// personalize.cpp
Settings blank_settings(const Memory& target);
void personalize(ScriptWriter& script, const Memory& target, Scheme scheme);

}  // namespace softcard::gsm
