#include "tests/support/system_reader.hpp"

namespace softcard::test {
namespace {

/// With the reader as a Mac has it, where `--system` is the default.
class RunInSystemReader : public SystemReaderTest {
 protected:
  std::string with_reader(const std::string& script) {
    return on_machine("configure softcard tcp:24727:slots=4:mode=poll $handler; pcscd\n" + script);
  }
};

TEST_F(RunInSystemReader, UsesFreeSlotsAndTakesOnlyItsOwnCardsOut) {
  write_file(folder / "command", R"(echo $SOFTCARD_SLOTS; echo "$SOFTCARD_READER_NAMES"
    env -i /usr/bin/opensc-tool --reader 2 --send-apdu EEA40000029F00 | grep -o 'SW1=.*)'
    softcard set --slot 0 spn=Steered
    softcard insert usim --detach
    exit 7)");
  EXPECT_EQ(
      with_reader(R"(softcard insert cardos-m4.01 --slot 1 --detach
    softcard new gsm-sim sim.card
    softcard run --system --card sim.card --card geomem62 -- sh -e command || echo $?
    opensc-tool --list-readers | awk '/softcard/ {print $2}' | xargs
    softcard show sim.card | grep -o Steered | uniq
    softcard eject 1)"),
      "1\n0 2\nsoftcard 00 00\nsoftcard 00 02\nSW1=0x9F, SW2=0x0F)\n3\n7\nNo Yes No No\nSteered\n");
}

TEST_F(RunInSystemReader, PassesOnASignalWithTheCardStillThere) {
  write_file(
      folder / "command",
      R"(trap 'softcard send --reader "$SOFTCARD_READER_NAMES" A0A40000023F00; kill $!; exit' TERM
    sleep 60 & echo ready; wait)");
  EXPECT_EQ(with_reader(R"(start ready softcard run --system --card gsm-sim -- sh command
    kill $!; cat <&$output
    softcard run --system -- no-such-program 2>/dev/null || echo $?)"),
            "9F 17\n127\n");
}

TEST_F(RunInSystemReader, DoesNotStartTheCommandWithoutItsCards) {
  EXPECT_THAT(with_reader("! softcard run --system --card gsm-sim{,,,,} -- touch started 2>&1"),
              HasSubstr("all 4 slots hold a card"));
  EXPECT_THAT(on_machine("! softcard run --system --card gsm-sim -- touch started 2>&1"),
              HasSubstr("the system's reader cannot be used"));
  EXPECT_FALSE(fs::exists(folder / "started"));
}

}  // namespace
}  // namespace softcard::test
