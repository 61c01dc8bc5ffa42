// What worked with a release still works. hold.py says how that is checked.
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class Release01 : public ShellTest, public testing::WithParamInterface<const char*> {};

TEST_P(Release01, StillHolds) {
  ok("/usr/bin/python3 '" + (source_dir / "tests/releases/hold.py").string() + "' 0.1 " +
     GetParam());
}

INSTANTIATE_TEST_SUITE_P(Promises, Release01,
                         testing::Values("flags", "exit_codes", "templates", "reports",
                                         "descriptions", "exports", "used_images", "routes"),
                         [](const auto& part) { return part.param; });

using Releases = ShellTest;

TEST_F(Releases, ARenamedFieldIsNoticed) {
  write_file(folder / "softcard", "#!/bin/sh\n'" + (build_dir / "softcard").string() +
                                      "' \"$@\" | sed s/max_tries/most_tries/\n");
  EXPECT_THAT(fails(1, "chmod +x softcard; PATH=$PWD:$PATH /usr/bin/python3 '" +
                           (source_dir / "tests/releases/hold.py").string() + "' 0.1 exports"),
              HasSubstr("exports > used-sim > codes > pin1 > max_tries: was 3, is '(missing)'"));
}

}  // namespace

}  // namespace softcard::test
