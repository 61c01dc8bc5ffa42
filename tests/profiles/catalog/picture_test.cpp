#include "profiles/catalog/picture.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "profiles/catalog/families.hpp"
#include "tests/support/cards.hpp"
#include "tests/support/described.hpp"

namespace softcard::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

Picture pictured(const std::string& yaml) {
  return picture_of(described(yaml));
}

Picture pictured_after(const std::string& yaml, std::initializer_list<std::string> commands) {
  const std::unique_ptr<LocalCard> card = powered_card(Nvm(described(yaml)));
  send(*card, commands);
  return picture_of(card->memory());
}

/// Gives each item as "label; detail (tries) [filled] state".
std::vector<std::string> shown_under(const Picture& picture, const std::string& title) {
  constexpr std::array states{"", " on", " off", " alert"};
  std::vector<std::string> lines;
  for (const Picture::Group& group : picture.groups) {
    if (group.title != title) continue;
    for (const Picture::Item& item : group.items) {
      std::string line = item.label;
      for (const std::string& detail : item.details) line += "; " + detail;
      if (item.tries) line += fmt::format(" ({}/{})", item.tries->part, item.tries->whole);
      if (item.filled) line += fmt::format(" [{}/{}]", item.filled->part, item.filled->whole);
      lines.push_back(line + states.at(static_cast<std::size_t>(item.state)));
    }
  }
  return lines;
}

TEST(Picture, OfEachTemplateIsWholeEvenWithoutItsFiles) {
  for (const std::string_view name : Template::names()) {
    SCOPED_TRACE(name);
    Memory memory = Template::named(name).build({});
    for (const bool has_files : {true, false}) {
      if (!has_files) {
        for (const Memory::FileEntry* child : memory.children(Path()))
          memory.erase_tree(Path(child->first));
      }
      const Picture picture = picture_of(memory);
      EXPECT_NE(picture.kind, "");
      EXPECT_EQ(std::ranges::count(picture.stages, picture.stage), picture.stages.empty() ? 0 : 1);
      for (const Picture::Group& group : picture.groups) EXPECT_FALSE(group.items.empty());
      EXPECT_TRUE(has_files || picture.identity.empty());
    }
  }
}

TEST(Picture, OfABlankSimHasOnlyItsPin) {
  const Picture blank = pictured("template: gsm-sim-programmable");
  EXPECT_EQ(blank.holder + blank.number + blank.identity, "");
  EXPECT_FALSE(blank.is_issued);
  EXPECT_EQ(blank.stage, "blank");
  EXPECT_EQ(blank.groups.size(), 1U);
  EXPECT_THAT(shown_under(blank, "Protection"), ElementsAre("PIN; switched off (3/3) off"));
}

TEST(Picture, OfAUsimHasItsSubscriberAndTheWholePhoneBook) {
  const Picture usim = pictured(R"(
template: usim-operator
settings: {iccid: 8900101000000000019, imsi: 001010000000042, spn: Lab, pin1_enabled: true}
phonebook:
  - name: Reception
    number: "+12025550101"
    numbers: ["+12025550102", {number: "+12025550103", label: Fax}]
    emails: [desk@example.org]
    nickname: Desk
    groups: [Hotel]
  - {record: 251, name: Такси, number: "5550104"}
sms: [{from: "+123", text: Hello}]
)");
  EXPECT_THAT(
      (std::array{usim.kind, usim.holder, usim.number, usim.identity, usim.stage}),
      ElementsAre("USIM", "Lab", "8900 1010 0000 0000 019", "IMSI 001010000000042", "in use"));
  EXPECT_TRUE(usim.is_issued);
  EXPECT_THAT(shown_under(usim, "Protection"),
              ElementsAre("PIN; asked for (3/3)", "Secret key; never leaves the card"));
  EXPECT_THAT(shown_under(usim, "Phone book"),
              ElementsAre("Reception; +12025550101; +12025550102; Fax: +12025550103; "
                          "desk@example.org; Nickname: Desk; Group: Hotel",
                          "Такси; 5550104"));
  EXPECT_THAT(shown_under(usim, "Messages"), ElementsAre("From +123; Hello"));
  EXPECT_THAT(shown_under(usim, "Applications"), testing::IsEmpty());
}

TEST(Picture, OfAPhase1SimHasItsContacts) {
  const Picture sim = pictured("template: gsm-sim-phase1\nphonebook: [{name: Taxi, number: 555}]");
  EXPECT_EQ(sim.kind, "SIM");
  EXPECT_THAT(shown_under(sim, "Phone book"), ElementsAre("Taxi; 555"));
}

TEST(Picture, ShowsAPukOnlyOnceItHasLostATry) {
  const std::string blocked = "template: usim\nsettings:\n  pin1_tries_left: 0\n";
  EXPECT_EQ(pictured(blocked).stage, "blocked");
  EXPECT_THAT(shown_under(pictured(blocked), "Protection"),
              ElementsAre("PIN; blocked (0/3) alert", StartsWith("Secret key")));
  const Picture dead = pictured(blocked + "  puk1_tries_left: 0");
  EXPECT_EQ(dead.stage, "blocked for good");
  EXPECT_THAT(shown_under(dead, "Protection"),
              Contains("Unblock code (PUK); blocked (0/10) alert"));
}

TEST(Picture, OfAGeomemFillsUpAndLocks) {
  const std::string geomem = "template: geomem62\nsettings: {block_size: 100}";
  EXPECT_EQ(pictured(geomem).stage, "blank");
  const Picture written = pictured_after(
      geomem, {"EEA40000029F01", "EE2000020835363738FFFFFFFF", "EED600000548656C6C6F",
               "EE2600010831323334FFFFFFFF", "EE2000020830303030FFFFFFFF"});
  EXPECT_EQ(written.stage, "in use");
  EXPECT_THAT(
      shown_under(written, "Memory"),
      ElementsAre("Block 0; empty [0/100]", "Block 1; 5 of 100 bytes; “Hello” [5/100]",
                  "Block 2; empty [0/100]", "Block 3; empty [0/100]", "Block 4; empty [0/100]"));
  EXPECT_THAT(shown_under(written, "Codes"),
              ElementsAre("Read PIN; switched off (3/3) off", "Write PIN; asked for (2/3)"));
}

TEST(Picture, OfAGeomemCountsErasedBytesWithinItsData) {
  const Picture card = pictured(
      "template: geomem62-24k\nsettings: {block_size: 100}\nfiles: {9F00: {data: 01FFFF02}}");
  EXPECT_THAT(shown_under(card, "Memory"), ElementsAre("Block 0; 4 of 100 bytes [4/100]"));
}

TEST(Picture, OfAGeomemHasTheStageOfWhatCanStillBeDone) {
  const auto with = [](const std::string& settings) {
    return pictured("template: geomem62-24k\nsettings: {" + settings + "}");
  };
  EXPECT_EQ(with("pin2_tries_left: 0").stage, "blocked");
  EXPECT_EQ(with("puk2_tries_left: 0").stage, "read only");
  EXPECT_EQ(with("puk1_tries_left: 0").stage, "blocked for good");
  EXPECT_EQ(with("unblock_limit: 0").stage, "blank");
  const Picture used_up = with("unblock_limit: 0, pin1_tries_left: 0");
  EXPECT_EQ(used_up.stage, "blocked for good");
  EXPECT_THAT(shown_under(used_up, "Codes"),
              testing::IsSupersetOf({"Read PIN; blocked for good (0/3) alert",
                                     "Unblock code for reading; used up (10/10) alert"}));
  const Picture invalidated = with("invalidated: 9F00");
  EXPECT_EQ(invalidated.stage, "blocked for good");
  EXPECT_THAT(shown_under(invalidated, "Memory"),
              ElementsAre("Block 0; empty; out of use [0/24576] alert"));
}

TEST(Picture, OfATokenHasAPinAKeyAndACertificate) {
  const Picture token = pictured(R"(
template: cardos-token
settings: {serial: 0102030405AB, label: Lab, subject: "/O=Test/CN=Café, east", phase: operational}
)");
  EXPECT_THAT((std::array{token.holder, token.number, token.identity, token.stage}),
              ElementsAre("Lab", "0102 0304 05AB", "Café, east", "in use"));
  EXPECT_THAT(token.stages, ElementsAre("blank", "being set up", "in use"));
  EXPECT_THAT(shown_under(token, "Codes"), ElementsAre("PIN; asked for (3/3)"));
  EXPECT_THAT(shown_under(token, "Keys"),
              ElementsAre("Private key; 2048 bits; never leaves the card"));
  EXPECT_THAT(shown_under(token, "Certificates"),
              ElementsAre(StartsWith("Certificate; for Café, east; valid until 20")));
}

TEST(Picture, OfAHalfMadeCardOsCardHasWhatIsThere) {
  const Picture half = pictured(R"(
template: cardos-4.3b
files:
  3F00:
    objects:
      test 01: {parameters: 02 03 87 00 FF FF 00 04, access: 00 01 02, data: 31323334}
      pso 10: {parameters: 22 00 0A 00 FF FF 00 00, access: 01 01 01, data: C1C2C3C4}
  5015: {body: 100}
  5015/5031: {size: 32, data: A80A 3008 0406 3F0050154401}
  5015/3104: {size: 32, data: 3082 0300 3082}
)");
  EXPECT_EQ(half.stage, "being set up");
  EXPECT_FALSE(half.is_issued);
  EXPECT_THAT(shown_under(half, "Codes"), ElementsAre("PIN; blocked (0/3) alert"));
  EXPECT_THAT(shown_under(half, "Keys"), ElementsAre("Private key; not finished yet off"));
  EXPECT_THAT(shown_under(half, "Certificates"), IsEmpty());
}

TEST(Picture, OfAnErasedOrDeadCardOsCardHasPlainStages) {
  const Picture erased = pictured("template: cardos-4.3b\nsettings: {phase: manufacturing}");
  EXPECT_EQ(erased.stage, "blank");
  EXPECT_THAT(erased.groups, IsEmpty());
  EXPECT_THAT(pictured("template: cardos-4.3b\nsettings: {phase: death}").stages,
              ElementsAre("blank", "being set up", "in use", "out of use"));
}

TEST(Picture, OfAnEuiccHasTheEnabledProfileOnItsPlastic) {
  const std::string chip = "template: euicc\nsettings: {eid: 89001012000022592052285770839020}\n";
  const Picture empty = pictured(chip);
  EXPECT_FALSE(empty.is_issued);
  EXPECT_EQ(empty.groups.size(), 1U);
  EXPECT_THAT(shown_under(empty, "Chip"),
              ElementsAre("Chip number (EID); 8900 1012 0000 2259 2052 2857 7083 9020"));

  const Picture used = pictured(chip + R"(
profiles:
  - {template: usim, name: Home, settings: {iccid: 8900101000000000019, spn: Near}}
  - template: usim
    name: Travel
    enabled: true
    settings: {iccid: 8900101000000000027, imsi: 001010000000042, spn: Far}
    phonebook: [{name: Taxi, number: 555}]
)");
  EXPECT_THAT((std::array{used.holder, used.number, used.identity}),
              ElementsAre("Far", "8900 1010 0000 0000 027", "IMSI 001010000000042"));
  EXPECT_THAT(shown_under(used, "Profiles"), ElementsAre("Home; Near; number ends in 0019 off",
                                                         "Travel; Far; number ends in 0027 on"));
  EXPECT_THAT(shown_under(used, "Phone book"), ElementsAre("Taxi; 555"));
}

TEST(Picture, OfACustomCardHasItsApplications) {
  const Picture custom = pictured(R"(
template: custom
applications:
  - {aid: F001020304, name: Purse, commands: [{on: 80 50, answer: 90 00}]}
  - {aid: F001020305}
)");
  EXPECT_THAT(shown_under(custom, "Applications"),
              ElementsAre("Purse; knows 1 command", "Application"));
}

TEST(Picture, OfANewFamilyHasItsCodesAndItsLifeCycle) {
  const CardView view{.life_cycle = {"new", "old"}, .stage = "old", .codes = {{"code", 1, 5}}};
  const Picture picture = Family().draw(view, Memory());
  EXPECT_EQ(picture.stage, "old");
  EXPECT_THAT(shown_under(picture, "Codes"), ElementsAre("code; asked for (1/5)"));
}

}  // namespace
}  // namespace softcard::test
