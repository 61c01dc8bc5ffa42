// Imports of a UICC. The exports are made up, in the form that pySim-shell writes.
#include <fmt/format.h>

#include "card-core/tlv.hpp"
#include "tests/support/cards.hpp"
#include "tests/support/network.hpp"

namespace softcard::test {
namespace {

std::string object(const std::string& tag, const std::string& value) {
  return to_hex(tlv(from_hex(tag)[0], from_hex(value)));
}

std::string entry(const std::string& name, const std::string& place, const std::string& items,
                  const std::string& lines = "") {
  return fmt::format("# directory: MF/{} (3f00{})\n# RAW FCP Template: {}\n{}\n", name, place,
                     object("62", items), lines);
}

std::string transparent(const std::string& name, const std::string& place, const std::string& rules,
                        const std::string& data) {
  const std::string items =
      fmt::format("82024121 8302{} 8A0105 {} 8002{:04X} 8800", place.substr(place.size() - 4),
                  rules, from_hex(data).size());
  return entry(name, place, items, "update_binary " + data);
}

// Test set 1 of TS 35.208
const std::string challenge = "23553CBE9637A89D218AE64DAE47BF35";
const std::string in_3g = "008800812210" + challenge + "1055F328B43577B9B94A9FFAC354DFAFB3";
const std::string in_2g = "008800801110" + challenge;

const std::string usim = "/a0000000871002";
const std::string to_usim = "00A4040C07A0000000871002";
const std::string as_adm1 = "0020000A083838383838383838";
const std::string under_adm1 = "8C03031A1A";
const std::string other_keys = "14" + std::string(64, '7');
const std::string master =
    "82027821 83023F00 A509800171830400011000 8A0105 8C04261A1A1A "
    "C60F9001F083010183018183010A83010B";

const std::string plain_export =
    entry("MF", "", master) +
    entry("DF.GSM", "/7f20", "82027821 83027F20 A50483027FFF 8A0105 8B032F0601 C606900180830101") +
    transparent("EF.Kc", "/7f20/6f20", "8B036F0602", "FFFFFFFFFFFFFFFF07") +
    transparent("EF.IMSI", "/7f20/6f07", "8B036F0603", "080910100000000021") +
    transparent("EF.LOCI", "/7f20/6f7e", "8C07BB1A1A11111111", "FFFFFFFF00F1100000FF01") +
    transparent("EF.ODD", "/7f20/6f99", "8B036F0603", "00") +
    entry("ADF.USIM", usim, "82027821 8408A000000087100201 8A0105 8C0100 C6099001C0830101830181") +
    transparent("EF.IMSI", usim + "/6f07", "8C020100", "080910100000000021") +
    entry("EF.OBJECTS", usim + "/6ff8",
          "82027921 83026FF8 A50F830200158401018502002086020020 8A0105 8C03030000 8002000B 8800",
          "delete_all\nset_data 0x80 c0ffee\nset_data 0xbf21 8101aa") +
    entry("EF.SLEEPY", usim + "/6f99", "82024121 83026F99 A503C00140 8A0104 8C020100 80020001 8800",
          "update_binary 5a") +
    "# directory: MF/ADF.ISD (3f00/a000000003000000)\n# RAW FCP Template: "
    "6f0a8408a000000003000000\n";

const std::string vendor_export =
    plain_export + entry("DF.SYSTEM", "/a515", "82027821 8302A515 8A0105 8C0100") +
    entry("EF.CHV1", "/a515/6f01", "82024121 83026F01 8A0105 8C02021A 80020015 8800") +
    transparent("EF.SIM_AUTH_KEY", "/a515/6f20", under_adm1, other_keys) +
    transparent("EF.USIM_AUTH_KEY", usim + "/af20", under_adm1, other_keys) +
    transparent("EF.USIM_AUTH_KEY_2G", usim + "/af22", under_adm1, other_keys) +
    transparent("EF.UST", usim + "/6f38", under_adm1, "0000000420") +
    transparent("EF.USIM_SQN", usim + "/af30", under_adm1,
                "D503" + std::string(24, '2') + std::string(384, '0'));

class UiccImport : public ShellTest {
 protected:
  std::unique_ptr<Card> imported(const std::string& text,
                                 const std::string& options = "--set pin1_enabled=false") {
    write_file(folder / "export", text);
    notes = ok("softcard import export first.card --force " + options + " 2>&1");
    ok("softcard export first.card --show-secrets | softcard new - copy.card --force; softcard "
       "diff first.card copy.card");
    return open_card(folder / "copy.card");
  }

  static std::string fetched(Card& card, const std::string& command) {
    return send(card, "00C00000" + send(card, command).substr(2));
  }

  std::string notes;
};

TEST_F(UiccImport, KeepsTheFcpsOfDirectoriesWithLivePinsAndMemory) {
  const auto card = imported(plain_export, "");
  EXPECT_EQ(fetched(*card, "00A40004023F00"), object("62", master) + "9000");
  EXPECT_EQ(send(*card, {"002600010831323334FFFFFFFF", as_adm1,
                         "00E0000010620E8202412183021111800200108800"}),
            "9000");
  EXPECT_THAT(fetched(*card, "00A40004023F00"),
              AllOf(HasSubstr("830400010FE0"), HasSubstr("C60F900170")));
  EXPECT_THAT(fetched(*card, "00A40004027F20"),
              AllOf(HasSubstr("83027FDF"), HasSubstr("8B032F0601C606900100")));
  // PIN2 is known where the physical card lists it.
  EXPECT_EQ(send(*card, "0020008100"), "6A88");
  EXPECT_EQ(send(*card, {"00A4000C023F00", "0020008100"}), "63C3");
}

TEST_F(UiccImport, TakesTheStandardsRulesWhereItHasNoneAndSaysSo) {
  const auto card = imported(plain_export, "");
  EXPECT_THAT(notes, HasSubstr("so they have the standard's: 3F00/7F20/6F07, 3F00/7F20/6F20\n"));
  EXPECT_THAT(notes, HasSubstr("updated under ADM1: 3F00/7F20/6F99\n"));
  EXPECT_THAT(notes, HasSubstr("directories, so they are under ADM1: 3F00/7F20\n"));
  EXPECT_THAT(notes, HasSubstr("were left out: ISD\n"));
  EXPECT_THAT(notes, HasSubstr("does not give the ATR"));
  EXPECT_EQ(send(*card, {"A0A40000027F20", "A0A40000026F20", "A0D600000100"}), "9804");
  EXPECT_EQ(send(*card, {"00A4000C026F7E", "00B0000001"}), "6982");
  EXPECT_EQ(send(*card, {"002000010831323334FFFFFFFF", "00B0000001"}), "FF9000");
  EXPECT_EQ(send(*card, {"A0A40000026F20", "A0D600000100"}), "9000");
  EXPECT_EQ(send(*card, {"A0A40000026F07", "A0D600000100"}), "9804");
  EXPECT_THAT(fetched(*card, "00A40004026F20"), HasSubstr("8B036F0602"));
}

TEST_F(UiccImport, MakesTwinsOneFileEachWithItsOwnRules) {
  const auto card = imported(plain_export, "");
  EXPECT_EQ(send(*card, {"00A4080C047F206F07", "00B0000801"}), "6982");
  EXPECT_EQ(send(*card, {as_adm1, "00D600080143"}), "9000");
  EXPECT_EQ(send(*card, {to_usim, "00A4000C026F07", "00B0000801"}), "439000");
  EXPECT_EQ(send(*card, "00D600080143"), "6982");
}

TEST_F(UiccImport, NamesWhatItMergedOrLacksAndKeepsIdsAndStates) {
  std::string text =
      plain_export +
      "# directory: MF/ADF.ARA-M (3f00/a00000015141434c00)\n# RAW FCP Template: None\n" +
      entry("EF.SHORT", "/2f01", "82024121 83022F01 8A0105 8C020100 80020002", "update_binary 01") +
      entry("EF.ENDED", "/2f02", "82024121 83022F02 8A010C 8C020100 80020001", "update_binary 01") +
      entry("ADF.ISIM", "/a0000000871004", "82027821 8302FF02 8407A0000000871004 8A0105 8C0100");
  const auto card = imported(text);
  EXPECT_THAT(notes, AllOf(HasSubstr("the same file: 3F00/7FF0/6F07\n"),
                           HasSubstr("left out: ISD, ARA-M\n"), HasSubstr("--set them: adm2\n"),
                           HasSubstr("filled with FF: 3F00/2F01\n"),
                           HasSubstr("USIM is 3F00/7FF0, and ISIM is 3F00/7FF3")));
  EXPECT_EQ(send(*card, "00A4000C022F02"), "6285");
  EXPECT_EQ(send(*card, {"00A4040C07A0000000871004", "00A4080C027F20", "00A4000C02FF02"}), "9000");
}

TEST_F(UiccImport, GivesASettingToBothCopiesOfAFileThatDiffer) {
  std::string text = plain_export;
  text.replace(text.rfind("0021"), 4, "0099");
  const auto card = imported(text, "--set imsi=001010000000042 --set pin1_enabled=false");
  EXPECT_EQ(send(*card, {"00A4080C047F206F07", "00B0000801"}), "249000");
  EXPECT_EQ(send(*card, {to_usim, "00A4000C026F07", "00B0000801"}), "249000");
}

TEST_F(UiccImport, BringsBerTlvFilesAndTheSpecialFileInformation) {
  const auto card = imported(plain_export);
  EXPECT_EQ(send(*card, {to_usim, "00A4000C026F99", "00B0000001"}), "5A9000");
  EXPECT_THAT(fetched(*card, "00A40004026FF8"),
              AllOf(HasSubstr("A50F830200158401"), HasSubstr("8002000B")));
  EXPECT_EQ(fetched(*card, "80CB008002BF21"), "BF21038101AA9000");
  EXPECT_EQ(send(*card, "80DB00800180"), "9000");
  EXPECT_THAT(fetched(*card, "00A40004026FF8"),
              AllOf(HasSubstr("A50F8302001A8401"), HasSubstr("80020006")));
  write_file(folder / "export", plain_export + "set_data 0xc0 00\n");
  EXPECT_THAT(fails(1, "softcard import export bad.card"), HasSubstr("export:"));
}

TEST_F(UiccImport, FollowsTheRecordOfTheSecurityEnvironment) {
  const auto card =
      imported(entry("MF", "", master) +
               entry("EF.ARR", "/6f06", "82054221000502 83026F06 8A0105 8C020100 8002000A",
                     "update_record 1 8001039700\nupdate_record 2 8001039000") +
               transparent("EF.ONE", "/6f45", "8B066F0601020001", "00"));
  EXPECT_EQ(send(*card, {"00A4000C026F45", "00D600000101"}), "9000");
}

TEST_F(UiccImport, AuthenticatesWithWhatIsWrittenToTheVendorsKeyFiles) {
  const auto card = imported(vendor_export);
  EXPECT_THAT(notes, HasSubstr("--set: pin1, puk1, pin2, puk2, adm1\n"));
  EXPECT_EQ(send(*card, {to_usim, in_3g}), "9862");
  // As pySim-prog writes them.
  EXPECT_EQ(
      send(*card, {as_adm1, "00A4000C02AF20", "00D6000110" + set1_k, "00D6001110" + set1_opc}),
      "9000");
  EXPECT_THAT(fetched(*card, in_3g), testing::StartsWith("DB08A54211D5E3BA50BF"));
  EXPECT_THAT(fetched(*card, in_3g), testing::StartsWith("DC0E"));
  EXPECT_THAT(ok("softcard show copy.card --show-secrets"), HasSubstr(set1_k));

  // The sequence numbers are in their file, and a new first byte skips one check.
  EXPECT_THAT(send(*card, {"00A4000C02AF30", "00B00000CE"}),
              AllOf(testing::StartsWith("5503"), HasSubstr("FF9BB4D0B607")));
  EXPECT_EQ(send(*card, {"00D6000001D5", "00A4000C02AF20", "00D600002144" + set1_k + set1_op}),
            "9000");
  EXPECT_THAT(fetched(*card, in_3g), testing::StartsWith("DB04A54211D510"));

  // The SIM and the USIM's GSM context have one file of their own. The values are TS 55.205's.
  EXPECT_THAT(fetched(*card, in_2g), Not(HasSubstr("EAE4BE823AF9A08B")));
  EXPECT_EQ(send(*card, {"00A4080C04A5156F20", "00D600002114" + set1_k + set1_opc, to_usim}),
            "9000");
  EXPECT_EQ(fetched(*card, in_2g), "0446F8416A08EAE4BE823AF9A08B9000");
  EXPECT_EQ(send(*card, {"00A4000C02AF22", "00D600000134", "A0A40000027F20",
                         "A088000010" + challenge, "A0C000000C"}),
            "A54211D5EAE4BE823AF9A08B9000");

  // TUAK
  EXPECT_EQ(send(*card, {to_usim, "00A4000C02AF20", "00D600000116", in_3g}), "6A81");
}

TEST_F(UiccImport, PutsTheSettingsIntoTheVendorsKeyFiles) {
  const auto card = imported(
      vendor_export, "--set pin1_enabled=false --set algorithm=comp128v1 --set ki=" + set1_k +
                         " --set opc=" + set1_opc);
  EXPECT_EQ(send(*card, {to_usim, as_adm1, "00A4000C02AF20", "00B0000021"}),
            "14" + set1_k + set1_opc + "9000");
  EXPECT_EQ(fetched(*card, in_2g), "0427C443CA08E8D311D1500174009000");  // By osmo-auc-gen.
  EXPECT_THAT(ok("softcard show first.card; softcard export first.card"), Not(HasSubstr(set1_k)));
}

TEST_F(UiccImport, TakesAPinFromTheVendorsFileAndDoesNotKeepItThere) {
  const auto card = imported(vendor_export);
  EXPECT_EQ(send(*card, {as_adm1, "00A4080C04A5156F01", "00D600000BF0020339393939FFFFFFFF"}),
            "9000");
  EXPECT_EQ(send(*card, "0020000100"), "63C2");
  EXPECT_EQ(send(*card, "002000010839393939FFFFFFFF"), "9000");
  EXPECT_EQ(send(*card, "002C000110313233343536373831323334FFFFFFFF"), "9000");
  EXPECT_THAT(ok("softcard export copy.card --show-secrets"), Not(HasSubstr("39393939")));
}

TEST_F(UiccImport, AddsTheKeyFilesThatNoExportShows) {
  const auto card = imported(plain_export, "--set pin1_enabled=false --set ki=random");
  EXPECT_THAT(notes, HasSubstr("can write OPc and Ki: 3F00/7F20/00F7, 3F00/7F20/00FF\n"));
  EXPECT_EQ(send(*card, {as_adm1, "00A4080C047F2000FF", "00D6000010" + set1_k,
                         "A088000010" + challenge, "A0C000000C"}),
            "46F8416AEAE4BE823AF9A08B9000");
}

TEST_F(UiccImport, TakesTheAtrFromTheNameOfABackup) {
  write_file(folder / "card_backup_3b021450_89.script", plain_export);
  EXPECT_THAT(ok("softcard import card_backup_3b021450_89.script a.card 2>&1"),
              HasSubstr("from the file's name"));
  EXPECT_EQ(to_hex(open_card(folder / "a.card")->reset()), "3B021450");
}

}  // namespace

}  // namespace softcard::test
