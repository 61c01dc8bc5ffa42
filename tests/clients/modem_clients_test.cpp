#include <fmt/format.h>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class ModemClient : public ShellTest {
 protected:
  /// In namespaces of their own, and with a private bus for both kinds.
  std::string with_daemon(const std::string& run_options, const std::string& daemon,
                          const std::string& user) {
    write_file(folder / "bus.conf",
               R"(<busconfig><listen>unix:dir=/run</listen><policy context="default">
      <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>)");
    write_file(folder / "job", fmt::format(R"(peers={}/peers; mount -t tmpfs none /var/lib
      export DBUS_SYSTEM_BUS_ADDRESS=$(dbus-daemon --config-file bus.conf --fork --print-address)
      export DBUS_SESSION_BUS_ADDRESS=$DBUS_SYSTEM_BUS_ADDRESS
      {} >&2 &
      timeout 50 /usr/bin/python3 {}/tests/clients/{})",
                                           build_dir.string(), daemon, source_dir.string(), user));
    return ok(isolated("softcard run " + run_options + " -- bash -e job"));
  }

  const std::string menu = source_dir / "examples/descriptions/toolkit.yaml";
};

TEST_F(ModemClient, GammuEntersThePinAndHandlesContactsAndMessages) {
  write_file(folder / "gammurc", "[gammu]\ndevice = port\nconnection = at\n");
  write_file(folder / "new.vcf", "BEGIN:VCARD\nVERSION:2.1\nN:Garage\nTEL:+15550102\nEND:VCARD\n");
  write_file(folder / "job", R"(gammu() { LC_ALL=C.UTF-8 command gammu -c gammurc "$@"; }
    gammu getsecuritystatus; gammu entersecuritycode PIN 1234; gammu identify
    gammu getallmemory SM; gammu addnew new.vcf -yes -memory SM; gammu deletememory SM 1
    gammu getallsms; gammu savesms TEXT -folder 2 -sender 5550103 -text Reply; gammu deletesms 1 1)");
  const std::string said =
      ok(R"(softcard new usim sim.card --set pin1_enabled=true --set smsc=+15550100
    printf 'name,number\nТакси,5550101\n' | softcard set sim.card --from -; softcard sms sim.card --from Bank 'Grüße'
    softcard run --card sim.card --modem port -- bash -e job)");
  for (const char* part :
       {"Waiting for PIN", "001010123456789", "\"Такси\"", "\"5550101\"", "Grüße"})
    EXPECT_THAT(said, HasSubstr(part));
  EXPECT_THAT(ok("softcard show sim.card"),
              testing::AllOf(HasSubstr("Garage, +15550102"), HasSubstr("to 5550103: Reply"),
                             Not(HasSubstr("Такси")), Not(HasSubstr("Bank"))));
}

TEST_F(ModemClient, ModemManagerShowsTheCardAndUnlocksIt) {
  EXPECT_EQ(with_daemon("--card usim --set pin1_enabled=true --set pin1_tries_left=2 --set "
                        "iccid=8949000000000000091 --modem abstract:card",
                        "$peers/usr/sbin/ModemManager --test-session --test-enable --test-no-udev "
                        "--test-no-qrtr --test-no-suspend-resume "
                        "--no-auto-scan --test-plugin-dir $peers/usr/lib/*/ModemManager",
                        "modem_manager_user.py"),
            "needs PIN\nPIN 2, PUK 10\n001010123456789 8949000000000000091\n");
}

TEST_F(ModemClient, OfonoWalksTheExampleMenu) {
  write_file(folder / "phonesim.conf", "[card]\nAddress=127.0.0.1\nPort=4000\n");
  EXPECT_EQ(
      with_daemon(
          "--card " + menu + " --modem tcp:4000",
          "OFONO_PHONESIM_CONFIG=phonesim.conf $peers/usr/sbin/ofonod -n -p phonesim,atmodem",
          "ofono_user.py"),
      "Balance, Top up, Help\nVoucher code (4 to 12)\nRedeem 7171?\nVoucher 7171 is on its way\n");
}

TEST_F(ModemClient, TsharkDecodesEveryKindOfStep) {
  write_file(
      folder / "job",
      R"(for step in 'display: Привет' '{input: Code, default: 12}' 'key: Press' 'confirm: Sure' '{menu: M, items: [{name: I}]}' \
      '{sms: Hello, to: +123, smsc: +456}' 'ussd: "*100#"' 'call: 123' 'browser: https://example.com' 'tone: beep' 'refresh: [7F20/6F46]'; do
      softcard toolkit --slot 0 "$step"; done
    coproc softcard send --reader softcard
    ask() { echo "$1" >&"${COPROC[1]}"; read -r answer <&"${COPROC[0]}"; answer=${answer// }; }
    ask 8010000004FFFFFFFF
    while [ "${answer:0:2}" = 91 ]; do ask 80120000${answer:2}; ask 801400000C${answer:4:10}82028281830100; done)");
  ok("softcard run --card " + menu + " --trace trace.pcap -- bash -e job");
  const std::string decoded = ok("tshark -r trace.pcap -V");
  for (const char* part : {"SET UP MENU", "DISPLAY TEXT", "Привет", "GET INPUT", "GET INKEY",
                           "SELECT ITEM", "SEND SHORT MESSAGE", "SMS text: Hello", "SEND USSD",
                           "SET UP CALL", "LAUNCH BROWSER", "PLAY TONE", "REFRESH"})
    EXPECT_THAT(decoded, HasSubstr(part));
  EXPECT_THAT(decoded, Not(HasSubstr("Malformed")));
}

}  // namespace

}  // namespace softcard::test
