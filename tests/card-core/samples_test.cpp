// Images of format 1, which every release must open. Never make these files anew: add others.
#include "card-core/image/image.hpp"
#include "profiles/catalog/templates.hpp"
#include "tests/support/cards.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using Samples = ShellTest;

TEST_F(Samples, EachTemplateHasOneThatStillOpensAndWorks) {
  const std::string imsi_42 = "0809101000000000249000";
  const std::vector<std::string> sim{"A0A40000027F20", "A0A40000026F07",
                                     "A02000010830303432FFFFFFFF", "A0B0000009", imsi_42};
  const std::vector<std::string> geomem{"EEA40000029F00", "EE2000010830303432FFFFFFFF",
                                        "EEB0000002", "CAFE9000"};
  const std::vector<std::string> cardos{"00A4080C0440004001", "002000810431323334", "00D600200100",
                                        "00B0000004", "546573749000"};
  const std::map<std::string_view, std::vector<std::string>> sessions{
      {"gsm-sim", sim},
      {"gsm-sim-phase1", sim},
      {"gsm-sim-programmable", sim},
      {"custom", {"00A4040C06F05055525345", "002000800431323334", "8050000002", "04D29000"}},
      {"euicc", {"00A4040C07A0000000871002", "002000010830303432FFFFFFFF", "00B0870009", imsi_42}},
      {"geomem62", geomem},
      {"geomem62-24k", geomem},
      {"cardos-m4.00", cardos},
      {"cardos-m4.01", cardos},
      {"cardos-4.3b", cardos},
      {"cardos-token",
       {"00A4080C0450153104", "00200081083132333400000000", "00B0000002", "30829000"}},
      {"usim-5g",
       {"00A4040C07A0000000871004", "002000010830303432FFFFFFFF", "00B0820004",
        "80313030"
        "9000"}},
      {"sysmoisim",
       {"00A4040009A00000015141434C00", "80CAFF400D", "FF400AE208E1044F00C100E3009000"}},
      {"usim-operator",
       {"00A4080C067F105F3A4F3B", "002000010830303432FFFFFFFF", "00B2010422",
        "4465736BFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF028121FFFFFFFFFFFFFFFFFFFFFF9000"}},
      {"usim", {"00A4040C07A0000000871002", "002000010830303432FFFFFFFF", "00B0870009", imsi_42}}};
  for (const std::string_view name : Template::names()) {
    const fs::path image = folder / (std::string(name) + ".card");
    fs::copy_file(source_dir / "tests/samples/format-1" / image.filename(), image);
    EXPECT_THAT(ok("softcard show " + image.string()), HasSubstr(std::string(name)));
    const auto card = open_card(image);
    const std::vector<std::string>& session = sessions.at(name);
    std::string answer;
    for (std::size_t i = 0; i + 1 < session.size(); ++i) answer = send(*card, session[i]);
    EXPECT_EQ(answer, session.back()) << name;
  }
}

// The image has had files described and created. The description is its export.
TEST_F(Samples, AUsedUsimAndItsExportKeepTheirRules) {
  const fs::path samples = source_dir / "tests/samples/format-1";
  fs::copy_file(samples / "usim-used.card", folder / "used.card");
  ok("softcard new " + (samples / "usim-used.yaml").string() +
     " again.card; softcard diff used.card again.card");
  for (const char* image : {"used.card", "again.card"}) {
    const auto card = open_card(folder / image);
    const std::string read = "00B0000001";
    const std::string update = "00D6000001AA";
    EXPECT_EQ(send(*card, {"00A4000C021111", update}), "9000");
    EXPECT_EQ(send(*card, read), "6982");
    EXPECT_EQ(send(*card, {"00A4000C023333", read}), "6982");
    EXPECT_EQ(send(*card, {"002000010831323334FFFFFFFF", read}), "FF9000");
    EXPECT_EQ(send(*card, {"00A4000C022222", read}), "6982");  // Created with 8C 02 01 10.
    EXPECT_EQ(send(*card, {"00A4040C07A0000000871002", "00D6820001AA"}), "6982");
    EXPECT_EQ(send(*card, {"002000810835363738FFFFFFFF", update}), "9000");
    EXPECT_EQ(send(*card, {"00A4080C021111", read}), "AA9000");
    EXPECT_EQ(send(*card, {"00A4040C07A0000000871004", "00D6810001AA"}), "6982");
    EXPECT_EQ(send(*card, {"002000110834343434FFFFFFFF", update}), "9000");
    EXPECT_EQ(send(*card, {"0020000A083838383838383838", "00B0000003"}), "AAFFEE9000");
    EXPECT_EQ(send(*card, {"00A4080C027F55", "00E000000E620C820241218302600180020001"}), "9000");
  }
}

}  // namespace
}  // namespace softcard::test
