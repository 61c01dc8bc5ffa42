#include <fmt/format.h>

#include "tests/support/network.hpp"

namespace softcard::test {
namespace {

const std::string own_ki = "00112233445566778899AABBCCDDEEFF";
const std::string own_opc = "FFEEDDCCBBAA99887766554433221100";
const std::string own_iccid = "8949000000000000710";
const std::string own_imsi = "001010000000071";

class KeyFile : public ShellTest {
 protected:
  /// In the text, I, M, K and O in angle brackets stand for the values above.
  void write(std::string text) const {
    for (const auto& [mark, value] :
         {std::pair{"<I>", own_iccid}, {"<M>", own_imsi}, {"<K>", own_ki}, {"<O>", own_opc}}) {
      while (text.find(mark) != text.npos) text.replace(text.find(mark), 3, value);
    }
    write_file(folder / "keys", text);
  }

  /// The messages, and then these settings of every card, a line for each card.
  std::string cards(const std::string& settings, const std::string& options = "") const {
    return ok(fmt::format(R"(rm -rf cards; softcard batch usim keys --out cards {} 2>&1
      for card in cards/*.card; do softcard show $card --json --show-secrets |
        /usr/bin/python3 -c 'import json, sys; s = json.load(sys.stdin)["settings"]; print(*(s[n] for n in sys.argv[1:]))' {}
      done)",
                          options, settings));
  }

  std::string refusal() const { return fails(1, "softcard batch usim keys --out cards"); }

  /// openpyxl writes the file. `statements` fill its sheet, `s`.
  void write_workbook(const std::string& statements) const {
    write_file(folder / "make.py", "import openpyxl\nb = openpyxl.Workbook()\ns = b.active\n" +
                                       statements + "\nb.save('k.xlsx')\n");
    ok("/usr/bin/python3 make.py && mv k.xlsx keys");
  }

  const std::string whole_row =
      fmt::format("\n{} {} {} {}\n", own_iccid, own_imsi, own_ki, own_opc);
};

TEST_F(KeyFile, IsReadInEachLayoutThatUsersBring) {
  for (const char* text :
       {"*HEADER DESCRIPTION\n*****\nCustomer : Lab\nQuantity : 1\nvar_In:\n ICCID: <I>\nIMSI: "
        "<M>\n"
        "*OUTPUT VARIABLES\nvar_Out: ICCID/IMSI/KI/OPC\n<I>F <M> <K> <O>\n",
        "OPC   KI ICCID  IMSI\n<O> <K>   <I> <M>\n",
        "OPC\u00A0KI\u00A0ICCID\u00A0IMSI\n<O>\u00A0<K> <I>\u00A0 <M>\n",
        "Lab,<I>,001,01,<M>,e1ff,<K>,<O>\n", "ICCID,IMSI,K,OPc\n<I>,<M>,<K>,<O>\n",
        "ICCID;IMSI;Ki (hex);OPC [hex]\n<I>;<M>;<K>;<O>\n",
        "iccid,imsi,key,opc\n9894 0000 0000 0000 17F0,080910100000000017,<K>,<O>\n",
        "iccid,imsi,key,opc\n9894\u00A00000\u202F0000\t0000 "
        "17F0,080\u00A0910100000000017,<K>,<O>\n",
        "name,IMSI,ICCID,Ki,OPC\nA name that is longer than the "
        "file,<M>,<I>,<K>,<O>\nTotal,1,,,\n"}) {
    write(text);
    EXPECT_THAT(cards("iccid imsi ki opc"), testing::EndsWith(whole_row)) << text;
  }
}

TEST_F(KeyFile, TakesTheUsualNamesOfCodes) {
  write("ICCID,PIN 1,PUK,CHV2,ADM\n<I>,0071,71717171,7171,3731373137313731\n");
  const std::string said = cards("pin1 puk1 pin2 adm1");
  EXPECT_THAT(said, HasSubstr("\n0071 71717171 7171 71717171\n"));
  EXPECT_THAT(said, HasSubstr("the template's ki, opc, puk2,"));
}

TEST_F(KeyFile, NamesASecretWhoseCellIsEmpty) {
  write("iccid,ki,pin1\n<I>,,0071\n");
  EXPECT_THAT(cards("pin1"), HasSubstr("ki is empty in 1 of the rows"));
}

TEST_F(KeyFile, IsRefusedWhereAValueCouldLandInTheWrongPlace) {
  write("ICCID KI OP OPC\n<I> <K>      <O>\n");
  EXPECT_THAT(refusal(), HasSubstr("keys:2: this row has fewer values"));
  write("iccid,IMSI of A\n<I>,<M>\n");
  EXPECT_THAT(refusal(), HasSubstr("--column 'IMSI of A=imsi'"));
}

TEST_F(KeyFile, TellsASumOfIccidsFromAnOperatorNamedTotal) {
  write(
      "name,iccid,imsi,ki\nTotal,<I>,<M>,<K>\nTotal,8949000000000000728,001010000000072,<K>\n"
      "Total,17898000000000001438,,\n");
  EXPECT_THAT(cards("iccid spn"),
              testing::AllOf(HasSubstr("keys:4: skipping this row"),
                             testing::EndsWith("images to cards\n" + own_iccid +
                                               " Total\n8949000000000000728 Total\n")));
}

TEST_F(KeyFile, IsRefusedWhereAFormulaHasFailed) {
  write("iccid,name\n<I>,#REF!\n#N/A,Lab\n# spare cards\n");
  EXPECT_THAT(refusal(),
              testing::AllOf(HasSubstr("keys:2: name: a spreadsheet's formula has failed"),
                             HasSubstr("keys:3: iccid: a spreadsheet's formula has failed"),
                             HasSubstr("keys:4: skipping this row")));
}

TEST_F(KeyFile, WithoutAHeaderLosesNothingOfItsFirstRow) {
  write("Order 71\nLab,n/a,001,01,001010000000070,e1ff,<K>,<O>\nLab,<I>,001,01,<M>,e1ff,<K>,<O>\n");
  EXPECT_THAT(refusal(),
              testing::AllOf(HasSubstr("keys:2: iccid"), HasSubstr("1 of 2 rows are bad")));
  write("\"Lab\nWest\",<I>,001,01,<M>,e1ff,<K>,<O>\n");
  EXPECT_THAT(cards("spn"), testing::EndsWith("\nLab\nWest\n"));
}

TEST_F(KeyFile, SaysThatItIgnoresWhatIsAboveTheHeader) {
  const auto says_so = HasSubstr("keys:3: the table starts here, and the lines above are ignored");
  write("iccid\n8949000000000000728\niccid,imsi\n<I>,<M>\n");
  EXPECT_THAT(cards("iccid"), says_so);
  write_workbook("for r in ['iccid'], ['8949000000000000728'], ['iccid', 'imsi'], ['" + own_iccid +
                 "']: s.append(r)");
  EXPECT_THAT(cards("iccid"), says_so);
}

TEST_F(KeyFile, GetsANoteForWhatItLacks) {
  write("Quantity: 3\nvar_out: ICCID/IMSI/SQN\n<I> 310410000000071 000000001020\n");
  const std::string said = cards("sqn");
  for (const char* part : {"announces 3 cards, but has only 1", "mnc_length=3", "\n4128\n"})
    EXPECT_THAT(said, HasSubstr(part));
}

TEST_F(KeyFile, TakesKeysForOta) {
  write("iccid,KIC1,KID1,KIK1\n<I>,<K>,<O>,<K>\n");
  EXPECT_THAT(cards("kic1 kid1"), testing::AllOf(HasSubstr("ignoring the column 'KIK1'"),
                                                 HasSubstr(own_ki + ' ' + own_opc)));
}

TEST_F(KeyFile, DerivesOpcFromOp) {
  write("iccid,ki,op\n<I>," + set1_k + ',' + set1_op + '\n');
  EXPECT_THAT(cards("opc", "--set opc=random"), HasSubstr(set1_opc));
}

TEST_F(KeyFile, NeedsTheUsersWordForAnUnknownKey) {
  write("iccid,Geheim\n<I>,<K>\n");
  EXPECT_THAT(refusal(),
              testing::AllOf(HasSubstr("'Geheim' looks like a secret"), Not(HasSubstr(own_ki))));
  EXPECT_THAT(cards("ki", "--column geheim=ki"), HasSubstr(own_ki));
  EXPECT_THAT(cards("ki", "--column geheim=ignore"), Not(HasSubstr(own_ki)));
}

TEST_F(KeyFile, NoticesAnAdmThatHasLostItsZero) {
  write("iccid,adm1\n<I>,7654321\n");
  EXPECT_THAT(refusal(), HasSubstr("keys:2: adm1: it has 7 digits"));
}

TEST_F(KeyFile, ComposesANameAndSaysThatItShortensOne) {
  write("iccid,name\n<I>,Re\u0301seau de de\u0301mo e\u0301t\n");
  EXPECT_THAT(cards("spn"), HasSubstr("shortened to 'Réseau de démo é'"));
  write("iccid,spn\n<I>,Re\u0301seau de de\u0301mo e\u0301\n");
  EXPECT_THAT(cards("spn"), HasSubstr("\nRéseau de démo é\n"));
}

TEST_F(KeyFile, DetectsEastAsianCodePages) {
  for (const auto& [name, page] :
       {std::pair{"中国测试网络", "GBK"}, {"テストの通信", "SHIFT_JIS"}}) {
    write(fmt::format("iccid,spn\n<I>,{}\n", name));
    ok(fmt::format("iconv -t {} keys >coded; mv coded keys", page));
    EXPECT_THAT(cards("spn"), HasSubstr(name)) << page;
  }
}

TEST_F(KeyFile, MayBeAWorkbook) {
  write_workbook(
      fmt::format("s.append(['Order 71'])\ns.append(['ICCID', 'IMSI', 'Ki', 'OPc', 'PIN1'])\n"
                  "s.append(['{}', '{}', '{}', '{}', 71])\ns['E3'].number_format = '0000'",
                  own_iccid, own_imsi, own_ki, own_opc));
  EXPECT_THAT(cards("iccid imsi ki opc"), testing::EndsWith(whole_row));
  EXPECT_THAT(cards("pin1"), testing::EndsWith("\n0071\n"));
}

TEST_F(KeyFile, NamesTheCellThatHasLostDigits) {
  write_workbook(
      fmt::format("s.append(['ICCID', 'IMSI', 'PIN1'])\ns.append([float({0}), '{1}'])\n"
                  "s.append(['{0}', int('{1}')])\ns.append(['{0}', '{1}', 71])",
                  own_iccid, own_imsi));
  const std::string said = refusal();
  for (const char* cell : {"cell A2, iccid", "cell B3, imsi", "cell C4, pin1"})
    EXPECT_THAT(said, HasSubstr(cell));
}

TEST_F(KeyFile, OfSubscribersHasTheKeysThatTheCardsUse) {
  ok("softcard batch gsm-sim --count 2 --set ki=random --set iccid=8949000000000000091 --set "
     "imsi=001010000000099"
     " --set spn='=1+1' --out cards --subscribers made.csv");
  EXPECT_EQ(ok("stat -c %a made.csv; cut -d, -f1,2 made.csv"),
            "600\niccid,imsi\n8949000000000000091,001010000000099\n8949000000000000109,"
            "001010000000100\n");
  EXPECT_THAT(read_file(folder / "made.csv"), HasSubstr(",'=1+1"));
  const std::string ki = ok("tail -n 1 made.csv | cut -d, -f3 | tr -d '\\n'");
  EXPECT_EQ(ok("softcard run --card cards/*109.card -- eapol_test sim 1234 1"),
            triplet("001010000000100", "-2 -a COMP128v1 -k " + ki));
  ok("softcard batch gsm-sim made.csv --out again; for card in cards/*; do softcard diff $card "
     "again/${card#*/}; done");
}

TEST_F(KeyFile, OfSubscribersMayBeAWorkbookOfText) {
  ok("softcard batch usim --count 1 --set imsi=001010000000099 --out cards --subscribers "
     "made.xlsx");
  EXPECT_EQ(ok("/usr/bin/python3 -c \"import openpyxl; "
               "print(repr(openpyxl.load_workbook('made.xlsx').active['B2'].value))\""),
            "'001010000000099'\n");
}

TEST_F(KeyFile, WithManyBadRowsGivesTwentyMessagesAndACount) {
  ok("(echo iccid; seq 5000) >keys");
  const std::string said = refusal();
  EXPECT_EQ(std::ranges::count(said, '\n'), 23) << said;
  EXPECT_THAT(said, HasSubstr("4980"));
}

TEST_F(KeyFile, WithTooManyColumnsIsRefused) {
  write("iccid" + std::string(16'383, ',') + ",x\n<I>\n");
  EXPECT_THAT(refusal(), HasSubstr("16,384"));
}

}  // namespace

}  // namespace softcard::test
