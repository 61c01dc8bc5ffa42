#include <nlohmann/json.hpp>

#include "card-core/image/image.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using ImageChanges = ShellTest;

TEST_F(ImageChanges, SetTakesSettingsCountersAndADescription) {
  EXPECT_EQ(ok(R"(softcard new gsm-sim sim.card; cp sim.card before
    printf 'settings: {SPN: First, pin2_tries_left: 1}\r\nphonebook: [{name: Zoë, number: +123}]' | iconv -t utf-16 >change.txt
    softcard set sim.card --from change.txt spn=Second PIN1_Tries_Left=0 ki=random
    softcard send sim.card A02000010831323334FFFFFFFF
    softcard diff before sim.card || echo $?)"),
            "98 40\nki: differs (secret)\nspn: softcard -> Second\npin1_tries_left: 3 -> "
            "0\npin2_tries_left: 3 -> 1\n"
            "3F00/7F10/6F3A (ADN): 1: (none) -> Zoë, +123\n3F00/7F20/6F46 (SPN): name: softcard -> "
            "Second\n3F00/7F20/6F46 (SPN): bytes from 0000: 01736F667463617264FFFFFFFFFFFFFF -> "
            "015365636F6E64FFFFFFFFFFFFFFFFFF\n1\n");
}

TEST_F(ImageChanges, ARefusalLeavesTheImageAsItWas) {
  ok("softcard new gsm-sim sim.card --set pin1=none; softcard new geomem62 geomem.card; sha256sum "
     "*.card >sums");
  EXPECT_THAT(fails(2, "softcard set sim.card spn=New pin1_enabled=true"),
              HasSubstr("pin1_enabled: the card lacks"));
  EXPECT_THAT(fails(2, "softcard set sim.card pin1_tries_left=0"),
              HasSubstr("no such counter; it has adm1_tries_left"));
  EXPECT_THAT(fails(2, "softcard set sim.card spn"), HasSubstr("KEY=VALUE"));
  EXPECT_THAT(fails(2, "softcard set sim.card"), HasSubstr("give settings"));
  EXPECT_THAT(fails(2, "softcard set spn=New"), HasSubstr("name an image"));
  EXPECT_THAT(fails(2, "softcard set gsm-sim spn=New"), HasSubstr("is not an image"));
  EXPECT_THAT(fails(1, "echo 'template: usim' | softcard set sim.card --from -"),
              HasSubstr("a whole card"));
  EXPECT_THAT(fails(1, "softcard set sim.card --from - </dev/null"), HasSubstr("empty"));
  EXPECT_THAT(fails(2, "softcard set sim.card --from geomem.card"), HasSubstr("is an image"));
  EXPECT_THAT(fails(2, "softcard set sim.card pin2_tries=0"), HasSubstr("_tries_left"));
  EXPECT_THAT(fails(2, "softcard sms sim.card --from 1 two words"), HasSubstr("one argument"));
  EXPECT_THAT(fails(2, "softcard sms sim.card --from '' text"), HasSubstr("sender"));
  EXPECT_THAT(fails(1, "softcard sms geomem.card --from 1 text"), HasSubstr("holds no messages"));
  EXPECT_THAT(
      fails(2, "softcard run --card sim.card geomem.card --set spn=New --set pin_tries=0 -- true"),
      HasSubstr("pin_tries"));
  EXPECT_THAT(fails(2, "softcard run --card sim.card --set spn=New --fault damage=1234 -- true"),
              HasSubstr("no file"));
  ok("sha256sum --check sums");
}

// The layouts of GSM 11.11, 10.3.11, 10.3.17, 10.5.5 and 10.5.6.
TEST_F(ImageChanges, ASettingLeavesTheRestOfItsFileAlone) {
  const std::string no_address(24, 'F');
  const std::string name = "41" + std::string(22, 'F');
  write_file(folder / "used.yaml",
             "template: gsm-sim\nfiles:\n  7F20/6F7E: {data: 1122334462F2101234FF00}\n  7F20/6F46: "
             "{data: '0041'}\n  7F10/6F40: {data: '41'}\n  7F10/6F42: {data: " +
                 name + "E3" + no_address + no_address + "0011AA}");
  ok("softcard new used.yaml sim.card; softcard set sim.card imsi=001010000000002 spn=B msisdn=12 "
     "smsc=+34");
  const Memory card = read_image(folder / "sim.card");
  EXPECT_EQ(to_hex(card.file({0x7F20, 0x6F7E}).content), "1122334462F2101234FF00");
  EXPECT_THAT(to_hex(card.file({0x7F20, 0x6F46}).content), testing::StartsWith("0042FF"));
  EXPECT_EQ(to_hex(card.file({0x7F10, 0x6F40}).record(1)),
            "41" + std::string(38, 'F') + "028121" + std::string(22, 'F'));
  EXPECT_EQ(to_hex(card.file({0x7F10, 0x6F42}).record(1)),
            name + "E1" + no_address + "029143" + std::string(18, 'F') + "0011AA");
}

TEST_F(ImageChanges, CommandsTakeTurnsOnAnImageOfAnyName) {
  ok(R"(softcard new usim sim.yaml
    for text in -a --help c d; do softcard sms sim.yaml --from 1 -- $text & done; wait)");
  std::vector<std::string> texts;
  const auto card = nlohmann::json::parse(ok("softcard show sim.yaml --json"));
  for (const auto& message : card["messages"]) texts.push_back(message["text"]);
  EXPECT_THAT(texts, testing::UnorderedElementsAre("-a", "--help", "c", "d"));
}

TEST_F(ImageChanges, DiffTellsOfANewNameAndOfBytesThatHaveNoWords) {
  write_file(folder / "other.yaml",
             "template: gsm-sim\nfiles: {7F20/6F7E: {name: Other, data: FFFFFFFF62F2100000AA01}}");
  EXPECT_THAT(ok("softcard diff gsm-sim other.yaml || true"),
              testing::AllOf(HasSubstr("file name: LOCI -> Other"),
                             HasSubstr("-> FFFFFFFF62F2100000AA01")));
}

TEST_F(ImageChanges, DiffExitsWithZeroOneOrTwo) {
  ok("softcard new cardos-m4.01 a; cp a b");
  EXPECT_EQ(ok("softcard diff a b; softcard diff a b --json"), "[]\n");
  EXPECT_EQ(nlohmann::json::parse(ok("softcard set b start_key=" + std::string(32, '1') +
                                     "; softcard diff a b --json || test $? = 1")),
            R"([{"what":"start_key","before":"********","after":"********","secret":true}])"_json);
  EXPECT_THAT(fails(2, "softcard diff a gone.card"), HasSubstr("does not exist"));
  EXPECT_THAT(fails(2, "softcard diff a"), HasSubstr("two cards"));
}

TEST_F(ImageChanges, ShowGivesContactsMessagesNetworksAndServicesAsFields) {
  write_file(folder / "sim.yaml", R"(template: usim
phonebook: [{name: Home, number: +4930123456789012345678901, record: 3}]
sms: [{to: 112, text: Help}]
forbidden_networks: [310-410]
user_networks: [262-01 UTRAN]
services: {fdn: off})");
  const auto card = nlohmann::json::parse(ok("softcard show sim.yaml --json"));
  EXPECT_EQ(card["contacts"],
            R"([{"record":3,"name":"Home","number":"+4930123456789012345678901"}])"_json);
  EXPECT_EQ(
      card["messages"],
      R"([{"records":[1],"status":"sent","from":null,"to":"112","time":null,"smsc":null,"text":"Help","complete":true}])"_json);
  EXPECT_EQ(card["networks"], R"([{"list":"forbidden","mcc":"310","mnc":"410","technologies":[]},
                                  {"list":"user","mcc":"262","mnc":"01","technologies":["UTRAN"]}])"_json);
  EXPECT_EQ(card["services"][2],
            R"({"application":"sim","number":3,"name":"fdn","active":false})"_json);
  EXPECT_EQ(card["services"].back(),
            R"({"application":"usim","number":85,"name":null,"active":true})"_json);
  EXPECT_EQ(nlohmann::json::parse(ok("softcard show geomem62 --json"))["contacts"], "[]"_json);
}

TEST_F(ImageChanges, SetOnRunSendAndBatch) {
  EXPECT_EQ(ok(R"(softcard send gsm-sim --set pin1_tries_left=0 A02000010831323334FFFFFFFF
    softcard new gsm-sim sim.card
    softcard run --card sim.card --ephemeral --set spn=Copy -- softcard export --slot 0 | grep spn
    softcard export sim.card | grep -c spn || true
    softcard run --card sim.card cardos-m4.01 --set spn=Kept --set phase=operational -- softcard export --slot 1 | grep phase
    softcard export sim.card | grep spn
    printf 'iccid,spn,pin1_tries_left\n8900101000000000011,Own,1\n8900101000000000029,,\n' >rows.csv
    for _ in 1 2; do softcard batch gsm-sim rows.csv --out out --set spn=Common --set ki=random; done
    for image in out/*; do softcard export $image | grep -e spn -e tries_left; done)"),
            "98 40\n  spn: Copy\n0\n  phase: operational\n  spn: Kept\n  spn: Own\n    tries_left: "
            "1\n  spn: Common\n");
}

}  // namespace
}  // namespace softcard::test
