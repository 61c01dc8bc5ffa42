#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using NewCommand = ShellTest;

TEST_F(NewCommand, CopiesAnImage) {
  ok("softcard new gsm-sim a.card --set ki=random; softcard new a.card b.card; softcard diff "
     "a.card b.card");
}

TEST_F(NewCommand, ASecretInTheWrongPlaceIsNotRepeated) {
  EXPECT_THAT(fails(2, "softcard new gsm-sim a.card --set ki 00112233445566778899AABBCCDDEEFF"),
              Not(HasSubstr("0011")));
}

TEST_F(NewCommand, AFolderThatRefusesModesTakesAnImage) {
  write_file(
      folder / "refuse.c",
      "#include <errno.h>\nextern \"C\" int fchmod(int, unsigned) { errno = EPERM; return -1; }\n");
  ok("g++ -shared -fPIC -o refuse.so refuse.c; ASAN_OPTIONS=verify_asan_link_order=0 "
     "LD_PRELOAD=$PWD/refuse.so softcard new gsm-sim a.card; softcard show a.card");
}

}  // namespace
}  // namespace softcard::test
