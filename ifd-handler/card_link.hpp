#pragma once

#include <stdexcept>

#include "ifd-handler/wire/deadline.hpp"
#include "ifd-handler/wire/descriptor.hpp"
#include "ifd-handler/wire/platform.hpp"
#include "ifd-handler/wire/wire.hpp"

namespace softcard::ifd {

/// The card process died, hung or broke the protocol. The link is of no further use.
class LinkFailure : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Talks to one card process, and trusts it with nothing.
class CardLink {
 public:
  CardLink(Descriptor socket, std::chrono::milliseconds command_timeout);

  /// Reads as much of the greeting as has arrived, and tells whether it is whole. Throws
  /// LinkFailure.
  bool greeted();

  bool has_keypad() const { return has_keypad_; }

  /// Tells whether the card wants to be told the protocol. Its first answer says so.
  bool takes_protocol() const { return takes_protocol_; }

  /// Sends a request, and gives its answer, which is valid until the next one. Throws LinkFailure.
  wire::View exchange(wire::Kind kind, wire::View payload);

  pollfd readable() const { return {socket_.get(), POLLIN, 0}; }

  /// Unlike readable(), this does not wake a waiting thread for each answer.
  pollfd hung_up() const { return {socket_.get(), platform::hang_up_event, 0}; }

  /// Ends the connection, also for a thread that is still polling it.
  void hang_up();

 private:
  void take_greeting_byte(std::uint8_t byte);
  void send(wire::View frame, Deadline deadline);
  wire::Message receive(Deadline deadline, bool first_read_times_out);

  Descriptor socket_;
  std::chrono::milliseconds command_timeout_;
  std::size_t greeting_seen_ = 0;
  bool has_keypad_ = false;
  bool takes_protocol_ = false;
  std::uint16_t next_sequence_ = wire::offering_sequence;
  wire::Buffer outbox_;
  wire::Inbox inbox_;
};

}  // namespace softcard::ifd
