#include <nlohmann/json.hpp>

#include "tests/support/system_reader.hpp"

namespace softcard::test {
namespace {

class Doctor : public SystemReaderTest {
 protected:
  /// The faults that doctor finds, and then what insert says, after the set-up.
  void expect_fault(const std::string& set_up, const std::string& hint) {
    const std::string said = on_machine(set_up + R"(
      if softcard doctor; then exit 1; fi
      echo ---
      exec 3< <(softcard insert gsm-sim 2>&1)
      read -r <&3
      echo "$REPLY")");
    EXPECT_THAT(said, testing::ContainsRegex("FAULT .*" + hint + ".*---.*" + hint));
  }

  const std::string configured =
      "mkdir /run/softcard; configure softcard unix:/run/softcard $handler\n";
};

TEST_F(Doctor, FollowsASoundSetUpToAnApdu) {
  EXPECT_THAT(on_machine(configured + "pcscd; softcard doctor; softcard doctor --json >json"),
              HasSubstr("ok    APDU: a test card in 'softcard 00 00' answered"));
  EXPECT_THAT(nlohmann::json::parse(read_file(folder / "json")).dump(),
              HasSubstr("a test card in 'softcard 00 00' answered"));
}

TEST_F(Doctor, NoPcscdInstalled) {
  expect_fault(configured + "mount --bind /dev/null $(type -P pcscd)", "pcscd is not installed");
}

TEST_F(Doctor, NoPcscdRunning) {
  expect_fault(configured, "cannot reach pcscd");
}

TEST_F(Doctor, HandlerNotConfigured) {
  expect_fault("mkdir /run/softcard; pcscd", "handler is not configured");
}

TEST_F(Doctor, HandlerGone) {
  expect_fault(configured + "rm /run/softcard.so", "which is gone");
}

TEST_F(Doctor, PcscdNotRestarted) {
  expect_fault("pcscd\n" + configured, "not restarted");
}

TEST_F(Doctor, NoPermission) {
  expect_fault(configured + "pcscd; mount -t tmpfs -o ro tmpfs /run/softcard", "plugdev");
}

TEST_F(Doctor, VersionMismatch) {
  expect_fault(configured + "ln -sf $build/tests/libold_handler.so /run/softcard.so; pcscd",
               "softcard 0.0.9");
}

TEST_F(Doctor, AllSlotsTaken) {
  expect_fault(configured + "pcscd; start Ctrl-C softcard insert gsm-sim{,,,}", "all 4 slots");
}

TEST_F(Doctor, KnowsTheReaderUnderAnyName) {
  EXPECT_THAT(on_machine(R"(
    mkdir /run/softcard; configure Lab unix:/run/softcard:slots=8 $handler
    ln -s $handler /run; sed -i s/Lab.so/libifd-softcard.so/ /etc/reader.conf.d/Lab; pcscd
    softcard doctor
    softcard status | tail -n 1)"),
              testing::ContainsRegex("'Lab 00 00' answered.* 7  Lab 00 07"));
}

TEST_F(Doctor, ReportsOnTheMachine) {
  EXPECT_THAT(
      on_machine(configured + "pcscd; softcard doctor --report"),
      testing::ContainsRegex("== readers\nsoftcard 00 00\n.*DEVICENAME unix:/run/softcard"));
}

}  // namespace
}  // namespace softcard::test
