#pragma once

#include "profiles/kit/family.hpp"

namespace softcard::uicc {

/// A UICC with a USIM and a SIM application.
const Family& family();

// settings.cpp
std::vector<Setting> settings();

// describe.cpp
std::vector<Section> sections();
void describe_file(Memory& memory, const Path& path, const Node& entry);
void finish(Memory& memory);

}  // namespace softcard::uicc
