#include "ifd-handler/card_link.hpp"

#include <sys/socket.h>
#include <sys/time.h>

namespace softcard::ifd {
namespace {

/// pcscd serves nobody until each card it starts with is powered, so that gets little time.
constexpr std::chrono::milliseconds power_timeout{2000};

constexpr const char* closed = "the card process closed the connection";
constexpr const char* too_late = "the card process did not answer in time";

bool worth_retrying(ssize_t result) {
  return result < 0 && (errno == EAGAIN || errno == EINTR);
}

}  // namespace

CardLink::CardLink(Descriptor socket, std::chrono::milliseconds command_timeout)
    : socket_(std::move(socket)), command_timeout_(command_timeout) {
  const timeval limit{.tv_sec = command_timeout.count() / 1000,
                      .tv_usec = static_cast<suseconds_t>(command_timeout.count() % 1000 * 1000)};
  if (::setsockopt(socket_.get(), SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit) != 0) {
    throw LinkFailure("cannot put a time limit on the socket");
  }
}

bool CardLink::greeted() {
  while (greeting_seen_ < wire::greeting.size()) {
    std::array<std::uint8_t, wire::greeting.size()> piece{};
    const ssize_t count =
        ::recv(socket_.get(), piece.data(), piece.size() - greeting_seen_, MSG_DONTWAIT);
    if (worth_retrying(count)) return false;
    if (count <= 0) throw LinkFailure(closed);
    for (const std::uint8_t byte : std::span(piece).first(count)) take_greeting_byte(byte);
  }
  return true;
}

void CardLink::take_greeting_byte(std::uint8_t byte) {
  const bool is_last = greeting_seen_ + 1 == wire::greeting.size();
  has_keypad_ = is_last && byte == wire::keypad_version;
  if (byte != wire::greeting[greeting_seen_] && !has_keypad_) {
    throw LinkFailure(greeting_seen_ < wire::magic_size
                          ? "the process on this socket is not a card"
                          : "the card process speaks another version of the protocol");
  }
  ++greeting_seen_;
}

wire::View CardLink::exchange(wire::Kind kind, wire::View payload) {
  const bool is_command = kind == wire::Kind::command;
  const auto timeout = is_command ? command_timeout_ : std::min(command_timeout_, power_timeout);
  const Deadline deadline = Clock::now() + timeout;
  const std::uint16_t sequence = next_sequence_++;
  wire::encode({.kind = kind, .sequence = sequence, .payload = payload}, outbox_);
  send(outbox_, deadline);
  const wire::Message answer = receive(deadline, is_command);
  const bool accepts =
      answer.kind == wire::Kind::accepting_answer && sequence == wire::offering_sequence;
  const bool is_answer = accepts || answer.kind == wire::Kind::answer;
  if (!is_answer || answer.sequence != sequence) {
    throw LinkFailure("the card process sent a message out of turn");
  }
  if (accepts) takes_protocol_ = true;
  return answer.payload;
}

void CardLink::hang_up() {
  ::shutdown(socket_.get(), SHUT_RDWR);
}

void CardLink::send(wire::View frame, Deadline deadline) {
  while (!frame.empty()) {
    const ssize_t count =
        ::send(socket_.get(), frame.data(), frame.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count >= 0) {
      frame = frame.subspan(count);
    } else if (!worth_retrying(count)) {
      throw LinkFailure(closed);
    } else if (!poll_until({socket_.get(), POLLOUT, 0}, deadline)) {
      throw LinkFailure(too_late);
    }
  }
}

// Nearly every answer arrives whole. Leaving the first read's time limit to the socket saves
// those a call to poll().
wire::Message CardLink::receive(Deadline deadline, bool first_read_times_out) {
  bool needs_poll = !first_read_times_out;
  while (true) {
    if (needs_poll && !poll_until(readable(), deadline)) throw LinkFailure(too_late);
    needs_poll = true;
    const std::span<std::uint8_t> space = inbox_.space();
    const ssize_t count = ::recv(socket_.get(), space.data(), space.size(), 0);
    if (worth_retrying(count)) continue;
    if (count <= 0) throw LinkFailure(closed);
    switch (inbox_.received(count)) {
      case wire::Inbox::State::complete: return inbox_.take();
      case wire::Inbox::State::malformed: throw LinkFailure("the card process sent garbage");
      case wire::Inbox::State::incomplete: break;
    }
  }
}

}  // namespace softcard::ifd
