// A running card as a test steers it, and as a PC/SC client then sees it.
#include "softcard/reader.hpp"

#include <fstream>
#include <future>

#include "tests/support/cards.hpp"
#include "tests/support/mac.hpp"
#include "tests/support/steered.hpp"

namespace softcard::test {
namespace {

using Steering = SteeredTest;

const std::string verify_pin1 = "A02000010831323334FFFFFFFF";
const std::string removed = error_text(SCARD_W_REMOVED_CARD);

TEST_F(Steering, ACardIsThereAtOnceAndGoneAtOnce) {
  for (int round = 0; round < 100; ++round) {
    RunningCard sim = reader.insert("gsm-sim");
    ASSERT_EQ(client.connect(sim.slot()), SCARD_S_SUCCESS);
    sim.eject();
    ASSERT_EQ(send({"A0A40000023F00"}), removed);
    ASSERT_EQ(client.connect(sim.slot()), SCARD_E_NO_SMARTCARD);
    sim.insert();
    ASSERT_EQ(client.connect(sim.slot()), SCARD_S_SUCCESS);
    sim.discard();
  }
}

TEST_F(Steering, ACardInAModemSendsIntoItsOutbox) {
  const RunningCard sim = reader.insert_into_modem("usim", {.network = true}, {{"smsc", "+4912"}});
  sim.fail_send(42);
  sim.network_off();
  sim.network_on();
  sim.answer_ussd("*1#", "Hello");
  std::ofstream port(sim.port());
  port << "AT+CMGF=1\rAT+CMGS=\"1\"\rLost\x1A"
       << "AT+CMGS=\"2\"\rHi\x1A" << std::flush;
  const std::vector<SentMessage> sent = sim.outbox(1, 60);
  ASSERT_EQ(sent.size(), 1U);
  EXPECT_EQ(sent[0].to + ' ' + sent[0].text + ' ' + sent[0].smsc, "2 Hi +4912");
  sim.clear_outbox();
  EXPECT_TRUE(sim.outbox().empty());
  sim.discard();
  EXPECT_FALSE(std::filesystem::is_symlink(sim.port()));
}

TEST_F(Steering, TheReaderIsGoneAtOnceAndBackAtOnce) {
  const RunningCard sim = insert("gsm-sim");
  const std::vector<std::string> names = client.readers();
  for (int round = 0; round < 20; ++round) {
    reader.unplug();
    ASSERT_EQ(client.connect(sim.slot()), SCARD_E_UNKNOWN_READER);
    reader.plug();
    ASSERT_EQ(client.readers(), names);
    ASSERT_EQ(client.connect(sim.slot()), SCARD_S_SUCCESS);
    ASSERT_THAT(send({"A0A40000023F00"}), testing::StartsWith("9F"));
  }
}

TEST_F(Steering, AChangeLeavesRightsFileRecordPointerAndWaitingAnswer) {
  const RunningCard sim = insert("gsm-sim", {{"pin1_enabled", "true"}});
  send({verify_pin1, "A0A40000027F10", "A0A40000026F3D"});
  sim.set({{"pin1", "4321"}});
  EXPECT_EQ(send({"A0C0000006", "A0B200020E"}),
            "000000466F3D9000 " + std::string(28, 'F') + "9000");
  change(sim, "files: {7F10/6F3D: {fill: 22, data: {2: ''}}}");
  EXPECT_EQ(send({"A0B200020E"}), std::string(28, '2') + "9000");
}

TEST_F(Steering, WhatAChangeRemovesIsGoneFromASimsSession) {
  const RunningCard sim = insert("gsm-sim", {{"pin1_enabled", "true"}});
  send({verify_pin1, "A0A40000027F10", "A0A40000026F3D", "A0B200030E"});
  change(sim, "files: {7F10/6F3D: {records: 2}}");
  EXPECT_EQ(send({"A0B200040E"}), "9402");
  sim.set({{"pin1_tries_left", "0"}});
  EXPECT_EQ(send({"A0B201040E", verify_pin1}), "9804 9840");
  change(sim, "files: {7F10/6F3D: remove}");
  EXPECT_EQ(send({"A0B201040E", "A0F2000006"}).substr(0, 4), "9400");
  change(sim, "files: {7F10: remove}");
  EXPECT_THAT(send({"A0F2000006"}), testing::EndsWith("3F009000"));
}

TEST_F(Steering, AUiccKeepsItsChannels) {
  const RunningCard usim = insert("usim", {{"pin1_enabled", "true"}});
  EXPECT_EQ(send({"0070000001", "01A4040C07A0000000871002", "01A4000C026F07",
                  "012000010831323334FFFFFFFF"}),
            "019000 9000 9000 9000");
  usim.set({{"imsi", "262010000000042"}});
  EXPECT_EQ(send({"01B0000009"}), "0829261000000000249000");
  change(usim, "files: {7FF0: remove, 7F20/6F07: remove}");
  EXPECT_EQ(send({"01B0000009", "01A4000C027FFF"}), "6986 6A82");
}

TEST_F(Steering, AGeomemKeepsItsRightsUntilTheCodeIsBlocked) {
  const RunningCard card = insert("geomem62");
  send({"EE2000010831323334FFFFFFFF", "EEA40000029F01"});
  change(card, "files: {9F01: {data: 42}}");
  EXPECT_EQ(send({"EEB0000001"}), "429000");
  card.set({{"pin1_tries_left", "0"}});
  card.set({{"pin1_tries_left", "3"}});
  EXPECT_EQ(send({"EEB0000001"}), "9804");
  change(card, "files: {9F01: remove}");
  EXPECT_EQ(send({"EEB0000001"}), "9400");
}

TEST_F(Steering, ACardOsKeepsItsRightsUntilTheTestIsBlocked) {
  write_file(folder / "card.yaml",
             "template: cardos-m4.01\nfiles: {5015: {pins: {01: {value: 1234}}}, 5015/0001: {data: "
             "11, read: 01}}");
  const RunningCard card = insert(folder / "card.yaml");
  EXPECT_EQ(send({"00A4080C0450150001", "002000810431323334"}), "9000 9000");
  change(card, "files: {5015/0001: {data: 42}}");
  EXPECT_EQ(send({"00B0000001"}), "429000");
  card.set({{"5015_test_01_tries_left", "0"}});
  EXPECT_EQ(send({"00B0000001", "002000810431323334"}), "6982 6983");
  change(card, "files: {5015: remove}");
  EXPECT_EQ(send({"00B0000001"}), "6986");
  card.set({{"phase", "manufacturing"}});
  EXPECT_EQ(send({"00CA018300"}), "349000");
}

TEST_F(Steering, ATemplateWithADotInItsName) {
  EXPECT_EQ(insert("cardos-4.3b").show().template_name, "cardos-4.3b");
}

TEST_F(Steering, ADescriptionAsText) {
  const RunningCard sim = insert("gsm-sim");
  sim.set("files: {2F99: {name: Own, data: 42}}");
  sim.set(std::string("settings: {spn: First, imsi: 262010000000042}"), {{"spn", "Second"}});
  EXPECT_EQ(send({"A0A40000022F99", "A0B0000001"}), "9F0F 429000");
  EXPECT_EQ(sim.show_file("own").content, Bytes{0x42});
  EXPECT_EQ(sim.show_file("IMSI").decoded.at("IMSI"), "262010000000042");
  EXPECT_EQ(sim.show().settings.at("spn"), "Second");
  EXPECT_FALSE(sim.show_file("Ki").content);
  EXPECT_TRUE(sim.show_file("Ki", true).content);
  EXPECT_THAT(error_of([&] { sim.set("settings:\n  spn: Third\n  imsi: 1"); }),
              HasSubstr("<text>:3: imsi: must be"));
}

TEST_F(Steering, FaultsAreListedAndTheTraceIsCleared) {
  RunningCard usim = insert("usim");
  usim.fault("status=6F42,file=ICCID,at=1");
  EXPECT_THAT(usim.faults(), testing::ElementsAre("status=6F42,file=ICCID,at=1"));
  EXPECT_EQ(send({"00A4000C022FE2"}), "6F42");
  EXPECT_THAT(usim.faults(), testing::IsEmpty());

  // The answer of AUTHENTICATE waits across the clear, and is still a secret.
  send({"A0A40000027F20", "A088000010" + std::string(32, '0')});
  usim.clear_trace();
  send({"A0C000000C"});
  const std::vector<TraceEntry> trace = usim.trace();
  ASSERT_EQ(trace.size(), 1);
  EXPECT_EQ(trace[0].answer, std::string(24, 'x') + "9000");
}

TEST_F(Steering, ABadRequestChangesNothingAndNamesTheCause) {
  const RunningCard sim = insert("gsm-sim");
  sim.save(folder / "before");
  EXPECT_THROW(sim.set({{"spn", "New"}, {"pin1", "12"}}), UsageError);
  EXPECT_EQ(error_of([&] {
              sim.set({{"spn", "New"}, {"pin1_tries_left", "4"}});
            }),
            "pin1_tries_left: must be a number from 0 to 3");
  EXPECT_THAT(error_of([&] { sim.set({{"imis", "1"}}); }), HasSubstr("did you mean 'imsi'"));
  EXPECT_THAT(error_of([&] { change(sim, "phonebook: [{number: 1}]\nsms: [{text: x}]"); }),
              HasSubstr("change.yaml:2: give a message either"));
  EXPECT_THAT(error_of([&] { sim.sms("1", std::string(31 * 153, 'a')); }),
              HasSubstr("the card is full"));
  EXPECT_THAT(error_of([&] { sim.restore(folder / "none.card"); }), HasSubstr("does not exist"));
  EXPECT_THAT(error_of([&] { sim.fault("damage=1234"); }), HasSubstr("no file 3F00/1234"));
  EXPECT_THAT(sim.diff(folder / "before"), testing::IsEmpty());
  EXPECT_EQ(send({"A0A40000023F00"}), "9F17");
}

TEST_F(Steering, AChangeThatCannotBeWrittenDidNotHappen) {
  ok("softcard new gsm-sim sim.card");
  const RunningCard sim = insert(folder / "sim.card");
  ok("mv sim.card moved.card");
  EXPECT_THAT(error_of([&] { sim.set({{"spn", "New"}}); }), HasSubstr("moved or deleted"));
  EXPECT_THAT(error_of([&] { sim.restore("geomem62"); }), HasSubstr("moved or deleted"));
  EXPECT_EQ(sim.show().settings.at("spn"), "softcard");
  EXPECT_EQ(send({"A0A40000023F00"}), "9F17");
}

TEST_F(Steering, AChangeFallsBetweenTwoCommands) {
  const RunningCard sim = insert("gsm-sim");
  send({"A0A40000027F20", "A0A40000026F46"});
  auto changes = std::async(std::launch::async, [&] {
    for (int i = 0; i < 200; ++i) sim.set({{"spn", std::string(16, i % 2 == 0 ? 'A' : 'B')}});
  });
  do {
    ASSERT_THAT(send({"A0B0000110"}), testing::MatchesRegex("(736F.*|(41){16}|(42){16})9000"));
  } while (changes.wait_for(std::chrono::seconds(0)) != std::future_status::ready);
  changes.get();
  EXPECT_THAT(send({"A0B0000110"}), testing::MatchesRegex("(42){16}9000"));
}

TEST_F(Steering, RestoreIsASwapAndOverwritesOnlyTheRunningImage) {
  ok("softcard new gsm-sim sim.card; softcard new geomem62 other.card; cp other.card copy");
  const RunningCard card = insert(folder / "sim.card");
  card.fault("status=6F00");
  for (int round = 0; round < 20; ++round) {
    card.restore(folder / "other.card");
    ASSERT_EQ(send({"EEA40000029F00"}), removed);
    ASSERT_EQ(client.connect(0), SCARD_S_SUCCESS);
    ASSERT_EQ(send({"EEA40000029F00"}), "9F0F");
  }
  card.set({{"pin1", "4321"}});
  card.discard();
  EXPECT_EQ(ok("cmp other.card copy; softcard diff other.card sim.card || true"),
            "pin1: differs (secret)\n");
}

TEST_F(Steering, FaultsStartAndEndWithNoResetAndCountFromNow) {
  const RunningCard sim = insert("gsm-sim", {{"pin1_enabled", "true"}});
  send({verify_pin1, "A0A40000027F20", "A0A40000026F07"});
  sim.fault("status=6F00,from=2");
  EXPECT_EQ(send({"A0B0000001", "A0B0000001"}), "089000 6F00");
  sim.clear_faults();
  sim.fault("damage=7F20/6F07");
  sim.fault("write-error");
  EXPECT_EQ(send({"A0B0000001"}), "9240");
  sim.set({{"spn", "Not by the card"}});
  sim.clear_faults();
  EXPECT_EQ(send({"A0B0000001"}), "089000");
}

TEST_F(Steering, ACardThatAFaultPulledCanGoBackAtOnce) {
  RunningCard sim = insert("gsm-sim");
  sim.fault("pull,on=A0F2");
  for (int round = 0; round < 30; ++round) {
    ASSERT_EQ(send({"A0F2000001"}), error_text(SCARD_E_NOT_TRANSACTED));
    sim.insert();
    ASSERT_EQ(client.connect(sim.slot()), SCARD_S_SUCCESS);
  }
  EXPECT_THAT(reader.traces(), HasSubstr("A0F2000001 -> -  the card was pulled out"));
}

TEST_F(Steering, ACardThatNoClientCanSeeIsAFailure) {
  RunningCard sim = insert("gsm-sim");
  sim.eject();
  ok("rm $(realpath $PCSCLITE_CSOCK_NAME)");
  EXPECT_THAT(error_of([&] { sim.insert(); }), HasSubstr("no PC/SC client can see"));
  EXPECT_THAT(error_of([&] { reader.insert("usim"); }), HasSubstr("no PC/SC client can see"));
}

TEST_F(Steering, ACardWhoseSlotWasTakenGoesBackIntoAnother) {
  RunningCard first = insert("gsm-sim");
  first.eject();
  first.sms("Bank", "While it was out");
  const RunningCard second = reader.insert("geomem62");
  first.insert();
  EXPECT_EQ(second.reader() + ", " + first.reader(), "softcard 00 00, softcard 00 01");
  EXPECT_EQ(first.show().messages.at(0).text, "While it was out");
}

TEST_F(Steering, TheTraceMasksSecretsUnlessAsked) {
  const RunningCard sim = insert("gsm-sim", {{"pin1_enabled", "true"}});
  send({verify_pin1});
  EXPECT_EQ(sim.trace().back().command, "A020000108" + std::string(16, 'x'));
  EXPECT_THAT(sim.trace().back().line, Not(HasSubstr("31323334")));
  EXPECT_EQ(sim.trace(true).back().command, verify_pin1);
  EXPECT_THAT(sim.description(), HasSubstr("pin1_enabled: true"));
}

TEST_F(Steering, ClientsThatFollowEachOtherKeepTheSession) {
  insert("gsm-sim", {{"pin1_enabled", "true"}});
  send({verify_pin1, "A0A40000027F20", "A0A40000026F07"});
  for (int round = 0; round < 3000; ++round) {
    client.connect(0);
    ASSERT_EQ(send({"A0B0000001"}), "089000") << round;
  }
}

TEST(ReaderLibrary, HasOneReaderAtATimeAndOneAfterAnother) {
  const NeedsReader needs_reader;
  for (const unsigned slots : {1, 2}) {
    const Reader reader(slots);
    EXPECT_EQ(Client().readers().size(), slots);
    EXPECT_THROW(Reader(), UsageError);
  }
  EXPECT_THAT(error_of([] { Reader(1, "/no/such/program"); }),
              HasSubstr("cannot start /no/such/program"));
}

TEST(ReaderLibrary, RefusesAProcessThatIsTiedToAnotherPcscd) {
  const NeedsReader needs_reader;
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto call_first = [] {
    ::setenv("PCSCLITE_CSOCK_NAME", "/no/such/socket", 1);
    SCARDCONTEXT context = 0;
    SCardEstablishContext(SCARD_SCOPE_SYSTEM, nullptr, nullptr, &context);
    std::fputs(error_of([] { Reader(); }).c_str(), stderr);
    std::exit(0);
  };
  EXPECT_EXIT(call_first(), testing::ExitedWithCode(0), "PC/SC call before its first");
}

}  // namespace
}  // namespace softcard::test
