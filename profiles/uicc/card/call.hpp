// Section numbers in this folder are those of ETSI TS 102 221, unless they say otherwise.
#pragma once

#include "card-core/access_rules.hpp"
#include "profiles/gsm/card/call.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/status.hpp"

namespace softcard::uicc {

inline constexpr std::size_t most_channels = 20;

/// 11.3.0: the current tag pointer, and how far its object has got.
struct Transfer {
  Bytes tag;
  bool writes = false;
  Bytes object;          // While it is written, as much as has come.
  std::size_t size = 0;  // Of the whole object.
  std::size_t block_start = 0;
  std::size_t block_end = 0;

  bool is_complete() const { return block_end == size; }
};

struct Channel {
  gsm::Selection selection;
  std::optional<Path> application;
  bool application_came_by_id = false;
  std::optional<Transfer> transfer;
};

/// Class A0 works on the basic channel, and both classes share the rights.
struct Session {
  gsm::Session sim;
  std::array<std::optional<Channel>, most_channels> channels{Channel()};
  bool terminal_has_extended_channels = false;
  std::vector<Path> applications_used;  // The latest is last.

  std::optional<gsm::RemoteScope> remote;  // Of a script that came over the air.

  std::uint8_t waiting_class = 0xA0;   // Of the command whose answer may be waiting.
  StatusWord waiting_status = sw::ok;  // What follows the end of that answer.
};

/// A command in either class. The SIM's handlers take it too, and so follow the UICC's rules.
struct Call final : gsm::Call {
  Call(const Command& asked, gsm::Chip stored, Session& state, Channel& own)
      : gsm::Call(asked, stored, state.sim, own.selection), card(state), channel(own) {}

  Session& card;
  Channel& channel;

  /// The same call with other parameters, which must outlive it.
  Call as(const Command& other) const { return {other, chip, card, channel}; }

  std::vector<const Channel*> other_channels() const;

  /// The one that is active on this channel.
  const std::optional<Path>& application() const;

  /// Ends the session of the one that was active, if no other channel has it.
  void change_application(std::optional<Path> next) const;

  /// 8.8: whether another channel keeps this one from the file.
  Refusal check_sharing(const Path& path) const;

  /// For the commands of TS 102 222. The first of the conditions that exists decides.
  Refusal check_administration(std::initializer_list<std::optional<Condition>> conditions) const;

  Refusal check_selection(const Path& path) const override;
  void make_current(const Path& path) const override;
  Refusal check_access(gsm::Action action) const override;
  Bytes conditions(const Path& path) const override;
  Refusal check_right(gsm::Administration task, const Path& path) const override;
  Refusal check_size(const File& file, std::size_t size) const override;
  Refusal furnish(File& file, const Path& path, const gsm::Fcp& fcp) const override;
  StatusWord announce_failure(Bytes data) const override;
  gsm::RemoteCard remote_card(gsm::RemoteScope scope) const override;
  std::optional<Bytes> path_for_terminal(const Path& path) const override;
  Response authenticate(ByteView rand) const override;

 private:
  bool meets(const Condition& condition) const;
};

}  // namespace softcard::uicc
