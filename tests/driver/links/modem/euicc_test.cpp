// An eUICC in the modem, as lpac's AT driver uses it.
#include "tests/driver/links/modem/at_dialogue.hpp"

namespace softcard::test {
namespace {

class AtEuicc : public AtDialogue {
 protected:
  AtEuicc() : AtDialogue(true) {}

  void insert_two_profiles() {
    insert(R"(
profiles:
  - {template: usim, settings: {iccid: 8900100000000000010, imsi: 001010000000001, ki: random}}
  - {template: usim, settings: {iccid: 8900100000000000028, imsi: 262010000000002, ki: random}}
)");
  }

  const std::string open_isdr = R"(AT+CCHO="A0000005591010FFFFFFFF8900000100")";
  const std::string fetch_result = R"(AT+CGLA=1,10,"81C0000006")";

  static std::string enable(const std::string& iccid, const std::string& refresh) {
    return R"(AT+CGLA=1,50,"81E2910014BF3111A00C5A0A)" + iccid + "8101" + refresh + '"';
  }
};

TEST_P(AtEuicc, RegistersWithWhicheverProfileIsEnabled) {
  insert_two_profiles();
  EXPECT_THAT(say("AT+CIMI"), testing::StartsWith("+CME ERROR"));
  expect({{"AT+CREG=1;+CREG?;+CEER", "+CREG: 1,0|+CEER: SIM not inserted|OK"},
          {open_isdr, "+CCHO: 1|OK"},
          {enable("980001000000000010F0", "FF"), R"(+CGLA: 4,"6106"|OK)"},
          {fetch_result, R"(+CGLA: 16,"BF3103800100910B"|OK)"},
          {"AT+CCHC=1", "OK|+CREG: 1"},
          {"AT+CIMI", "001010000000001|OK"},
          {open_isdr, "+CCHO: 1|OK"},
          {enable("980001000000000020F8", "00"), R"(+CGLA: 4,"6106"|OK)"},
          {fetch_result, R"(+CGLA: 16,"BF31038001009000"|OK)"},
          {"AT+CCHC=1", "OK"},
          {"AT+COPS=3,2;+COPS?", R"(+COPS: 0,2,"26201",7|OK)"},
          {"AT+CIMI", "262010000000002|OK"}});
}

INSTANTIATE_TEST_SUITE_P(Cards, AtEuicc, testing::Values("euicc"));

}  // namespace
}  // namespace softcard::test
