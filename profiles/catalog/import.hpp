// Makes cards of other people's, and applies settings to them. Failures are thrown as Error.
#pragma once

#include <string>
#include <vector>

#include "profiles/catalog/families.hpp"
#include "profiles/importers/reader/copy.hpp"
#include "profiles/importers/recording/recording.hpp"
#include "profiles/kit/text/line_reader.hpp"

namespace softcard {

struct Import {
  Memory memory;
  std::vector<std::string> notes;  // They say what the source lacks, and what was assumed.
};

/// Takes what pySim-shell's `export` has printed of a SIM or a UICC.
Import import_export(LineReader& lines, const Settings& settings);

/// Makes a card that answers as the recorded one did.
Import import_recording(const recording::Recording& recording, const Settings& settings);

/// Installs an eSIM's profile package on a UICC of its own. Messages call it `name`.
Import import_package(ByteView package, const std::string& name, const Settings& settings);

struct CardInReader {
  Card& card;
  Bytes atr;
  Card::Protocol protocol = Card::Protocol::t0;
};

/// Copies a SIM or a UICC. It writes nothing, and presents no codes but those in the settings.
Import import_physical(const CardInReader& physical, const Settings& settings,
                       const importers::ShowProgress& show_progress);

}  // namespace softcard
