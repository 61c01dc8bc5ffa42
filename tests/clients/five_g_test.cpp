#include <fmt/format.h>

#include "profiles/catalog/templates.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/suci.hpp"
#include "tests/support/cards.hpp"
#include "tests/support/network.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

/// TS 33.501 annex C.4
struct SuciVector {
  std::string profile;
  std::string home_private;
  std::string fresh_private;
  std::string suci;
};

const std::array<SuciVector, 2> suci_vectors{
    {{"a", "C53C22208B61860B06C62E5406A7B330C2B577AA5558981510D128247D38BD1D",
      "C80949F13EBE61AF4EBDBD293EA4F942696B9E815D7E8F0096BBF6ED7DE62256",
      "0172241071FF011E"
      "B2E92F836055A255837DEBF850B528997CE0201CB82ADFE4BE1F587D07D8457D"
      "CB02352410CDDD9E730EF3FA87"},
     {"b", "F1AB1074477EBCC7F554EA1C5FC368B1616730155E0041AC447D6301975FECDA",
      "99798858A1DC6A2C68637149A4B1DBFD1FDFF5ADDD62A2142F06699ED7602529",
      "0172241071FF021B"
      "039AAB8376597021E855679A9778EA0B67396E68C66DF32C0F41E9ACCA2DA9B9D1"
      "46A33FC2716AC7DAE96AA30A4D"}}};

Settings annex_settings(const std::string& profile) {
  return {{"imsi", "274012001002086"},
          {"mnc_length", "3"},
          {"routing_indicator", "17"},
          {"suci", profile}};
}

using FiveG = ShellTest;

TEST_F(FiveG, ConcealsAsTheStandardsVectorsDo) {
  for (const SuciVector& vector : suci_vectors) {
    const Memory card = Template::named("usim-5g").build(annex_settings(vector.profile));
    EXPECT_EQ(to_hex(uicc::make_suci(card, uicc::path::usim, from_hex(vector.fresh_private))
                         .value_or(Bytes())),
              vector.suci);
  }
}

TEST_F(FiveG, GivesAFreshSuciThatTheHomeNetworkOpensAndTsharkReads) {
  for (const SuciVector& vector : suci_vectors) {
    const auto card = make_card("usim-5g", annex_settings(vector.profile));
    const std::size_t size = vector.suci.size() / 2;
    const std::string get_identity = fmt::format("80780001{:02X}", size + 2);
    const std::string suci =
        send(*card, {"00A4040C07A0000000871002", get_identity}).substr(4, 2 * size);
    EXPECT_THAT(send(*card, get_identity), Not(HasSubstr(suci.substr(20))));
    EXPECT_EQ(ok(fmt::format("/usr/bin/python3 {}/tests/clients/open_suci.py {} {}",
                             source_dir.string(), vector.home_private, suci)),
              "00012080f6\n");
    // In an IDENTITY RESPONSE.
    EXPECT_EQ(
        ok(fmt::format(
            R"(echo 7E005C{:04X}{} | sed 's/../& /g; s/^/000000 /' | text2pcap -q -P nas-5gs - nas.pcap >&2
      tshark -r nas.pcap -V | grep -E 'Country|Network Code|Routing|scheme Id|key identifier|MAC tag|Malformed' | grep -oE '[0-9a-fx]+\)?$' | tr -d ')' | xargs)",
            size, suci)),
        fmt::format("274 012 17 {} 0x{:016x}\n", vector.profile == "a" ? "1 30" : "2 27",
                    std::stoull(suci.substr(suci.size() - 16), nullptr, 16)));
  }
}

TEST_F(FiveG, HasAnIsimThatAgreesWithOsmoAucGen) {
  auto network =
      auc_gen(fmt::format("-3 -a milenage -k {} -o {} -s 64 -r {:032}", set1_k, set1_opc, 7));
  const std::string in_ims = "008800812210" + network["RAND"] + "10" + network["AUTN"];
  const auto card = make_card("usim-5g");
  EXPECT_EQ(send(*card, {"00A4040C07A0000000871004", in_ims, "00C000002C"}),
            "DB08" + network["RES"] + "10" + network["CK"] + "10" + network["IK"] + "9000");
  EXPECT_EQ(send(*card, in_ims), "6110");
  EXPECT_EQ(send(*card, "008800801110" + network["RAND"]), "9864");
}

TEST_F(FiveG, ShowsItsFilesAndRefusesAKeyOfTheWrongKind) {
  const std::string shown = ok("softcard new usim-5g a.card --set suci=b; softcard show a.card");
  for (const char* part :
       {"scheme: profile B", "routing indicator: 0", "5G-GUTI: none",
        "public identity 1: sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org"})
    EXPECT_THAT(shown, HasSubstr(part));
  EXPECT_THAT(fails(2, "softcard set a.card suci_key=02" + std::string(64, 'F')),
              HasSubstr("must be the home network's public key"));
  EXPECT_THAT(fails(2, "softcard set a.card suci=b suci_key=09" + std::string(62, '0')),
              HasSubstr("other profile"));
}

}  // namespace

}  // namespace softcard::test
