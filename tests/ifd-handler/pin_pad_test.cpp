#include <reader.h>

#include <future>

#include "card-core/bytes.hpp"
#include "softcard/reader.hpp"
#include "tests/support/fake_card.hpp"
#include "tests/support/mac.hpp"
#include "tests/support/own_rack.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/waiting.hpp"

namespace softcard::test {
namespace {

/// Sends the structure to the code that the reader lists for the feature.
std::string use_feature(const Client& client, std::uint8_t feature, const std::string& structure) {
  const Bytes list = from_hex(client.control(CM_IOCTL_GET_FEATURE_REQUEST));
  for (ByteView rest = list; rest.size() >= 6; rest = rest.subspan(6)) {
    if (rest[0] == feature) return client.control(to_number(rest.subspan(2, 4)), structure);
  }
  return "not offered";
}

std::string with_size(const std::string& apdu) {
  return fmt::format("{:02X}000000{}", from_hex(apdu).size(), apdu);
}

/// `form` is bmFormatString, bmPINBlockString and bmPINLengthFormat. PINs have 4 to 8 digits.
std::string verify_structure(const std::string& form, const std::string& apdu) {
  return "0000" + form + "0804 02 01 0904 00 000000" + with_size(apdu);
}

std::string modify_structure(const std::string& form, const std::string& offsets,
                             const std::string& apdu) {
  return "0000" + form + offsets + "0804 03 02 03 0904 000102 000000" + with_size(apdu);
}

const std::string sim_verify = verify_structure("820800", "A020000108FFFFFFFFFFFFFFFF");

class PinPad : public testing::Test {
 protected:
  PinPad() { EXPECT_EQ(client.connect(0), SCARD_S_SUCCESS); }

  /// The command that reached the card.
  std::string sent(std::uint8_t feature, const std::string& structure,
                   std::initializer_list<const char*> entries) {
    for (const char* entry : entries) card.type(entry);
    use_feature(client, feature, structure);
    return card.trace(true).back().command;
  }

  NeedsReader needs_reader;
  Reader reader{Reader::Options{.pinpad = true}};
  RunningCard card = reader.insert("gsm-sim", {{"pin1_enabled", "true"}});
  Client client;
};

// The blocks are those of GSM 11.11 9.3, and of ISO 9564 format 2.
TEST_F(PinPad, BuildsEachKindOfBlock) {
  const std::uint8_t verify = FEATURE_VERIFY_PIN_DIRECT;
  EXPECT_EQ(sent(verify, sim_verify, {"1234"}), "A02000010831323334FFFFFFFF");
  EXPECT_EQ(sent(verify, verify_structure("020000", "0020000100"), {"12345"}),
            "00200001053132333435");
  EXPECT_EQ(sent(verify, verify_structure("894704", "002000010820FFFFFFFFFFFFFF"), {"12345"}),
            "00200001082512345FFFFFFFFF");
  EXPECT_EQ(sent(verify, verify_structure("850400", "002000010400000000"), {"12345"}),
            "002000010400012345");
  const std::uint8_t modify = FEATURE_MODIFY_PIN_DIRECT;
  EXPECT_EQ(sent(modify, modify_structure("820800", "0008", "A024000110" + std::string(32, 'F')),
                 {"1234", "56789", "56789"}),
            "A02400011031323334FFFFFFFF3536373839FFFFFF");
  EXPECT_EQ(sent(modify, modify_structure("020000", "0000", "00240001"), {"1234", "5678", "5678"}),
            "00240001083132333435363738");
}

TEST_F(PinPad, GivesItsOwnStatusWordsAndCostsNoTry) {
  for (const auto& [entry, status] :
       {std::pair{"timeout", "6400"}, {"cancel", "6401"}, {"123", "6403"}}) {
    card.type(entry);
    EXPECT_EQ(use_feature(client, FEATURE_VERIFY_PIN_DIRECT, sim_verify), status);
  }
  for (const char* entry : {"1234", "5678", "5679"}) card.type(entry);
  EXPECT_EQ(use_feature(client, FEATURE_MODIFY_PIN_DIRECT,
                        modify_structure("020000", "0000", "A0240001")),
            "6402");
  EXPECT_EQ(use_feature(client, FEATURE_VERIFY_PIN_DIRECT, "01" + sim_verify.substr(2)), "6400");
  for (const std::string& broken :
       {sim_verify + "00", sim_verify.substr(0, 10), verify_structure("820800", "A0D6000000")})
    EXPECT_EQ(use_feature(client, FEATURE_VERIFY_PIN_DIRECT, broken), "6B80");
  EXPECT_EQ(card.trace().back().name, "RESET");
}

TEST(PinPadReader, ThatWaitsHoldsUpNeitherAnotherSlotNorItsOwnEjection) {
  OwnRack own({.pinpad = true});
  const Rack::BayPointer bay = own.insert(0, {{"pin1_enabled", "true"}});
  own.insert(1);
  Client client;
  Client other;
  ASSERT_EQ(client.connect(0), SCARD_S_SUCCESS);
  ASSERT_EQ(other.connect(1), SCARD_S_SUCCESS);
  const auto ask_for_the_pin = [&] {
    auto answer = std::async(std::launch::async, [&] {
      return use_feature(client, FEATURE_VERIFY_PIN_DIRECT, sim_verify);
    });
    await_that([&] { return bay->keypad()->question().has_value(); });
    return answer;
  };

  std::future<std::string> waiting = ask_for_the_pin();
  EXPECT_EQ(other.transmit("A0A40000023F00"), "9F17");
  Rack::type(bay, {"1234"});
  EXPECT_EQ(waiting.get(), "9000");
  waiting = ask_for_the_pin();
  own.rack.eject(bay);
  EXPECT_THAT(waiting.get(),
              testing::AnyOf(error_text(SCARD_E_NOT_TRANSACTED), error_text(SCARD_W_REMOVED_CARD)));
}

TEST(PinPadReader, ServesACardOfWireVersionOneWithoutThePad) {
  Pcscd pcscd({.pinpad = true});
  pcscd.start();
  const auto card = insert_echo(pcscd.reader(), 0);
  Client client;
  client.await(0, SCARD_STATE_PRESENT);
  ASSERT_EQ(client.connect(0), SCARD_S_SUCCESS);
  EXPECT_EQ(use_feature(client, FEATURE_VERIFY_PIN_DIRECT, ""), "not offered");
  EXPECT_EQ(client.transmit("00200001"), "002000019000");
}

}  // namespace

}  // namespace softcard::test
