#pragma once

#include "card-core/en726/access.hpp"
#include "card-core/memory.hpp"
#include "profiles/telecom/card/toolkit/state.hpp"

namespace softcard::telecom {

/// The current directory, EF and record.
struct Selection {
  Path directory;
  FileId id = 0;           // The terminal has selected the EF by this id.
  std::optional<Path> ef;  // For a link, this is the real file.
  std::size_t record = 0;  // The record pointer is 0 while it is not set.

  const Path& file() const { return ef ? *ef : directory; }

  /// Gives the current file under the name that the terminal has selected it by.
  Path name() const { return ef ? directory.child(id) : directory; }

  /// Lets go of a file or a record that is no longer there.
  void keep_within(const Memory& memory);
};

/// A reset clears this on a SIM and on a UICC. Each keeps its selections beside it.
struct Session {
  en726::Rights rights;
  Bytes response_data;  // GET RESPONSE fetches this.
  Bytes terminal_profile;
  toolkit::State toolkit;
  std::optional<std::uint32_t> access_domain;  // With it, a script has only these rights.
  bool dialling_checked = false;
  std::string_view tolerated_rule;  // The current command has broken this rule.
};

/// Gives the session that follows a reset.
Session session_after_reset(const Memory& memory);

/// Gives the session of a script that came over the air, which has every right but "never".
Session remote_session();

}  // namespace softcard::telecom
