#pragma once

#include "profiles/kit/family.hpp"
#include "profiles/telecom/host/files/standard_files.hpp"
#include "profiles/uicc/host/standard_files.hpp"

namespace softcard::uicc {

/// A UICC with a USIM and a SIM application.
const Family& family();

// personalize.cpp
Settings blank_settings(const Memory& target, Scheme scheme);
void personalize(ScriptWriter& script, const Memory& target, Scheme scheme);

// view.cpp
void complete_view(CardView& view, const Memory& memory, Secrets secrets);

// picture.cpp
Picture draw(const CardView& view, const Memory& memory);

// settings.cpp
std::vector<Setting> settings();

/// Gives the settings' keys to the vendor's key files that are still erased, and then makes the
/// settings what the files say.
void align_key_files(Memory& memory);

/// Extends `ki`, `opc` or `algorithm` to those files. It leaves any other setting as it is.
void reach_key_files(Setting& setting);

/// Says how the card authenticates with each of those files, and names no secret.
Facts key_file_facts(const Memory& memory);

// describe.cpp
std::vector<Section> sections();
void describe_file(Memory& memory, const Path& path, const Node& entry);
Node file_keys(const Memory& memory, const Path& path, Secrets secrets);
bool is_derived(const Memory& memory, const Path& path, std::string_view name);
void finish(Memory& memory);

/// Drops the links to removed files, and moves the conditions of each new EF into EF ARR.
void finish_files(Memory& memory);

}  // namespace softcard::uicc
