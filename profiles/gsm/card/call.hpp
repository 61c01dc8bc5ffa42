#pragma once

#include <functional>

#include "card-core/en726/access.hpp"
#include "card-core/en726/selection.hpp"
#include "card-core/en726/status.hpp"
#include "card-core/local_card.hpp"
#include "profiles/gsm/card/layout.hpp"
#include "profiles/gsm/card/toolkit/state.hpp"

namespace softcard::gsm {

namespace sw = en726::sw;
using en726::Action;

class Fcp;

struct Selection {
  Path directory;
  FileId id = 0;           // What the EF was selected as.
  std::optional<Path> ef;  // Of a link, the real file.
  std::size_t record = 0;  // The record pointer, or 0 while it is not set.

  const Path& file() const { return ef ? *ef : directory; }

  /// Lets go of a file or a record that is no longer there.
  void keep_within(const Memory& memory);
};

/// What a reset clears, apart from the selection.
struct Session {
  en726::Rights rights;
  Bytes waiting;  // For GET RESPONSE.
  Bytes terminal_profile;
  toolkit::State toolkit;
  bool dialling_checked = false;
  std::string_view kindness;  // What the current command has been forgiven.
};

/// What a card has beside its session.
struct Chip {
  Nvm& nvm;
  Mailbox& mailbox;
};

/// Where a script that came over the air starts, and so what it reaches (TS 102 226 clause 7).
enum class RemoteScope { master_file, sim, application };

/// The card as such a script sees it, with a current file of its own and every right but "never".
using RemoteCard = std::function<Response(const Command& command)>;

/// The commands of TS 102 222.
enum class Administration { create_ef, create_df, remove, resize };

/// One command on its way through the card. A card that has the SIM as one of its applications
/// overrides what it decides by itself.
struct Call {
  Call(const Command& asked, Chip card, Session& state, Selection& selected)
      : command(asked),
        chip(card),
        memory(card.nvm.memory()),
        session(state),
        selection(selected) {}
  Call(const Call&) = delete;
  virtual ~Call() = default;

  const Command& command;
  const Chip chip;
  Memory& memory;
  Session& session;
  Selection& selection;

  Phase phase() const { return phase_of(memory); }

  /// Of a command whose table row asks for a current EF.
  const Path& ef_path() const;
  const File& ef() const { return memory.files.at(ef_path()); }
  File& edit_ef() const { return memory.files.edit(ef_path()); }

  std::optional<Path> selectable(FileId id) const {
    return en726::selectable(memory, selection.directory, id);
  }

  /// TS 51.011 7.3
  bool fulfils(en726::Level level) const;

  /// Annex 3 of phase 1, state 32: ten wrong unblock codes end the application for good.
  bool unusable() const;

  /// For a command that breaks this rule of the standard. Only a strict card minds.
  bool tolerates(std::string_view rule) const;

  /// Keeps the data for GET RESPONSE, and announces it.
  StatusWord announce(Bytes data) const;

  /// Whether SELECT may go to this file.
  virtual Refusal check_selection(const Path& /*path*/) const { return std::nullopt; }

  virtual void make_current(const Path& path) const;

  /// Whether the current EF's condition for this action is met.
  virtual Refusal check_access(Action action) const;

  /// The three access bytes of an EF's header.
  virtual Bytes conditions(const Path& path) const;

  /// `path` is the directory for a new file, and else the file itself.
  virtual Refusal check_right(Administration task, const Path& path) const;

  /// Whether the file may have this size, which suits its structure.
  virtual Refusal check_size(const File& /*file*/, std::size_t /*size*/) const {
    return std::nullopt;
  }

  /// Gives a new file what its template says beyond its shape.
  virtual Refusal furnish(File& file, const Path& path, const Fcp& fcp) const;

  /// Like `announce`, for an ENVELOPE that has failed.
  virtual StatusWord announce_failure(Bytes data) const;

  virtual RemoteCard remote_card(RemoteScope scope) const;

  /// A file's whole path in a REFRESH. Nothing if this terminal does not know the file.
  virtual std::optional<Bytes> path_for_terminal(const Path& path) const;

  /// SRES and Kc.
  virtual Response authenticate(ByteView rand) const;
};

}  // namespace softcard::gsm
