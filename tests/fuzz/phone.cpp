// What reaches a SIM in a phone: AT commands from its user, and packets from the network.
#include <deque>

#include "card-core/bytes.hpp"
#include "card-core/text/unicode.hpp"
#include "driver/links/modem/interpreter.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/telecom/card/ota/packet.hpp"
#include "profiles/telecom/host/ota/delivery.hpp"
#include "tests/fuzz/subject.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace softcard::fuzz {
namespace {

/// A SIM and a USIM with a menu. Key set 1 is for 3DES on the first, and for AES on the second.
Subject& card_in_a_phone(std::uint8_t choice) {
  static std::deque<Subject> subjects = [] {
    const std::string example =
        test::read_file(test::source_dir / "examples/descriptions/toolkit.yaml");
    const std::string rest =
        "kic1: 243F6A8885A308D313198A2E03707344, kid1: A4093822299F31D0082EFA98EC4E6C89}\n" +
        example.substr(example.find("toolkit:"));
    std::deque<Subject> all;
    all.emplace_back("template: gsm-sim\nsettings: {" + rest);
    all.emplace_back("template: usim\nsettings: {ota_algorithm: aes, " + rest);
    return all;
  }();
  return subjects[choice % subjects.size()];
}

}  // namespace

// An input is a byte that chooses the card and the network, and then what a client writes to the
// port. Each byte FF in that stands for the next of some events from outside.
void at_commands(ByteView input) {
  enum : std::uint8_t { card_bits = 0x01, with_network = 0x02, with_3g_book = 0x04, event = 0xFF };
  static Subject with_book(
      "template: usim-operator\nfiles: {7F10/6F3A: {records: 4}, "
      "7F10/5F3A/4F3B: {records: 4}}\nphonebook: [{name: A, number: 1, emails: [a@b]}]");
  if (input.empty()) return;
  Subject& subject =
      (input[0] & with_3g_book) != 0 ? with_book : card_in_a_phone(input[0] & card_bits);
  modem::Network network;
  network.admit([&] { return subject.original(); });
  network.answer_ussd("*1#", "1 More");
  network.answer_ussd("*1#/1", "Да");
  modem::Interpreter modem((input[0] & with_network) != 0 ? &network : nullptr);
  modem.set_card(&subject.fresh());

  const std::array<std::function<void()>, 4> events{
      [&] { modem.pass_on({.from = "1", .text = "Hi"}); }, [&] { network.fail_send(42); },
      [&] { network.switch_coverage(false); }, [&] { network.switch_coverage(true); }};
  std::size_t count = 0;
  for (const std::uint8_t byte : input.subspan(1)) {
    if (byte != event || count == 100) {
      modem.feed(to_text({&byte, 1}));
      continue;
    }
    events.at(count++ % events.size())();
    modem.search_again();
  }
  for (const modem::SentMessage& sent : network.outbox())
    require(!sent.to.empty() && is_utf8(sent.text), "a sent message has a recipient and a text");
  modem.notify_change({1});
  modem.hang_up();
  require(modem.feed("AT\r").find("\r\nOK\r\n") != std::string::npos, "the next client is served");
}

// An input is a byte that chooses the card, one that says how to send, and a packet. A fuzzer
// cannot find a checksum, so it may ask for the rest to be sealed: an SPI, the end of a TAR, a
// counter and a script.
void packets(ByteView input) {
  namespace ota = telecom::ota;
  if (input.size() < 8) return;
  Subject& subject = card_in_a_phone(input[0]);
  LocalCard& card = subject.fresh();
  const std::uint8_t cla = telecom::ota::toolkit_class_of(family_of(card.memory()), card.memory());
  const bool is_sealed = (input[1] & 1) != 0;
  if ((input[1] & 2) != 0) card.transmit(make_apdu({cla, 0x10, 0, 0}, Bytes(20, 0xFF)));
  Bytes packet = to_bytes(input.subspan(2));
  if (is_sealed) {
    const ota::KeySet keys = ota::key_set(card.memory(), 1);
    const std::uint8_t indicator = keys.is_aes ? 0x12 : 0x15;
    const ota::Header header{
        {input[2], input[3]}, indicator, indicator, 0xB00000U | word(input[4], input[5])};
    if (!ota::suits(header, keys)) return;
    packet =
        ota::seal_command(header, keys, {.counter = input[6], .data = to_bytes(input.subspan(7))});
  }
  const bool is_envelope = !is_sealed && (input[1] & 4) != 0 && packet.size() <= 0xFF;
  const std::vector<Bytes> envelopes =
      is_envelope ? std::vector<Bytes>{packet} : telecom::ota::envelopes_for(packet);
  try {
    telecom::ota::deliver_packets(family_of(subject.original()), card, subject.original(),
                                  envelopes);
  } catch (const Error&) {
    // The card has not taken the message.
  }
  require(is_sealed || !subject.is_changed(), "a packet without the keys changes nothing");
}

}  // namespace softcard::fuzz
