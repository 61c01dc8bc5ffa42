// The exports here are made up, in the form that pySim-shell writes.
#include <fmt/format.h>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using ImportCommand = ShellTest;

const std::string sim_export = R"(# directory: MF (3f00)
# RAW FCP Template: 000010003f000100000000000a1101010400828a838a00
# directory: MF/EF.ICCID (3f00/2fe2)
# structure: transparent
# RAW FCP Template: 0000000a2fe2040006ff6601020000
select MF/EF.ICCID
update_binary 981000010000000010f8
# directory: MF/EF.PL (3f00/2f05)
# bad file: MF/EF.PL/EF.PL, SW match failed! Expected 9000 and got 9404
# directory: MF/DF.GSM (3f00/7f20)
# RAW FCP Template: 000000007f200200000000000a1100020400828a838a00
# directory: MF/DF.GSM/EF.ACM (3f00/7f20/6f39)
# RAW FCP Template: 000000066f390400060066010303035a
update_record 1 000002
update_record 2 000001
# directory: MF/DF.GSM/EF.Kc (3f00/7f20/6f20)
# RAW FCP Template: 000000096f20040066f06601020000
)";

TEST_F(ImportCommand, GivesEachEfBackByteForByte) {
  write_file(folder / "export", sim_export);
  const std::string notes = ok("softcard import export sim.card --set pin1=0000 2>&1");
  EXPECT_THAT(notes, HasSubstr("--set: ki, opc, puk1, pin2, puk2, adm1\n"));
  EXPECT_THAT(notes, HasSubstr("filled with FF: 3F00/7F20/6F20\n"));
  EXPECT_EQ(ok("softcard export sim.card --show-secrets | softcard new - copy.card\n"
               "softcard send copy.card A0A40000022FE2 A0C000000F A0B000000A A0A40000022F05 "
               "A0A40000027F20 "
               "A0A40000026F39 A0C0000010 A0B2020403 A0200006083838383838383838 A0DC000303000003 | "
               "tr -d ' '"),
            "9F0F\n0000000A2FE2040006FF66010200009000\n981000010000000010F89000\n9404\n9F17\n"
            "9F10\n000000066F390400060066010303035A9000\n0000019000\n9000\n9000\n");
  EXPECT_THAT(ok("softcard show sim.card"), testing::ContainsRegex("pin1 +2 of 3 tries"));
}

TEST_F(ImportCommand, GivesASimItsDirectoriesWithLiveCounts) {
  write_file(folder / "export", sim_export);
  ok("softcard import export sim.card");
  EXPECT_EQ(
      ok("softcard send sim.card A0F2000017 A02000010831323334FFFFFFFF A020000A083838383838383838 "
         "A0E000000E620C820241218302111180020010 A0F2000017 | tr -d ' '"),
      "000010003F000100000000000A1101010400828A838A009000\n9000\n9000\n9000\n"
      "00000FE03F000100000000000A1101020400838A838A009000\n");
}

TEST_F(ImportCommand, TakesAUiccWithItsRules) {
  write_file(folder / "export", R"(# directory: MF (3f00)
# RAW FCP Template: 62088202782183023f00
# directory: MF/ADF.USIM (3f00/a0000000871002)
# RAW FCP Template: 620e820278218408a000000087100201
# directory: MF/ADF.USIM/EF.SPN (3f00/a0000000871002/6f46)
# RAW FCP Template: 621b8202412183026f46a503d2010f8a01058b032f0601800200028800
update_binary 0141
# directory: MF/EF.ARR (3f00/2f06)
# RAW FCP Template: 621782054221000b0183022f068a01058b032f06018002000b
update_record 1 80010190008001029700ff
)");
  EXPECT_EQ(ok("softcard import export usim.card\n"
               "softcard send usim.card 00A4040C07A0000000871002 00A40004026F46 00C000001D "
               "00B0000002 00D600000100 | tr -d ' '"),
            "9000\n611D\n621B8202412183026F46A503D2010F8A01058B032F06018002000288009000\n01419000\n"
            "6982\n");
}

TEST_F(ImportCommand, MasksAKeyThatTheCardLetOut) {
  write_file(folder / "export",
             sim_export +
                 "# directory: MF/EF.USIM_AUTH_KEY (3f00/af20)\n# RAW FCP Template: "
                 "00000003af20040066f06601020000\nupdate_binary c0ffee\n");
  EXPECT_THAT(ok("softcard import export sim.card; softcard export sim.card; softcard show "
                 "sim.card --json"),
              Not(HasSubstr("C0FFEE")));
  EXPECT_THAT(ok("softcard export sim.card --show-secrets"), HasSubstr("C0FFEE"));
}

TEST_F(ImportCommand, TakesTheFormsOfEarlierYears) {
  for (const std::string header : {"", "# RAW FCP Template: 000000096f0704001aff1a01020000\n"}) {
    write_file(
        folder / "export",
        "# directory: MF/DF.GSM (3f00/7f20)\n# file: EF.IMSI (6f07)\n# structure: transparent\n" +
            header +
            "select EF.IMSI\nupdate_binary 080910100000000017\n#\n"
            "# directory: MF/DF.GSM (3f00/7f20)\n# bad file: MF/DF.GSM/EF.Kc, SW match failed\n");
    EXPECT_EQ(ok("softcard import export sim.card --force\n"
                 "softcard send sim.card A0A40000027F20 A0A40000026F07 A0D600000100 A0B0000009 | "
                 "tail -n 2"),
              "98 04\n08 09 10 10 00 00 00 00 17 90 00\n");
  }
}

TEST_F(ImportCommand, FindsTheAidThatAnEarlierFormLeavesOut) {
  write_file(folder / "export", R"(# directory: MF (3f00)
# file: EF.DIR (2f00)
# structure: linear_fixed
update_record 1 610a4f08a000000087100271
# directory: MF/ADF.USIM (3f00/a0000000871002)
# file: EF.IMSI (6f07)
# structure: transparent
update_binary 080910100000000017
)");
  EXPECT_EQ(ok("softcard import export usim.card; softcard send usim.card "
               "00A4040C08A000000087100271 00B0870009"),
            "90 00\n08 09 10 10 00 00 00 00 17 90 00\n");
}

// The bytes are those of GSM 11.11 clause 10.
TEST_F(ImportCommand, EncodesJsonOrNamesTheFile) {
  const std::vector<std::array<std::string, 3>> cases{
      {"IMSI", R"({"imsi": "001010000000071"})", "080910100000000017"},
      {"SPN", R"({"rfu": 0, "hide_in_oplmn": false, "show_in_hplmn": true, "spn": "Lab"})",
       "014C6162FF"},
      {"PLMNsel", R"([{"mcc": "262", "mnc": "01"}, null])", "62F210FFFFFF"},
      {"LOCI",
       R"({"tmsi": "01020304", "lai": "62f2100001", "tmsi_time": 0, "lu_status": "not_updated"})",
       "0102030462F21000010001"},
      {"SST",
       R"({"1": {"allocated": true, "activated": false}, "2": {"allocated": true, "activated": true}})",
       "0D"},
      {"ADN",
       R"({"alpha_id": "A", "len_of_bcd": 3, "ton_npi": {"ext": true, "type_of_number": "international", "numbering_plan_id": "isdn_e164"}, "dialing_nr": "123", "cap_conf_id": 255, "ext1_record_id": 255})",
       "41FF039121F3FFFFFFFFFFFFFFFFFFFF"},
      {"NEW", R"({"novelty": 1})", "FFFF"}};
  for (const auto& [name, json, bytes] : cases) {
    write_file(folder / "export", fmt::format("# directory: MF/EF.{} (3f00/1111)\n# RAW FCP "
                                              "Template: 0000{:04X}1111040000ff0001020000\n"
                                              "update_binary_decoded '{}'\n",
                                              name, bytes.size() / 2, json));
    const std::string said =
        ok(fmt::format("softcard import export sim.card --force 2>&1\n"
                       "softcard send sim.card A0A40000021111 A0B00000{:02X} | tr -d ' '",
                       bytes.size() / 2));
    EXPECT_THAT(said, testing::EndsWith('\n' + bytes + "9000\n"));
    EXPECT_EQ(said.find("cannot encode the JSON") != said.npos, name == "NEW");
  }
}

TEST_F(ImportCommand, SaysThatAnExportIsCutShort) {
  write_file(folder / "export", std::string(80, '#') + '\n' + sim_export);
  EXPECT_THAT(ok("softcard import export a.card 2>&1"), HasSubstr("cut short"));
  EXPECT_THAT(ok("echo '# total files visited: 4' >>export; softcard import export b.card 2>&1"),
              Not(HasSubstr("cut short")));
}

TEST_F(ImportCommand, NamesTheLineOfAFault) {
  write_file(folder / "export", sim_export + "update_binary 0z\n");
  EXPECT_THAT(fails(1, "softcard import export sim.card"), HasSubstr("export:18: "));
  write_file(folder / "export", sim_export + "update_record 1 00\n");
  EXPECT_THAT(fails(1, "softcard import export sim.card"),
              HasSubstr("export:16: the content does not fit"));
  EXPECT_THAT(fails(1, "echo hello | softcard import - sim.card"),
              HasSubstr("pySim-shell's export"));
}

}  // namespace
}  // namespace softcard::test
