// Section numbers in this folder are those of ETSI TS 102 221, unless they say otherwise.
#pragma once

#include "profiles/applications/card/router.hpp"
#include "profiles/telecom/card/call.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/status.hpp"

namespace softcard::uicc {

using telecom::Call;

inline constexpr std::size_t standard_channels = 4;
inline constexpr std::size_t most_channels = applications::max_channels;

/// The current tag pointer, and how far its object has got (11.3.0).
struct Transfer {
  Bytes tag;
  bool writes = false;
  Bytes object;          // While it is written, this is as much as has come.
  std::size_t size = 0;  // This counts the whole object.
  std::size_t block_start = 0;
  std::size_t block_end = 0;

  bool is_complete() const { return block_end == size; }
};

struct Channel {
  telecom::Selection selection;
  std::optional<Path> application;
  bool application_came_by_id = false;
  std::optional<Transfer> transfer;

  /// While this has an application selected, the channel has no ADF, and is at the MF.
  applications::Channel routing;
};

/// Class A0 works on the basic channel, and both classes share the rights.
struct Session {
  telecom::Session common;
  std::array<std::optional<Channel>, most_channels> channels{Channel()};
  bool terminal_has_extended_channels = false;
  std::vector<Path> applications_used;  // The latest is last.

  /// Only a script that came over the air has this.
  std::optional<telecom::RemoteAccess> remote;

  /// These rights end with the application, as that of PIN2 does.
  en726::Rights local_rights;

  std::uint8_t last_class =
      telecom::gsm_class;                 // Response data belongs to a command of this class.
  StatusWord status_after_data = sw::ok;  // GET RESPONSE ends that data with this.
};

/// A UICC's handlers get this beside the call: the whole session, and the command's channel in it.
struct Context {
  Session& session;
  Channel& channel;

  std::vector<const Channel*> other_channels() const;

  /// Ends the session of the application that was active, if no other channel has one.
  void change_application(std::optional<Path> next) const;
};

/// Gives the application that is active on the command's channel.
std::optional<Path> active_application(const Call& call, const Context& context);

/// Gives the active application if the current directory lies in it.
std::optional<Path> current_application(const Call& call, const Context& context);

}  // namespace softcard::uicc
