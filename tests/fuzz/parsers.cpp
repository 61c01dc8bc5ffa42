#include <sys/socket.h>

#include <sstream>

#include "card-core/image/image.hpp"
#include "driver/links/vpcd/card_side.hpp"
#include "driver/links/vpcd/remote_card.hpp"
#include "driver/reports/text.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/card_link.hpp"
#include "ifd-handler/pin_entry.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/personalization.hpp"
#include "profiles/catalog/pysim/import.hpp"
#include "softcard/cards.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace softcard::fuzz {
namespace {

/// Our end of a connection whose peer has sent this, and sends no more. Of a sequenced socket each
/// read gives one piece, as if the peer had waited for its turn.
std::pair<Descriptor, Descriptor> connection_with(ByteView input, int type) {
  std::array<int, 2> ends{};
  require(::socketpair(AF_UNIX, type | SOCK_NONBLOCK, 0, ends.data()) == 0, "there are sockets");
  Descriptor peer(ends[1]);
  for (ByteView rest = input; rest.size() >= 2;) {
    const ByteView piece =
        type == SOCK_STREAM ? rest
                            : rest.subspan(1, std::min<std::size_t>(rest[0] + 1, rest.size() - 1));
    send_all(peer, piece);
    rest = rest.subspan(std::min(rest.size(), piece.size() + 1));
  }
  ::shutdown(peer.get(), SHUT_WR);
  return {Descriptor(ends[0]), std::move(peer)};
}

/// Whatever was accepted must be a card that can be shown, exported and talked to.
void use(const Memory& memory) {
  text::card(view_of(memory, Secrets::shown), false);
  export_card(memory, Secrets::shown);
  const std::unique_ptr<Card> card = play(Nvm(memory));
  const Dialect& dialect = family_of(memory).dialect;
  for (const auto& [path, file] : memory.files) {
    card->transmit(make_apdu({dialect.cla, 0xA4, 0, dialect.select_p2}, from_number(path.id(), 2)));
    card->transmit(Bytes{dialect.cla, 0xB0, 0, 0, 1});
    card->transmit(Bytes{dialect.cla, 0xB2, 1, 4, low_byte(file.record_length)});
  }
}

}  // namespace

std::filesystem::path as_file(ByteView input) {
  static const test::TempFolder folder;
  std::filesystem::remove(folder / "input");
  test::write_file(folder / "input", to_text(input));
  return folder / "input";
}

void wire(ByteView input) {
  std::pair ends = connection_with(input, SOCK_SEQPACKET);
  ifd::CardLink link(std::move(ends.first), std::chrono::milliseconds(1));
  try {
    while (link.greeted())
      require(link.exchange(wire::Kind::command, Bytes(5)).size() <= wire::max_payload,
              "an answer is within the limit");
  } catch (const ifd::LinkFailure&) {
    // Every input ends so.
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

void vpcd(ByteView input) {
  static const std::unique_ptr<Card> sim = make_card("gsm-sim");
  static const Interruption never;
  if (starts_with(input, to_bytes("vpcd:"))) vpcd::parse_address(to_text(input.subspan(5)));
  const auto to_reader = connection_with(input, SOCK_STREAM);
  vpcd::converse(to_reader.first, *sim, never);
  auto [socket, peer] = connection_with(input, SOCK_STREAM);
  vpcd::RemoteCard card(std::move(socket));
  for (card.reset(); !card.transmit(Bytes(4)).empty();) {
  }
}

// Checksums stop nearly every changed file, so other inputs are taken as the entries inside one:
// lines of a name, and a value in hex, on top of a template's.
void image(ByteView input) {
  if (starts_with(input, to_bytes("SQLite"))) return use(read_image(as_file(input)));
  std::istringstream lines(to_text(input));
  std::string name;
  lines >> name;
  static std::map<std::string, Entries> fresh;
  if (!fresh.contains(name)) fresh.emplace(name, to_entries(Template::named(name).build({})));
  Entries entries = fresh.at(name);
  for (std::string value; lines >> name >> value;) entries[name] = from_hex(value);
  use(from_entries(entries));
}

void description(ByteView input) {
  const Template source = Template::open(as_file(input));
  use(source.build({}));
  personalization_for(source, {}, input.size() % 2 == 0 ? Scheme::logical : Scheme::physical);
}

void import(ByteView input) {
  LineReader lines(as_file(input));
  use(pysim::import_card(lines, {}).memory);
}

}  // namespace softcard::fuzz
