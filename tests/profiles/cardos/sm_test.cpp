// Secure messaging xCh, with every message computed by the openssl command.
#include "tests/support/cardos.hpp"

namespace softcard::test {
namespace {

const std::string enc_key = "0123456789ABCDEFFEDCBA9876543210";
const std::string sig_key = "10111213141516172021222324252627";
const std::string content = "A0A1A2A3A4A5A6A7A8A9";
const std::string given_random = "0102030405060708";

class CardOsSm : public CardOsTest {
 protected:
  void SetUp() override {
    put_object("1001", "03", "03", enc_key);
    put_object("1002", "03", "83", sig_key);
    put_object("1003", "83", "83", sig_key);
  }

  /// The SM definitions of a file or an object, with `keys` at each of the positions.
  static std::string definitions(const std::string& keys, std::initializer_list<int> positions) {
    std::string all;
    for (const int position : positions) {
      all.resize(2UL * position, 'F');
      all += keys;
    }
    return all;
  }

  void create(const std::string& sm, const std::string& type = "012100") {
    must("00E00000" + lv("6F" + lv("8102000A 8203" + type +
                                   "83020001 8503010000 8609 000000000000000000 8B" + lv(sm))));
  }

  std::string cryptogram(const std::string& plain) const {
    return "87" + lv("01" + des(enc_key, padded_hex(plain, true)));
  }

  std::string with_mac(const std::string& header, const std::string& object,
                       const std::string& random = "") const {
    const std::string blocks =
        random + padded_hex(header, true) + (object.empty() ? "" : padded_hex(object, true));
    return object + "8E08" + des_mac(sig_key, blocks);
  }

  std::string secured(const std::string& header, const std::string& plain) const {
    return header + lv(with_mac(header, cryptogram(plain)));
  }
};

TEST_F(CardOsSm, CommandEnc) {
  create(definitions("01FF", {2}));
  EXPECT_EQ(ask("00D60000" + lv(content)), "6982");
  EXPECT_EQ(ask("0CD60000" + lv("81" + lv(content))), "6982");
  must("0CD60000" + lv(cryptogram(content)));
  EXPECT_EQ(data("00B0000000"), content);
}

TEST_F(CardOsSm, CommandSig) {
  create(definitions("FF02", {2}));
  EXPECT_EQ(ask("0CD60000" + lv("80" + lv(content) + with_mac("0CD60000", ""))), "6982");
  EXPECT_EQ(ask("0CD60001" + lv(with_mac("0CD60000", "8101FF"))), "6300");
  must("0CD60000" + lv(with_mac("0CD60000", "81" + lv(content))));
  EXPECT_EQ(data("00B0000000"), content);
}

TEST_F(CardOsSm, CommandEncSigWithAChallengeThatServesOnce) {
  create(definitions("0103", {2}));
  const std::string command =
      "0CD60000" + lv(with_mac("0CD60000", cryptogram(content), data("0084000008")));
  must(command);
  EXPECT_EQ(ask(command), "6985");
  EXPECT_EQ(data("00B0000000"), content);
}

TEST_F(CardOsSm, SuppressedInBothDirections) {
  create("FF");
  must("0CD60000" + lv("81" + lv(content)));
  EXPECT_EQ(data("0CB0000000"), content);
}

TEST_F(CardOsSm, ResponseEnc) {
  create("01FF");
  must("00D60000" + lv(content));
  EXPECT_EQ(ask("00B0000000"), "6982");
  EXPECT_EQ(data("0CB0000000"), cryptogram(content));
}

TEST_F(CardOsSm, ResponseSig) {
  create("FF02");
  must("00D60000" + lv(content));
  EXPECT_EQ(data("0CB0000000"), with_mac("0CB00000", "81" + lv(content)));
}

TEST_F(CardOsSm, ResponseEncSigWithARandomNumberThatServesOnce) {
  create("0103");
  must("00D60000" + lv(content));
  must("80860000" + lv(given_random));
  EXPECT_EQ(data("0CB0000000"), with_mac("0CB00000", cryptogram(content), given_random));
  EXPECT_EQ(ask("0CB0000000"), "6985");
}

// Table 2.5.2.3-2, row by row.
TEST_F(CardOsSm, NetLe) {
  create("FF");
  must("00D60000" + lv(content));
  const std::vector<std::pair<std::string, std::string>> rows{{"", "9000"},
                                                              {"02 9600", "6C00"},
                                                              {"03 960100", "6C00"},
                                                              {"03 960104", "6C00"},
                                                              {"00", content + "9000"},
                                                              {"02 9600 00", content + "9000"},
                                                              {"03 960100 00", "6C00"},
                                                              {"03 960104 00", "6C00"},
                                                              {"04", "A0A1A2A39000"},
                                                              {"02 9600 04", "6C00"},
                                                              {"03 960100 04", "6C00"},
                                                              {"03 960104 04", "A0A1A2A39000"},
                                                              {"03 960105 04", "6C00"},
                                                              {"03 960102 04", "A0A19000"}};
  for (const auto& [body, answer] : rows) EXPECT_EQ(ask("0CB00000" + body), answer) << body;
}

TEST_F(CardOsSm, GuardsRecordAndValueCommands) {
  create(definitions("0102", {0, 2, 4, 14, 16, 18, 20, 22}), "062102");
  must(secured("0CE20000", "0005"));
  must(secured("0CDC0104", "0006"));
  EXPECT_EQ(data(secured("8C320000", "0002") + "00"), with_mac("8C320000", cryptogram("00080002")));
  EXPECT_EQ(data(secured("8C300000", "0001") + "00"), with_mac("8C300000", cryptogram("00070001")));
  EXPECT_EQ(data("0CB20104" + lv(with_mac("0CB20104", "")) + "00"),
            with_mac("0CB20104", cryptogram("0007")));
  for (const char* plain : {"00E20000 02 0001", "00DC0104 02 0001", "80320000 02 0001 00",
                            "80300000 02 0001 00", "00B20104 00"}) {
    EXPECT_EQ(ask(plain), "6982") << plain;
  }
}

TEST_F(CardOsSm, GuardsObjectCommands) {
  const std::string sm = definitions("0102", {0, 2, 4, 14});
  use_object_01();
  put_object("0001", "02", "87", "31323334", sm);
  put_object("0002", "01", "82", enc_key, sm);
  put_object("0801", "02", "82", enc_key, sm);
  put_object("2001", "02", "82", enc_key, sm);
  const std::string mac = des_mac(enc_key, given_random);
  for (const std::string header : {"0C880001", "0C2A8E80"}) {
    EXPECT_EQ(ask("00" + header.substr(2) + lv(given_random) + "00"), "6982") << header;
    EXPECT_EQ(data(secured(header, given_random) + "00"), with_mac(header, cryptogram(mac)));
  }
  const std::vector<std::pair<std::string, std::string>> commands{
      {"0C200001", "31323334"},
      {"0C240101", "35363738"},
      {"0C2C0101", "35363738"},
      {"0C820002", des_mac(enc_key, data("0084000008"))}};
  for (const auto& [header, plain] : commands) {
    EXPECT_EQ(ask("00" + header.substr(2) + lv(plain)), "6982") << header;
    must(secured(header, plain));
  }
}

TEST_F(CardOsSm, GuardsAdministration) {
  put_object("2001", "22", "88", "4100" + std::string(128, 'F'));
  put_object("2101", "02", "88", "4100" + std::string(128, 'F'));
  must("00DA016F" + lv("8B" + lv(definitions("0102", {2, 10, 12, 14, 18}))));
  const std::vector<std::pair<std::string, std::string>> commands{
      {"0CDA02C2", "3021"},
      {"0CE00000", "6F" + lv("81020080 8203052100 83020001 8503010000 8606 000000000000")},
      {"0C460000", "20010001"},
      {"0CE40000", "0001"},
      {"0CDA016F", "860100"}};
  for (const auto& [header, plain] : commands) {
    EXPECT_EQ(ask("00" + header.substr(2) + lv(plain)), "6982") << header;
    must(secured(header, plain));
  }
}

TEST_F(CardOsSm, AScriptWrapsAndUnwraps) {
  write_file(folder / "sm.apdu",
             fmt::format(R"(00DA016E 23 83021001 8508 03000300FFFF0000 860100 8F10 {0}
00DA016E 23 83021002 8508 83008300FFFF0008 860100 8F10 {1}
00E00000 1E 6F1C 81020004 8203012100 83020001 8503010000 86020000 8B04 01020102
#sm xCh enc=des3-cbc:{0} sig=imac3:{1} challenge=8
00D60000 04 CAFEF00D
#sm xCh response_enc=des3-cbc:{0} response_sig=imac3:{1} random=8
00B00001 02
#sm xCh response_enc=des3-cbc:{0} response_sig=imac3:{0} random=8
00B00001 02
)",
                         enc_key, sig_key));
  const Outcome outcome = sh("softcard send cardos-m4.01 --script sm.apdu");
  EXPECT_THAT(outcome.out, testing::EndsWith("90 00\nFE F0 90 00\n"));
  EXPECT_THAT(outcome.err, HasSubstr("the answer's MAC is wrong"));
}

}  // namespace
}  // namespace softcard::test
