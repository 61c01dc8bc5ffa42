#include "driver/pcsc/slot_names.hpp"

#include <gtest/gtest.h>

namespace softcard::test {
namespace {

TEST(ReaderNames, FollowTheSlotsInWhateverOrderTheyAreListed) {
  EXPECT_EQ(SlotNames({}, {}, {"softcard(2)", "Other", "softcard", "softcard(1)"})[1],
            "softcard(1)");
  EXPECT_EQ(SlotNames({}, {}, {"softcard 00 01", "softcard 00 00"})[0], "softcard 00 00");
}

TEST(ReaderNames, AreThoseOfOneEntryAmongSeveral) {
  const ReaderConfig second{.folder = "/run/b"};
  const SlotNames names(
      second,
      {{"", "softcard", "unix:/run/a", "handler"}, {"", "softcard", "unix:/run/b", "handler"}},
      {"softcard 00 00", "softcard 00 01", "softcard 01 00"});
  EXPECT_EQ(names.shown(), 1);
  EXPECT_EQ(names[0], "softcard 01 00");
}

}  // namespace
}  // namespace softcard::test
