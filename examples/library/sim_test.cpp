#include <gtest/gtest.h>
#include <softcard/cards.hpp>

TEST(Sim, GivesItsImsiOnlyAfterThePin) {
  const auto sim =
      softcard::make_card("gsm-sim", {{"imsi", "001010000000042"}, {"pin1_enabled", "true"}});
  const auto send = [&](const char* apdu) {
    return softcard::to_hex(sim->transmit(softcard::from_hex(apdu)));
  };

  send("A0 A4 00 00 02 7F20");
  send("A0 A4 00 00 02 6F07");
  EXPECT_EQ(send("A0 B0 00 00 09"), "9804");
  EXPECT_EQ(send("A0 20 00 01 08 31323334FFFFFFFF"), "9000");
  EXPECT_EQ(send("A0 B0 00 00 09"), "0809101000000000249000");
}
