#include <fmt/format.h>

#include "tests/support/network.hpp"

namespace softcard::test {
namespace {

class BatchCommand : public ShellTest {
 protected:
  BatchCommand() {
    fs::copy(source_dir / "examples/descriptions/subscribers.csv", folder / "clean.csv");
  }

  std::string faults(const std::string& table, const std::string& source = "gsm-sim") const {
    write_file(folder / "data.csv", table);
    std::string said = fails(1, "softcard batch " + source + " data.csv --out cards");
    EXPECT_FALSE(fs::exists(folder / "cards"));
    return said;
  }
};

TEST_F(BatchCommand, MakesCardsThatAuthenticateWithTheirRowsKi) {
  ok("softcard batch gsm-sim clean.csv --out cards");
  EXPECT_EQ(ok("ls cards"),
            "8900101000000000018.card\n8900101000000000026.card\n8900101000000000034.card\n");
  EXPECT_EQ(ok("softcard run --card cards/*26.card -- eapol_test sim 0002 1"),
            triplet("001010000000002", "-2 -a COMP128v1 -k 202122232425262728292A2B2C2D2E2F"));
}

TEST_F(BatchCommand, TakesFilesAsSpreadsheetsSaveThem) {
  const auto cards_from = [&](const std::string& filter) {
    return ok(fmt::format(R"(head -n 3 clean.csv | {} >data.csv
      rm -rf cards; softcard batch gsm-sim data.csv --out cards
      for card in cards/*; do softcard export $card --show-secrets; done)",
                          filter));
  };
  const std::string clean = cards_from("cat");
  EXPECT_THAT(clean, HasSubstr("spn: Réseau d'essai"));
  for (const char* filter :
       {R"(sed '1s/^/\xEF\xBB\xBF/')", "iconv -t UTF-16", "iconv -t UTF-16BE", "iconv -t CP1252",
        "tr , ';'", R"(tr , '\t')", R"(sed 's/$/\r/')", R"(tr '\n' '\r')", R"(sed '1s/.*/\U&/')",
        "sed 's/,/ , /g'", "sed 's/89001010/8900 1010 /'", "sed 'a,,,'", "sed G",
        "sed '1iICCID list, March'", "sed '1isep=,'", R"(sed 's/[^,]*/"&"/g')",
        R"(sed '2,$s/,\(0[0-9]*\)$/,="\1"/')", "sed 's/,001,01,/,1,1,/'", "sed 's/$/,,/'"}) {
    EXPECT_EQ(cards_from(filter), clean) << filter;
  }
}

TEST_F(BatchCommand, GuessesCyrillicAndTakesANamedCodePage) {
  const char* script =
      "printf 'iccid;name\\n8900101000000000018;{}\\n' | iconv -t {} >data.csv\n"
      "softcard batch gsm-sim data.csv --out cards --force {}; softcard export cards/*";
  EXPECT_THAT(ok(fmt::format(fmt::runtime(script), "Сеть", "CP1251", "")), HasSubstr("spn: Сеть"));
  EXPECT_THAT(ok(fmt::format(fmt::runtime(script), "Sieć", "CP1250", "--encoding cp1250")),
              HasSubstr("spn: Sieć"));
}

TEST_F(BatchCommand, ReportsEveryBadRowByLineAndWritesNothing) {
  const std::string said = faults(
      "iccid;imsi;pin1;imis\n"
      "8900101000000000018;001010000000001\n"
      "8,98821E+18;001010000000002\n"
      "8900101000000000026;1010000000003\n"
      "8900101000000000018;001010000000004\n"
      "8900101000000000034;001010000000001\n"
      "8900101000000000042;001010000000005;12\n"
      "8988211000000470000\n"
      "../../../../../etc/x\n"
      "8900101000000000059;;;;extra\n");
  for (const char* line :
       {"data.csv:1: ignoring the unknown column 'imis'; did you mean 'imsi'",
        "data.csv:3: iccid: a spreadsheet has turned it",
        "data.csv:4: imsi: it has lost its leading zeros", "data.csv:5: iccid: line 2 has",
        "data.csv:6: imsi: line 2 has", "data.csv:7: pin1: must be 4 to 8 digits; if a spreadsheet",
        "data.csv:8: iccid: it was rounded", "data.csv:9: iccid: must be",
        "data.csv:10: this row has 5 cells", "8 of 9 rows are bad"}) {
    EXPECT_THAT(said, HasSubstr(line));
  }
}

TEST_F(BatchCommand, RefusesCellsThatContradictEachOther) {
  const std::string said = faults(
      "iccid,imsi,mcc,adm1,pin_adm\n8900101000000000018\n8900101000000000026\n"
      "8900101000000000034,001010000000001,999\n8900101000000000042,001010000000002,,1111,2222\n");
  for (const char* line :
       {":3: imsi: line 2 has", ":4: imsi: it does not start", ":5: pin_adm: it differs from adm1"})
    EXPECT_THAT(said, HasSubstr(line));
}

TEST_F(BatchCommand, NoCellLeavesTheFolder) {
  EXPECT_THAT(faults("serial,pin1\n../x,1234\n/tmp/x,1234\n.,1234\nfine,1234\n", "geomem62"),
              HasSubstr("3 of 4 rows are bad"));
  EXPECT_THAT(faults("imsi\n001010000000001\n"), HasSubstr("add a column iccid"));
  EXPECT_THAT(faults("iccid\n\"89\n"), HasSubstr("data.csv:2: a quote is never closed"));
}

TEST_F(BatchCommand, CarriesOnAfterAnInterruptionAndKeepsWhatIsThere) {
  ok("softcard batch usim clean.csv --out cards; rm cards/*18.card; sha256sum cards/* >sums");
  EXPECT_THAT(ok("softcard batch usim clean.csv --out cards 2>&1; sha256sum -c sums"),
              HasSubstr("wrote 1 of 3 images"));
  EXPECT_THAT(fails(1, "sed -i s/0002$/9999/ clean.csv; softcard batch usim clean.csv --out cards"),
              HasSubstr("26.card exists, and is not this row"));
  write_file(folder / "card.yaml", "template: usim\nphonebook: [{name: A, number: 1}]");
  EXPECT_THAT(fails(1, "softcard batch card.yaml clean.csv --out cards"),
              HasSubstr("3 of 3 rows are bad"));
}

TEST_F(BatchCommand, LeavesNoHalfImageWhenItIsKilledAndThenCarriesOn) {
  const std::string batch = "softcard batch gsm-sim --count 4000 --set ki=random --out cards";
  ok(batch +
     R"( & until ls cards/*.card >/dev/null 2>&1 && ls cards/.softcard-drafts/.softcard-* >/dev/null 2>&1 || ! kill -0 $!; do :; done
                 kill -KILL $!; wait; sha256sum cards/*.card >sums)");
  ASSERT_LT(std::stoi(ok("wc -l <sums")), 4000);
  // The second run reads each image that is there, and refuses one that is not its row's.
  EXPECT_THAT(ok(batch + " 2>&1; sha256sum --quiet -c sums"), HasSubstr("the others were there"));
  EXPECT_EQ(ok("ls -A cards | wc -l"), "4000\n");
}

TEST_F(BatchCommand, ShowsProgressOnATerminal) {
  EXPECT_THAT(ok("(echo serial; seq -f %012.0f 45) >data.csv\nscript -qec 'softcard batch "
                 "cardos-m4.01 data.csv --out cards' /dev/null"),
              HasSubstr("written 40 of 45"));
}

// By the Luhn formula of ITU-T E.118.
TEST_F(BatchCommand, CountedIccidsHaveTheirCheckDigits) {
  EXPECT_EQ(ok("softcard batch gsm-sim --count 2 --out cards; ls cards"),
            "8900101000000000019.card\n8900101000000000027.card\n");
}

}  // namespace
}  // namespace softcard::test
