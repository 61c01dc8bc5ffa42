// What comes over a socket, or from a client of the reader.
#include <sys/socket.h>

#include "card-core/bytes.hpp"
#include "driver/links/vpcd/reader_link.hpp"
#include "driver/links/vpcd/remote_card.hpp"
#include "driver/rack/remote_function.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/card_link.hpp"
#include "ifd-handler/pin_entry.hpp"
#include "softcard/cards.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace softcard::fuzz {

namespace {

/// Our end of a connection whose peer has sent this, and sends no more. Each read gives one piece,
/// as if the peer had waited for its turn.
std::pair<Descriptor, Descriptor> connection_with(ByteView input) {
  std::array<int, 2> ends{};
  require(::socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends.data()) == 0,
          "there are sockets");
  Descriptor peer(ends[1]);
  for (ByteView rest = input; rest.size() >= 2;) {
    const ByteView piece = rest.subspan(1, std::min<std::size_t>(rest[0] + 1, rest.size() - 1));
    send_all(peer, piece);
    rest = rest.subspan(piece.size() + 1);
  }
  ::shutdown(peer.get(), SHUT_WR);
  return {Descriptor(ends[0]), std::move(peer)};
}

void send_and_end(const Descriptor& socket, ByteView input) {
  send_all(socket, input);
  ::shutdown(socket.get(), SHUT_WR);
}

}  // namespace

void wire(ByteView input) {
  std::pair ends = connection_with(input);
  ifd::CardLink link(std::move(ends.first), std::chrono::milliseconds(1));
  try {
    while (link.greeted())
      require(link.exchange(wire::Kind::command, Bytes(5)).size() <= wire::max_payload,
              "an answer is within the limit");
  } catch (const ifd::LinkFailure&) {
    // Every input ends so.
  }
}

void served_answers(ByteView input) {
  std::array<int, 2> ends{};
  require(::socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends.data()) == 0,
          "there are sockets");
  RemoteFunction function(Descriptor{ends[0]}, Bytes(5), std::chrono::seconds(10));
  const Descriptor peer(ends[1]);
  send_and_end(peer, input);
  const Interruption never;
  const std::size_t lines = std::ranges::count(input, '\n');
  for (std::size_t i = 0; i < std::min<std::size_t>(lines, 4); ++i) {
    const std::optional<Bytes> answer = surely([&] { return function.ask(Bytes(4), never); });
    require(answer && answer->size() >= 2, "an answer has a status word");
  }
}

void pin_pad(ByteView input) {
  for (const auto& entry : {ifd::PinEntry::to_verify(input), ifd::PinEntry::to_modify(input)}) {
    for (std::string pin; entry && pin.size() <= wire::max_digits; pin += '7') {
      const auto command = entry->takes(pin) ? entry->command({pin, pin, pin}) : std::nullopt;
      require(!command || command->size() == 5U + command->at(4),
              "a command has the length that it says");
    }
  }
}

// Over sockets in a folder of our own: no input chooses where to listen or whom to call.
void vpcd(ByteView input) {
  using vpcd::Endpoint;
  static const std::shared_ptr<Card> sim = surely([] { return make_card("gsm-sim"); });
  static const test::TempFolder folder;
  static const SocketAddress address{folder / "vpcd"};
  static Endpoint listening(address, Endpoint::Role::listen);
  if (starts_with(input, to_bytes("vpcd:")))
    vpcd::endpoint_for("vpcd-connect:" + to_text(input.subspan(5)))->text();

  {
    vpcd::ReaderLink link(Endpoint(address, Endpoint::Role::connect), "the card", 0);
    link.attach(sim, [](const std::string& reason) { require(false, reason.c_str()); });
    const Descriptor reader = listening.await_peer(Deadline::max());
    set_mode(reader, SocketMode::blocking);
    send_and_end(reader, input);
    while (vpcd::receive(reader, Deadline::max())) {
    }
  }

  std::error_code error;
  const Descriptor peer = connect_to(address, error);
  send_and_end(peer, input);
  const std::unique_ptr<vpcd::RemoteCard> card = vpcd::await_card(listening, {});
  // A peer that does not read would cost the card's whole time limit.
  for (card->reset(); !card->transmit(Bytes(4)).empty();) vpcd::receive(peer, Clock::now());
}

}  // namespace softcard::fuzz
