// The parts of the story in which a blank SIM or UICC becomes a subscriber.
#pragma once

#include "profiles/telecom/host/files/standard_files.hpp"

namespace softcard::telecom {

enum class Chapter {
  number,
  identity,
  key,
  operator_name,
  further_files,
  phone_book,
  messages,
  pin,
  services
};

/// Gives them in their order, each with its sentence. One that has none shows the audience nothing,
/// and goes with the chapter before it.
const std::vector<std::pair<Chapter, std::string_view>>& chapters();

/// Gives the chapter in which this file is written.
Chapter chapter_of(const Memory& memory, const Path& path, const StandardFiles& files);

}  // namespace softcard::telecom
