#include "driver/web/plain_changes.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "profiles/catalog/change.hpp"
#include "profiles/catalog/families.hpp"
#include "tests/support/cards.hpp"
#include "tests/support/described.hpp"

namespace softcard::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

using ToldLines = std::vector<std::string>;

ToldLines told_between(const SharedCard::Snapshot& before, const SharedCard::Snapshot& after) {
  ToldLines lines;
  for (const DifferenceWords& words : web::plain_changes(before, after)) {
    const std::string old = words.before ? *words.before + " -> " : "";
    lines.push_back(words.what + ": " + old + words.after.value_or(""));
  }
  return lines;
}

/// The second description has no template, and changes the card of the first.
ToldLines told_of_change(const std::string& card, const std::string& change) {
  const Memory before = described(card);
  const Memory after = changed(before, {.description = Node::from_yaml(change, "change.yaml")});
  return told_between({.memory = before}, {.memory = after});
}

class PlainChanges : public testing::Test {
 protected:
  void insert(const std::string& yaml) { card_ = powered_card(Nvm(described(yaml))); }

  ToldLines step(std::initializer_list<std::string> commands) {
    const SharedCard::Snapshot before{card_->memory(), card_->session(), {}};
    send(*card_, commands);
    return told_between(before, {card_->memory(), card_->session(), {}});
  }

 private:
  std::unique_ptr<LocalCard> card_;
};

TEST_F(PlainChanges, TellABlankBecomingASubscriberEachThingOnce) {
  EXPECT_THAT(told_of_change("template: gsm-sim-programmable", R"(
settings:
  iccid: 8900101000000000019
  imsi: 001010000000042
  spn: Lab
  ki: 000102030405060708090A0B0C0D0E0F
)"),
              ElementsAre("Operator: Lab", "Card number: 8900 1010 0000 0000 019",
                          "Subscriber identity: IMSI 001010000000042", "New key: Secret key",
                          "Life cycle: blank -> in use"));
}

TEST_F(PlainChanges, SumUpAPhoneBook) {
  std::string book = "phonebook:\n";
  for (int i = 0; i < 12; ++i) book += fmt::format("  - {{name: Room {0}, number: 55{0}}}\n", i);
  EXPECT_THAT(told_of_change("template: usim-operator", book),
              ElementsAre("Phone book: 12 new entries"));
}

TEST_F(PlainChanges, TellAFewContactsSingly) {
  EXPECT_THAT(told_of_change(
                  "template: gsm-sim\nphonebook: [{name: Taxi, number: 1}, {name: Bar, number: 2}]",
                  "phonebook: [{name: Taxi, number: 3}, {name: Café, number: 2}, "
                  "{name: Desk, number: 4}]"),
              ElementsAre("Renamed: Bar -> Café", "Taxi: 1 -> 3", "New entry: Desk"));
}

TEST_F(PlainChanges, TellWhatThePictureLacksAndMaskSecrets) {
  EXPECT_THAT(told_of_change("template: usim", R"(
settings: {ki: 000102030405060708090A0B0C0D0E0F, pin1: 4242, msisdn: "+123"}
preferred_networks: [262-01]
forbidden_networks: [310-410]
)"),
              testing::UnorderedElementsAre("Secret key: set, and never shown",
                                            "PIN: set, and never shown", "Own number: +123",
                                            "Networks: 262-01", "Forbidden networks: 310-410"));
}

TEST_F(PlainChanges, StayFew) {
  const ToldLines lines = told_of_change("template: gsm-sim-programmable", R"(
settings: {imsi: 001010000000042, spn: Lab, msisdn: 1, smsc: 2, pin1: 1111, pin2: 2222, adm1: 3333}
preferred_networks: [262-01]
)");
  ASSERT_EQ(lines.size(), 7U);
  EXPECT_EQ(lines.back(), "And: 3 further changes");
}

TEST_F(PlainChanges, FollowAPinToItsBlockAndBack) {
  insert("template: gsm-sim\nsettings: {pin1_enabled: true}");
  const std::string wrong_pin = "A020000108 30303030FFFFFFFF";
  EXPECT_THAT(step({wrong_pin}), ElementsAre("PIN: 3 tries left -> 2 tries left"));
  EXPECT_THAT(step({wrong_pin, wrong_pin}),
              ElementsAre("PIN: asked for -> blocked", "Life cycle: in use -> blocked"));
  EXPECT_THAT(step({"A02C000010 3030303030303030 31323334FFFFFFFF"}),
              ElementsAre("Unblock code (PUK): 9 tries left"));
  EXPECT_THAT(step({"A02C000010 3132333435363738 31323334FFFFFFFF"}),
              ElementsAre("PIN: blocked -> asked for", "Life cycle: blocked -> in use"));
  EXPECT_THAT(step({"A0A40000027F20"}), IsEmpty());
}

TEST_F(PlainChanges, NameTheBlockOfAGeomem) {
  insert("template: geomem62");
  EXPECT_THAT(step({"EEA40000029F02", "EE2000020835363738FFFFFFFF", "EED60000020102"}),
              ElementsAre("Block 2: empty -> 2 of 4608 bytes", "Life cycle: blank -> in use"));
  EXPECT_THAT(step({"EED60000020304"}), ElementsAre("Written to: Block 2"));
}

TEST_F(PlainChanges, SumUpFilesIfThereIsNothingElse) {
  std::string files = "files:\n  5015: {body: 100}\n";
  for (int i = 1; i <= 8; ++i) files += fmt::format("  5015/440{}: {{size: 8}}\n", i);
  EXPECT_THAT(told_of_change("template: cardos-4.3b", files),
              ElementsAre("Created: 1 folder, 8 files"));
  EXPECT_THAT(told_of_change("template: cardos-4.3b\n" + files,
                             "files: {5015/4401: {update: never}, 5015/4402: {data: 01}}"),
              ElementsAre("Written to: 1 file", "New access rules: 1 file"));
}

TEST_F(PlainChanges, TellATokensPartsAndNoFiles) {
  const std::string serial = "\nsettings: {serial: 010203040506, ";
  const Memory blank = described("template: cardos-4.3b" + serial + "phase: manufacturing}");
  const Memory token = described("template: cardos-token" + serial + "label: Lab, subject: Desk}");
  EXPECT_THAT(told_between({.memory = blank}, {.memory = token}),
              ElementsAre("Name: Lab", "Holder: Desk", "New code: PIN", "New key: Private key",
                          "New certificate: for Desk", "Life cycle: blank -> being set up",
                          "Unblock code (PUK): set, and never shown"));
}

TEST_F(PlainChanges, NameThePinOfACardOsRight) {
  insert("template: cardos-token");
  EXPECT_THAT(step({"0020008108 3132333400000000"}), ElementsAre("Right granted: PIN"));
}

TEST_F(PlainChanges, NameTheCodesOfACardOsCardThatIsNoToken) {
  const auto object = [](const std::string& name, const std::string& data) {
    return fmt::format(
        "files: {{3F00: {{objects: {{{}: {{parameters: 02038703FFFF0004, access: 000102, "
        "data: {}}}}}}}}}",
        name, data);
  };
  const std::string card = "template: cardos-4.3b\n" + object("test 01", "31323334");
  EXPECT_THAT(told_of_change(card, object("test 01", "34333231")),
              ElementsAre("PIN: set, and never shown"));
  EXPECT_THAT(told_of_change(card, object("test 02", "35363738")),
              ElementsAre("Unblock code (PUK): set, and never shown"));
}

TEST_F(PlainChanges, TellAProfilesArrivalOrASwitchInALine) {
  const auto euicc = [](const std::string& profiles) -> SharedCard::Snapshot {
    return {.memory = described(
                "template: euicc\nsettings: {eid: 89001012000022592052285770839020}\nprofiles: [" +
                profiles + "]")};
  };
  const std::string home = "{template: usim, name: Home, settings: {iccid: 8900101000000000019}, ";
  const std::string travel =
      "{template: usim, name: Travel, settings: {iccid: 8900101000000000027, spn: Far}, "
      "phonebook: [{name: Taxi, number: 555}], ";
  const std::string on = "enabled: true},";
  const std::string off = "enabled: false},";
  EXPECT_THAT(told_between(euicc(""), euicc(home + on)),
              ElementsAre("New profile: Home", "In use: Home"));
  EXPECT_THAT(told_between(euicc(home + on), euicc(home + on + travel + off)),
              ElementsAre("New profile: Travel"));
  EXPECT_THAT(told_between(euicc(home + on + travel + off), euicc(home + off + travel + on)),
              ElementsAre("In use: Home -> Travel"));
  EXPECT_THAT(told_between(euicc(home + on), euicc(home + off)),
              ElementsAre("In use: Home -> none"));
  EXPECT_THAT(told_between(euicc(home + off), euicc("")), ElementsAre("Removed profile: Home"));
}

TEST_F(PlainChanges, NameANewApplication) {
  EXPECT_THAT(told_of_change("template: custom", "applications: [{aid: F001020304, name: Purse}]"),
              ElementsAre("New application: Purse"));
}

}  // namespace
}  // namespace softcard::test
