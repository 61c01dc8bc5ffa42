#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using nlohmann::json;
using Commands = ShellTest;

TEST_F(Commands, WrongUsageExitsWith2AndSaysWhatIsRight) {
  const std::map<std::string, std::string> cases{
      {"", "[SUBCOMMAND]"},
      {"frobnicate", "--help"},
      {"new gsm-sim", "IMAGE is required"},
      {"new gsm-sin x", "did you mean 'gsm-sim'?"},
      {"new gsm-sim x --set imsi", "KEY=VALUE"},
      {"new gsm-sim x --set imsy=1", "did you mean 'imsi'?"},
      {"new gsm-sim x --set imsi=12a456", "imsi: must be 6 to 15 digits"},
      {"new gsm-sim x --set ki=00", "ki: must be 32 hex digits"},
      {"new gsm-sim x --set pin1=123", "pin1: must be 4 to 8 digits"},
      {"new gsm-sim x --set algorithm=rot13", "comp128v1, comp128v2"},
      {"new gsm-sim x --set spn=ABCDEFGHIJKLMNOPQ", "room for 16"},
      {"new gsm-sim-phase1 x --set spn=A", "unknown gsm-sim-phase1 setting"},
      {"new gsm-sim x --set memory=1024", "memory: must be a number from 1"},
      {"send", "name a card"},
      {"send gsm-sim A0 A4 00 00", "put quotes around"},
      {"send gsm-sim A0A4000G", "APDU 1: 'A0A4000G' is not hex"},
  };
  for (const auto& [arguments, message] : cases)
    EXPECT_THAT(fails(2, "softcard " + arguments), HasSubstr(message));
  EXPECT_EQ(ok("ls -A"), "");
}

TEST_F(Commands, ABadKeyIsNotRepeatedInTheMessage) {
  EXPECT_THAT(fails(2, "softcard new gsm-sim x --set ki=465B5CE8B199B49FAA5F0A2EE238A6B"),
              Not(HasSubstr("465B")));
}

TEST_F(Commands, TemplatesListsNamesAndDefaults) {
  EXPECT_THAT(ok("softcard templates"), HasSubstr("gsm-sim "));
  EXPECT_THAT(ok("softcard templates gsm-sim"), testing::ContainsRegex("pin1 +1234 "));
  EXPECT_THAT(json::parse(ok("softcard templates --json")).dump(),
              HasSubstr(R"("name":"gsm-sim")"));
  const json details = json::parse(ok("softcard templates gsm-sim --json"));
  EXPECT_EQ(details["settings"][0]["name"], "iccid");
  EXPECT_EQ(details["settings"][0]["default"], "random");
}

TEST_F(Commands, NewOverwritesOnlyWithForce) {
  ok("softcard new gsm-sim sim.card; cp sim.card before");
  EXPECT_THAT(fails(1, "softcard new gsm-sim sim.card"), HasSubstr("use --force"));
  ok("cmp sim.card before; echo stale > sim.card-journal; softcard new --set IMSI='262 01 1' "
     "gsm-sim sim.card --force");
  EXPECT_EQ(ok("ls -A"), "before\nsim.card\n");
  EXPECT_THAT(ok("softcard show sim.card"), HasSubstr("IMSI: 262011\n"));
  EXPECT_THAT(fails(1, "softcard new gsm-sim no/such/folder.card"),
              HasSubstr("No such file or directory"));
}

TEST_F(Commands, ShowMasksSecretsUnlessAsked) {
  ok("softcard new gsm-sim s --set ki=DEADBEEFDEADBEEFDEADBEEFDEADBEEF --set pin1=97531 --set "
     "adm1=24682468\n"
     "softcard send s A0A40000027F20 A0A40000026F20 A0D6000004DEADBEEF");
  for (const char* flags : {"", "--raw", "--json"}) {
    EXPECT_THAT(ok(std::string("softcard show s ") + flags),
                Not(testing::ContainsRegex("DE ?AD ?BE| \"?97531|24682468")));
  }
  const json shown = json::parse(ok("softcard show s --json --show-secrets"));
  EXPECT_EQ(shown["settings"]["pin1"], "97531");
  EXPECT_EQ(shown["settings"]["ki"], "DEADBEEFDEADBEEFDEADBEEFDEADBEEF");
}

TEST_F(Commands, ShowHasItsDocumentedJsonFields) {
  const json shown = json::parse(
      ok("softcard new gsm-sim s --set iccid=8988211000000467343; softcard show s --json"));
  EXPECT_EQ(shown["template"], "gsm-sim");
  EXPECT_EQ(shown["codes"][1],
            json::parse(R"({"name": "pin1", "tries_left": 3, "max_tries": 3, "enabled": false})"));
  EXPECT_EQ(shown["files"][2], json::parse(R"({
      "path": "3F00/2FE2", "name": "ICCID", "structure": "transparent", "active": true, "size": 10,
      "access": {"read": "always", "update": "adm1", "invalidate": "adm1", "rehabilitate": "adm1"},
      "content": "988812010000407643F3", "decoded": {"ICCID": "8988211000000467343"}})"));
}

TEST_F(Commands, ShowKeepsACardsTextFromSteeringTheTerminal) {
  EXPECT_THAT(ok("softcard new gsm-sim s --set spn=$'\\e[2J\\nЖ'; softcard show s"),
              HasSubstr("name: \\u001B[2J\\nЖ"));
}

TEST_F(Commands, AFileWinsOverATemplateOfItsName) {
  EXPECT_THAT(ok("softcard new gsm-sim gsm-sim --set imsi=262019; softcard show gsm-sim"),
              HasSubstr("IMSI: 262019"));
  EXPECT_THAT(fails(1, "softcard show gsm-sin"), HasSubstr("did you mean 'gsm-sim'?"));
}

TEST_F(Commands, SendPrintsAnAnswerALine) {
  EXPECT_EQ(ok("softcard send gsm-sim a0a40000027f20 'A0 C0 00 00 02'"), "9F 17\n00 00 90 00\n");
  EXPECT_EQ(ok("softcard send gsm-sim-programmable reset A0C0000001 --json"),
            R"({"where":"APDU 1","atr":"3B991800118822334455667760"})"
            "\n"
            R"({"where":"APDU 2","data":"00","sw":"9000"})"
            "\n");
}

TEST_F(Commands, SendAnswersStandardInputLineByLine) {
  Process send("softcard send gsm-sim", folder.path());
  send.write("A0A40000027F20\n");
  EXPECT_EQ(send.read_line(), "9F 17");
  send.write("#= 90 00\n");
  const Outcome outcome = send.finish();
  EXPECT_EQ(outcome.code, 1);
  EXPECT_EQ(outcome.err,
            "softcard: standard input:2: expected 90 00, but the card answered 9F 17\n");
}

TEST_F(Commands, SendStopsAtTheFirstUnexpectedAnswer) {
  write_file(folder / "s", "A0A40000027F20\n#= 9F xx\nA0A4000002FFFF\n#= 9F xx\nA0A40000023F00\n");
  const Outcome outcome = sh("softcard send gsm-sim --script s");
  EXPECT_EQ(outcome.code, 1);
  EXPECT_EQ(outcome.out, "9F 17\n94 04\n");
  EXPECT_THAT(outcome.err, HasSubstr("s:4: expected 9F xx, but the card answered 94 04"));
}

TEST_F(Commands, SendSendsNothingOfAScriptWithAMistake) {
  write_file(folder / "s", "A020000208 30303030FFFFFFFF\nA0A4 oops\n");
  EXPECT_THAT(fails(1, "softcard new gsm-sim c; softcard send c --script s"),
              HasSubstr("s:2: 'oops' is not hex"));
  EXPECT_THAT(ok("softcard show c"), HasSubstr("pin2  3 of 3"));
}

TEST_F(Commands, SendReadsAScriptHoweverItWasSaved) {
  write_file(
      folder / "plain",
      "# Wählen\nRESET\n#= 3B *\n\n  a0 a4 00 00 02 \\\n 7F 20 # DF GSM\n#=9fXX\nexit\nnot hex\n");
  const std::string expected = ok("softcard send gsm-sim --script plain");
  EXPECT_THAT(expected, testing::EndsWith("\n9F 17\n"));
  for (const std::string saving :
       {"sed 's/$/\\r/'", "tr '\\n' '\\r'", "sed '1s/^/\\xEF\\xBB\\xBF/'", "iconv -t UTF-16",
        "iconv -t UTF-16BE", "iconv -t UTF-16LE", "iconv -t UTF-32", "iconv -t CP1252"}) {
    EXPECT_EQ(ok(saving + " < plain > saved; softcard send gsm-sim --script saved"), expected)
        << saving;
    EXPECT_EQ(ok("softcard send gsm-sim < saved"), expected) << saving;
  }
}

TEST_F(Commands, SendRefusesWhatIsNoScript) {
  EXPECT_THAT(fails(1, "softcard new gsm-sim c; softcard send gsm-sim --script c"),
              HasSubstr("not a text file"));
  EXPECT_THAT(fails(1, "softcard send gsm-sim --script /dev/zero"), HasSubstr("limit of 64 MiB"));
  EXPECT_THAT(fails(1, "yes A | tr -d '\\n' | softcard send gsm-sim"), HasSubstr("limit of 1 MiB"));
  EXPECT_THAT(fails(1, "echo '#= 9000' | softcard send gsm-sim"),
              HasSubstr("belongs after a command"));
  EXPECT_THAT(fails(1, "echo 'A0A4 \\' | softcard send gsm-sim"), HasSubstr("nothing follows"));
}

TEST_F(Commands, SendNamesTheReadersThatThereAre) {
  EXPECT_THAT(fails(1, "softcard run -- softcard send --reader Gemalto reset"),
              HasSubstr("there are 'softcard 00 00'"));
  EXPECT_THAT(fails(1, "softcard run -- softcard send --reader softcard reset"),
              HasSubstr("No smart card inserted"));
}

TEST_F(Commands, AnOutputThatCannotBeWrittenIsAFailure) {
  EXPECT_THAT(fails(1, "softcard show gsm-sim > /dev/full"), HasSubstr("No space left"));
}

}  // namespace
}  // namespace softcard::test
