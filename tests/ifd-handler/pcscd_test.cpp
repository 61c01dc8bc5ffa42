// The reader as a PC/SC client sees it, through Debian's pcscd.
#include "tests/support/pcscd.hpp"

#include <reader.h>
#include <sys/wait.h>

#include <future>

#include "card-core/bytes.hpp"
#include "tests/support/fake_card.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using namespace std::chrono_literals;
using testing::AnyOf;

TEST(Reader, OpensWithFourEmptySlots) {
  Pcscd pcscd;
  pcscd.start();
  Client client;
  EXPECT_THAT(client.readers(), testing::ElementsAre("softcard 00 00", "softcard 00 01",
                                                     "softcard 00 02", "softcard 00 03"));
  for (unsigned slot = 0; slot < 4; ++slot) EXPECT_EQ(client.connect(slot), SCARD_E_NO_SMARTCARD);
}

TEST(Reader, HasUpToSixteenSlotsThatDoNotMixUpCards) {
  Pcscd pcscd({.slots = 16});
  pcscd.start();
  Client client;
  std::vector<std::unique_ptr<SlotServer>> cards;
  for (std::uint8_t slot = 0; slot < 16; ++slot)
    cards.push_back(insert_echo(pcscd.reader(), slot, t0_atr, "90" + byte_to_hex(slot)));
  for (std::uint8_t slot = 0; slot < 16; ++slot) {
    client.await(slot, SCARD_STATE_PRESENT);
    client.connect(slot);
    EXPECT_EQ(client.transmit("00000000"), "0000000090" + byte_to_hex(slot));
  }
}

TEST(Reader, UsesTheProtocolThatTheAtrOffers) {
  Pcscd pcscd;
  const std::array cards{
      insert_echo(pcscd.reader(), 0, t0_atr), insert_echo(pcscd.reader(), 1, t1_atr),
      insert_echo(pcscd.reader(), 2, dual_atr), insert_echo(pcscd.reader(), 3, dual_atr)};
  pcscd.start();
  Client client;
  EXPECT_EQ(client.connect(0, SCARD_PROTOCOL_T1), SCARD_E_PROTO_MISMATCH);
  EXPECT_EQ(client.connect(1, SCARD_PROTOCOL_T0), SCARD_E_PROTO_MISMATCH);
  const std::array<DWORD, 4> offered{3, 3, 3, SCARD_PROTOCOL_T0};
  const std::array<DWORD, 4> chosen{SCARD_PROTOCOL_T0, SCARD_PROTOCOL_T1, SCARD_PROTOCOL_T1,
                                    SCARD_PROTOCOL_T0};
  for (unsigned slot = 0; slot < 4; ++slot) {
    ASSERT_EQ(client.connect(slot, offered[slot]), SCARD_S_SUCCESS);
    EXPECT_EQ(client.protocol(), chosen[slot]);
    EXPECT_EQ(client.transmit("00A40000"), "00A400009000");
  }
}

TEST(Reader, CarriesShortAndExtendedApdusUnchanged) {
  Pcscd pcscd;
  const auto card = insert_echo(pcscd.reader(), 0, t1_atr);
  pcscd.start();
  Client client;
  client.connect(0);
  for (const std::size_t size : {4, 5, 261, 503, 504, 505, 4096, 65536, 65544, 5}) {
    Bytes command(size);
    for (std::size_t i = 0; i < size; ++i) command[i] = low_byte(i * 7 + i / 256);
    EXPECT_TRUE(client.transmit(to_hex(command)) == to_hex(command).substr(0, 2 * 65536) + "9000")
        << size;
  }
}

TEST(Reader, PassesOnWarmResetsAndPowerCycles) {
  Pcscd pcscd;
  const auto log = std::make_shared<EchoCard::Log>();
  const SlotServer card(claim_slot(pcscd.reader(), 0),
                        std::make_unique<EchoCard>(t0_atr, "9000", log));
  pcscd.start();
  Client client;
  client.connect(0);
  EXPECT_EQ(client.reconnect(SCARD_RESET_CARD), SCARD_S_SUCCESS);
  client.transmit("00000000");
  EXPECT_EQ(client.reconnect(SCARD_UNPOWER_CARD), SCARD_S_SUCCESS);
  client.transmit("00000000");
  const std::lock_guard lock(log->mutex);
  EXPECT_THAT(log->events, testing::EndsWith("RRCORC"));
}

TEST(Reader, HasAttributesAndThePart10Property) {
  Pcscd pcscd;
  const auto card = insert_echo(pcscd.reader(), 1);
  pcscd.start();
  Client client;
  client.connect(1);
  EXPECT_EQ(client.attribute(SCARD_ATTR_ATR_STRING), t0_atr);
  EXPECT_EQ(client.attribute(SCARD_ATTR_VENDOR_NAME), to_hex(to_bytes("softcard")) + "00");
  EXPECT_EQ(client.attribute(SCARD_ATTR_VENDOR_IFD_SERIAL_NO), to_hex(to_bytes("slot1")) + "00");
  EXPECT_EQ(client.attribute(SCARD_ATTR_VENDOR_IFD_VERSION).size(), 8);
  EXPECT_EQ(client.attribute(SCARD_ATTR_ICC_PRESENCE), "02");
  for (const DWORD name : {SCARD_ATTR_DEVICE_FRIENDLY_NAME, SCARD_ATTR_DEVICE_SYSTEM_NAME})
    EXPECT_EQ(client.attribute(name), to_hex(to_bytes("softcard 00 01")) + "00");
  EXPECT_EQ(client.attribute(SCARD_ATTR_MAX_CLK), error_text(SCARD_E_UNSUPPORTED_FEATURE));

  const std::string features = client.control(CM_IOCTL_GET_FEATURE_REQUEST);
  ASSERT_THAT(features, testing::StartsWith("1204"));
  EXPECT_EQ(client.control(to_number(from_hex(features.substr(4)))), "0A0400000100");
  EXPECT_EQ(client.control(SCARD_CTL_CODE(1)), error_text(SCARD_E_UNSUPPORTED_FEATURE));

  ASSERT_EQ(client.connect(0, 0, SCARD_SHARE_DIRECT), SCARD_S_SUCCESS);
  EXPECT_EQ(client.attribute(SCARD_ATTR_ICC_PRESENCE), "00");
}

TEST(Reader, SeesEveryFastSwapAndKeepsOldHandlesFromTheNewCard) {
  Pcscd pcscd;
  auto card = insert_echo(pcscd.reader(), 0);
  pcscd.start();
  Client client;
  for (std::uint8_t swap = 1; swap <= 100; ++swap) {
    ASSERT_EQ(client.connect(0), SCARD_S_SUCCESS);
    ASSERT_EQ(client.transmit("00000000"), "0000000090" + byte_to_hex(swap - 1));
    card.reset();
    card = insert_echo(pcscd.reader(), 0, t0_atr, "90" + byte_to_hex(swap));
    ASSERT_THAT(client.transmit("00000000"),
                AnyOf(error_text(SCARD_W_REMOVED_CARD), error_text(SCARD_E_NOT_TRANSACTED),
                      error_text(SCARD_E_NO_SMARTCARD), error_text(SCARD_E_PROTO_MISMATCH)));
    ASSERT_EQ(client.await(0, SCARD_STATE_PRESENT, 2 * swap) >> 16, 2 * swap);
    ASSERT_EQ(client.transmit("00000000"), error_text(SCARD_W_REMOVED_CARD));
  }
}

TEST(Reader, AMuteCardStaysInItsSlot) {
  Pcscd pcscd;
  const auto no_atr = insert_echo(pcscd.reader(), 0, "");
  const auto no_answer = insert_echo(pcscd.reader(), 1, t0_atr, "");
  pcscd.start();
  Client client;
  EXPECT_TRUE(client.state(0) & SCARD_STATE_MUTE);
  EXPECT_EQ(client.connect(0), SCARD_W_UNPOWERED_CARD);
  client.connect(1);
  EXPECT_EQ(client.transmit("00000000"), error_text(SCARD_E_NOT_TRANSACTED));
  EXPECT_EQ(client.reconnect(SCARD_RESET_CARD), SCARD_S_SUCCESS);
}

TEST(Reader, CardsStayInsertedHoweverPcscdEnds) {
  Pcscd pcscd;
  const auto card = insert_echo(pcscd.reader(), 2);
  for (const int signal : {SIGKILL, SIGTERM, SIGINT, SIGKILL}) {
    pcscd.start();
    {
      Client first;
      ASSERT_EQ(first.connect(2), SCARD_S_SUCCESS) << "the very first client must see the card";
      EXPECT_EQ(first.transmit("00000000"), "000000009000");
    }
    EXPECT_EQ(WIFEXITED(pcscd.stop(signal)), signal != SIGKILL) << pcscd.log();
  }
}

TEST(Reader, AHungCardHoldsUpNoOtherSlot) {
  Pcscd pcscd({.timeout = 10min});
  std::promise<void> hung;
  auto peer = std::make_unique<RawPeer>(pcscd.reader(), 0, [&](const RawPeer::Line& line) {
    line.behave_until_command();
    hung.set_value();
  });
  const auto neighbour = insert_echo(pcscd.reader(), 1);
  pcscd.start();
  auto stuck = std::async(std::launch::async, [] {
    Client client;
    client.connect(0);
    return client.transmit("00000000");
  });
  hung.get_future().wait();
  Client client;
  client.connect(1);
  EXPECT_EQ(client.transmit("00000000"), "000000009000");
  peer.reset();
  EXPECT_EQ(stuck.get(), error_text(SCARD_E_NOT_TRANSACTED));
}

TEST(Reader, PcscdStartsDespitePeersThatHangOrSendNoAtr) {
  Pcscd pcscd({.timeout = 2s});
  const RawPeer silent(pcscd.reader(), 0, [](const RawPeer::Line&) {});
  const RawPeer greets_only(pcscd.reader(), 1, [](const RawPeer::Line& line) { line.greet(); });
  const RawPeer long_atr(pcscd.reader(), 2, [](const RawPeer::Line& line) {
    line.greet();
    line.answer(line.read(), "3B" + std::string(2 * 200, '0'));
  });
  const auto sound = insert_echo(pcscd.reader(), 3);
  pcscd.start();
  Client client;
  EXPECT_EQ(client.connect(3), SCARD_S_SUCCESS);
  for (unsigned slot = 0; slot < 3; ++slot) client.await(slot, SCARD_STATE_EMPTY);
}

struct Misdeed {
  const char* name;
  void (*commit)(const RawPeer::Line&, const std::string& request);
};

class FaultyCard : public testing::TestWithParam<Misdeed> {};

TEST_P(FaultyCard, CostsOnlyItsOwnSlotACleanError) {
  Pcscd pcscd({.timeout = 3s});
  auto peer = std::make_unique<RawPeer>(pcscd.reader(), 0, [](const RawPeer::Line& line) {
    const std::string request = line.behave_until_command();
    if (!request.empty()) GetParam().commit(line, request);
  });
  const auto neighbour = insert_echo(pcscd.reader(), 1);
  pcscd.start();
  Client victim;
  Client bystander;
  ASSERT_EQ(victim.connect(0), SCARD_S_SUCCESS);
  ASSERT_EQ(bystander.connect(1), SCARD_S_SUCCESS);

  EXPECT_EQ(victim.transmit("00000000"), error_text(SCARD_E_NOT_TRANSACTED));
  victim.await(0, SCARD_STATE_EMPTY);
  EXPECT_EQ(victim.transmit("00000000"), error_text(SCARD_W_REMOVED_CARD));
  EXPECT_EQ(bystander.transmit("00000000"), "000000009000");

  peer.reset();
  const auto successor = insert_echo(pcscd.reader(), 0);
  victim.await(0, SCARD_STATE_PRESENT);
  victim.connect(0);
  EXPECT_EQ(victim.transmit("00000000"), "000000009000");
}

const Misdeed misdeeds[] = {
    {"Dies", [](auto& line, auto&) { line.close(); }},
    {"DiesMidAnswer", [](auto& line, auto&) { line.write("00000010 0080"), line.close(); }},
    {"Hangs", [](auto&, auto&) {}},
    {"HangsMidAnswer",
     [](auto& line, auto& request) { line.write("00000010 0080" + request.substr(12, 4) + "90"); }},
    {"AnnouncesFourGigabytes", [](auto& line, auto&) { line.write("FFFFFFFF 0080 0002"); }},
    {"SendsNoStatusWord", [](auto& line, auto& request) { line.answer(request, "90"); }},
    {"AnswersOutOfTurn", [](auto& line, auto&) { line.write("00000002 0080 7777 9000"); }},
    {"SendsARequest", [](auto& line, auto& request) { line.write(request); }},
    {"SendsTooMuch",
     [](auto& line, auto& request) {
       line.write("00000002 0080" + request.substr(12, 4) + "9000 55");
     }},
};

INSTANTIATE_TEST_SUITE_P(Reader, FaultyCard, testing::ValuesIn(misdeeds),
                         [](const auto& item) { return item.param.name; });

}  // namespace
}  // namespace softcard::test
