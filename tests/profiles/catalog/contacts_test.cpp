#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class AddressBook : public ShellTest {
 protected:
  AddressBook() { ok("softcard new gsm-sim sim.card"); }

  std::string store(const std::string& text) const {
    write_file(folder / "book", text);
    return ok("softcard set sim.card --from book 2>&1");
  }

  /// As vobject reads them from `export --vcard`.
  std::string entries() const {
    return ok(R"(softcard export sim.card --vcard | /usr/bin/python3 -X utf8 -c '
import sys, vobject
for card in vobject.readComponents(sys.stdin.read()):
    print(card.fn.value, *(tel.value for tel in card.tel_list), sep="|")')");
  }
};

TEST_F(AddressBook, FromAndroid) {
  EXPECT_EQ(store("BEGIN:VCARD\r\nVERSION:2.1\r\nFN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=42=C3="
                  "BC=\r\n=72=6F\r\n"
                  "TEL;CELL:+44 7700 900001\r\nTEL;WORK;PREF:+44 (0)20 7946 0001\r\n"
                  "PHOTO;ENCODING=BASE64;JPEG:AAAA\r\n AAAA\r\n\r\nEND:VCARD\r\n"),
            "");
  EXPECT_EQ(entries(), "Büro|+447700900001|+442079460001\n");
}

TEST_F(AddressBook, FromIosAndInVersionFour) {
  store(
      "BEGIN:VCARD\nVERSION:3.0\nN:Desk;Help;;;\nitem1.TEL;type=pref:(202) "
      "555-0101\nitem1.X-ABLabel:x\nEND:VCARD\n"
      "BEGIN:VCARD\nVERSION:4.0\nFN:Taxi\\, nig\n "
      "ht\nTEL;VALUE=uri;TYPE=\"voice,home\":tel:+1-202-555-0102;ext=7\nEND:VCARD\n");
  EXPECT_EQ(entries(), "Help Desk|2025550101\nTaxi, night|+12025550102,7\n");
}

TEST_F(AddressBook, FromGoogleAndOutlook) {
  store(
      "First Name,Last Name,Phone 1 - Label,Phone 1 - Value\nMain,Gate,Mobile,+1 202 555 0103 ::: "
      "+1 202 555 0104\n");
  store(
      "\"First Name\",\"Last Name\",\"Company\",\"Business Phone\",\"Mobile "
      "Phone\"\r\n\"\",\"\",\"Garage\",\"555 0105\",\"555 0106\"\r\n");
  EXPECT_EQ(entries(), "Main Gate|+12025550103|+12025550104\nGarage|5550105|5550106\n");
}

TEST_F(AddressBook, AsPeopleTypeIt) {
  store(
      "Number,Name,Surname,Phone,Cell,Phone Extension\n1,Main,Gate,555 0101 / 555 "
      "0102,０３０／１２,7\n");
  EXPECT_EQ(entries(), "Main Gate|5550101|5550102|03012\n");
}

TEST_F(AddressBook, SaysWhatWasShortenedAndWhatDidNotFit) {
  ok("echo 'files: {7F10/6F3A: {records: 1, record_length: 20}}' | softcard set sim.card --from -");
  const std::string said = store("name,number\nReception,1\nKitchen,2\nNobody,\n");
  for (const char* part : {"'Reception' was shortened to 'Recept'", "2 of 'Kitchen' did not fit",
                           "'Nobody' has no number"})
    EXPECT_THAT(said, HasSubstr(part));
  EXPECT_EQ(entries(), "Recept|1\n");
}

TEST_F(AddressBook, ThatIsCutOffChangesNothing) {
  ok("cp sim.card before.card");
  write_file(folder / "book", "BEGIN:VCARD\nFN:A\nTEL:1\nEND:VCARD\nBEGIN:VCARD\nFN:B\n");
  EXPECT_THAT(fails(1, "softcard set sim.card --from book"), HasSubstr("cut off"));
  ok("softcard diff sim.card before.card");
}

TEST_F(AddressBook, ReachesARunningCard) {
  write_file(folder / "book", "name,number\nA name that is far too long,1\n");
  EXPECT_THAT(ok("softcard run --card sim.card -- softcard set --slot 0 --from book 2>&1"),
              HasSubstr("was shortened"));
  EXPECT_THAT(entries(), testing::StartsWith("A name that"));
}

}  // namespace

}  // namespace softcard::test
