#pragma once

#include "card-core/apdu.hpp"
#include "card-core/nvm.hpp"
#include "profiles/telecom/card/card_rules.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/session.hpp"
#include "profiles/telecom/card/status_words.hpp"
#include "profiles/telecom/card/toolkit/proactive_queue.hpp"

namespace softcard::telecom {

using en726::Action;

/// A card has these beside its session.
struct Chip {
  Nvm& nvm;
  Memory& memory;  // On an eUICC, this is the enabled profile's part of the chip's memory.
  ProactiveQueue& proactive_queue;
};

/// The kind of EF that a command needs as the current one.
enum class Needs { nothing, transparent, records, linear, cyclic, objects };

/// One command on its way through a SIM or a UICC, with all that a handler works on.
struct Call {
  const Command& command;
  const Chip chip;
  Memory& memory;
  Session& session;
  Selection& selection;
  const CardRules& rules;
  const StatusWords& status_words;

  /// Gives the same call with another command, which must outlive it.
  Call with(const Command& other) const {
    return {other, chip, memory, session, selection, rules, status_words};
  }

  Phase phase() const { return phase_of(memory); }

  // These give the current EF, once `check_ef` has found that there is one.
  const Path& ef_path() const;
  const File& ef() const { return memory.files.at(ef_path()); }
  File& edit_ef() const { return memory.files.edit(ef_path()); }

  /// Checks the current EF's structure, its access condition and its validity.
  Refusal check_ef(Needs needs, Action action) const;

  /// Gives the file that this id means from the current directory.
  std::optional<Path> selectable(FileId id) const;

  void make_current(const Path& path) const;

  /// Whether the session has the right of this level (TS 51.011 7.3).
  bool fulfils(en726::Level level) const;

  /// In phase 1, ten wrong unblock codes end the application for good (annex 3, state 32).
  bool is_unusable() const;

  /// A handler asks this for a command that breaks a rule of the standard. A strict card says no.
  /// Any other says yes, and notes the rule for the trace.
  bool tolerates(std::string_view rule) const;

  StatusWord refuse(Reason reason, std::size_t right_length = 0) const {
    return status_words.for_refusal(reason, right_length);
  }

  /// Gives the status word that tells the terminal to fetch the data.
  StatusWord keep_for_get_response(Bytes data) const;
};

}  // namespace softcard::telecom
