#pragma once

#include <functional>

#include "card-core/crypto/primitives.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/model/edition.hpp"
#include "profiles/cardos/card/security/security_status.hpp"

namespace softcard::cardos {

/// What only the very next command on a channel can carry on.
struct Unfinished {
  std::uint16_t chain_operation = 0;  // P1 and P2 of a PSO chain.
  std::optional<crypto::Sha1> chain;
  Bytes block;  // The start of one that comes in a chain.
  std::optional<std::uint8_t> directory_offset;
};

struct Channel {
  SecurityStatus security;
  std::optional<FileId> ef;
  std::size_t record = 0;  // 0 while there is no current record.
  Bytes challenge;
  Bytes external_random;
  Bytes hash;
  std::optional<Address> changed_component;
  Unfinished unfinished;

  /// Lets go of a file or a record that is no longer there.
  void keep_within(const Memory& memory);
};

/// What a reset clears.
struct Session {
  std::map<std::uint8_t, Channel> channels{{0, {}}};
  bool administration_until_reset = false;
};

Phase current_phase(const Memory& memory, const Session& session);

/// What step 2 finds out for the steps after it.
struct Protection {
  Right right = always;
  SmKeys command;
  SmKeys response;
};

/// One command on its way through the six steps of 2.2.1.
struct Call {
  Command command;  // Once step 3 is done, as it would have been without secure messaging.
  Memory& memory;
  Session& session;
  Channel& channel;
  std::function<bool()> commit_so_far;
  Unfinished carried_on;

  Protection protection;
  std::optional<Found> target_object;  // Of a command that works on one.
  Bytes unwrapped;                     // Keeps the plain data of a secured command alive.

  std::uint8_t channel_number() const { return command.cla & 0x03; }
  bool chained() const { return (command.cla & 0x10) != 0; }
  bool has(Feature feature) const { return cardos::has(memory, feature); }
  Phase phase() const { return current_phase(memory, session); }

  const Path& df_path() const { return channel.security.directory(); }
  const File& df() const { return memory.file(df_path()); }

  /// The current EF or, without one, the current DF.
  Path file_path() const { return channel.ef ? df_path().child(*channel.ef) : df_path(); }
  const File& file() const { return memory.file(file_path()); }
  File& edit_file() const { return memory.files.edit(file_path()); }

  Found& target();

  /// Step 4, for one right.
  Refusal require(Right right) const;
  Refusal require_in_mf(ac::Position position) const;

  /// Where the search starts for an object that the target object refers to (2.3.2).
  const Path& search_start() const;

  /// Changes the DF context if need be (3.33).
  void make_current(const Path& path) const;

  /// After files were deleted: moves each channel up to a DF that is still there.
  void leave_deleted_files() const;
};

/// Whether the file is neither damaged, terminated nor deactivated.
Refusal check_state(const Memory& memory, const Path& path);

}  // namespace softcard::cardos
