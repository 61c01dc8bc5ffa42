#pragma once

#include "card-core/en726/access.hpp"
#include "card-core/en726/selection.hpp"
#include "card-core/en726/status.hpp"
#include "profiles/gsm/card/layout.hpp"

namespace softcard::gsm {

namespace sw = en726::sw;
using en726::Action;

struct Selection {
  Path directory;
  std::optional<Path> ef;  // Of a link, the real file.
  std::size_t record = 0;  // The record pointer, or 0 while it is not set.

  const Path& file() const { return ef ? *ef : directory; }

  /// Lets go of a file or a record that is no longer there.
  void keep_within(const Memory& memory);
};

/// What a reset clears.
struct Session {
  Selection selection;
  en726::Rights rights;
  Bytes waiting;  // For GET RESPONSE.
  bool fixed_dialling_checked = false;
};

/// One command on its way through the card.
struct Call {
  const Command& command;
  Memory& memory;
  Session& session;

  Phase phase() const { return phase_of(memory); }

  /// Of a command whose table row asks for a current EF.
  const Path& ef_path() const;
  const File& ef() const { return memory.files.at(ef_path()); }
  File& edit_ef() const { return memory.files.edit(ef_path()); }

  std::optional<Path> selectable(FileId id) const {
    return en726::selectable(memory, session.selection.directory, id);
  }

  /// TS 51.011 7.3
  bool fulfils(en726::Level level) const;

  /// Whether the current EF's condition for this action is met.
  bool allows(Action action) const;

  /// Annex 3 of phase 1, state 32: ten wrong unblock codes end the application for good.
  bool unusable() const;

  /// Keeps the data for GET RESPONSE, and announces it.
  StatusWord announce(Bytes data) const;
};

}  // namespace softcard::gsm
