#include <fmt/format.h>

#include "tests/support/mac.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class ModemPort : public ShellTest {
 protected:
  /// Runs the lines with `at`, which sends a command and prints the lines of its answer, and
  /// `await`.
  std::string with_modem(const std::string& start, const std::string& lines) {
    write_file(folder / "job", R"(set -e
      await() { while IFS= read -r line <&3; do line=${line//$'\r'}; [ -z "$line" ] || echo "$line"; [[ $line != $1 ]] || return 0; done; }
      at() { printf '%s\r' "$1" >&3; await "${2:-OK}"; }
      )" + lines);
    check_mac_can_run(lines);
    const std::string script = start + " bash job";
    const bool needs_own_network = start.find("tcp:") != std::string::npos;
    return ok(runs_as_on_mac() && !needs_own_network ? script : isolated(script));
  }
};

TEST_F(ModemPort, FollowsTheRacksVerbsAndCanBeOpenedAgain) {
  EXPECT_EQ(with_modem("softcard run --card usim --card gsm-sim --modem port --",
                       R"(exec 3<>port; at 'ATE0+CMEE=1' >/dev/null; stat -Lc %a port
      softcard sms --slot 0 --from 123 Hello; await '+CMTI*'
      exec 3<&- 3<>port
      softcard set --slot 0 imsi=001010000000071; at AT+CIMI
      softcard fault --slot 0 mute,on=00B0; at AT+CIMI '+CME*'
      softcard restore --slot 0 gsm-sim; at AT+CIMI
      softcard status | grep -c 'in the modem'; softcard send --reader "00 01" A0A40000023F00
      softcard eject 0; at 'AT+CPIN?' '+CME*')"),
            "600\n+CMTI: \"SM\",1\n001010000000071\nOK\n+CME ERROR: 13\n001010123456789\nOK\n1\n9F "
            "17\n+CME ERROR: 10\n");
  EXPECT_FALSE(fs::is_symlink(folder / "port"));
}

// `stty sane` gives the mode that macOS gives a terminal when it is opened again.
TEST_F(ModemPort, DoesNotTakeItsOwnAnswersForCommands) {
  EXPECT_EQ(with_modem("softcard run --card usim --modem port --",
                       R"(exec 3<>port; at ATE0 >/dev/null
      exec 3<&- 3<>port; at AT >/dev/null; stty sane <&3
      at AT+CIMI; stty -a <&3 | grep -o -e ' -echo '; at AT)"),
            "001010123456789\nOK\n -echo \nOK\n");
}

TEST_F(ModemPort, AnswersAClientThatHasStoppedSending) {
  write_file(folder / "client.py", R"(import socket
port = socket.create_connection(("127.0.0.1", 4000))
port.sendall(b"ATE0\r" + 50 * b"AT+CIMI\r")
port.shutdown(socket.SHUT_WR)
print(port.makefile("rb").read().count(b"001010123456789"))
)");
  EXPECT_EQ(with_modem("softcard run --card usim --modem tcp:4000 --", "python3 client.py"),
            "50\n");
}

TEST_F(ModemPort, NeedsNeitherPcscdNorAReader) {
  const std::string no_pcscd = "mount -t tmpfs none /usr/sbin; ";
  const std::string job =
      "exec 3<>/dev/tcp/127.0.0.1/4000; at ATE0 >/dev/null; softcard sms --slot 0 --from 1 Hi; "
      "await '+CMTI*'";
  EXPECT_EQ(with_modem(no_pcscd + "softcard run --card gsm-sim --modem tcp:4000 --", job),
            "+CMTI: \"SM\",1\n");
  EXPECT_EQ(with_modem(no_pcscd + "mount -t tmpfs none /etc/reader.conf.d; softcard insert usim "
                                  "--modem tcp:4000 --detach >/dev/null;",
                       job + "; softcard eject 0"),
            "+CMTI: \"SM\",1\n");
}

TEST_F(ModemPort, CarriesATestsCommandAndAPacketsRefresh) {
  write_file(folder / "change.yaml", "settings: {spn: Moved}");
  EXPECT_EQ(with_modem("softcard run --card usim --set kic1=random --set kid1=random --modem port "
                       "--trace trace --",
                       R"(exec 3<>port; at 'ATE0+CUSATA=1' >/dev/null
      softcard toolkit --slot 0 '{input: PIN, hidden: true}'; await '+CUSATP*'
      at AT+CUSATT=8103012304820282818301008D050439303738 +CUSATEND
      softcard toolkit --slot 0 --wait 30
      softcard script change.yaml --ota --slot 0 | softcard sms --slot 0 --ota - >/dev/null; await '+CUSATP*')"),
            "+CUSATP: D0138103012304820281828D040450494E91020128\nOK\n+CUSATEND\ndone: "
            "9078\n+CUSATP: D0128103010101820281829207013F007FFF6F46\n");
  EXPECT_THAT(read_file(folder / "trace"),
              testing::AllOf(HasSubstr("GET INPUT \"PIN\""), HasSubstr("a packet for B00001"),
                             Not(HasSubstr("39303738")), Not(HasSubstr("\"9078\""))));
}

TEST_F(ModemPort, TakesTheLinkOfAKilledModemButNotOfALiveOne) {
  EXPECT_THAT(
      fails(
          1,
          "softcard run --card usim --modem port -- softcard run --card usim --modem port -- true"),
      HasSubstr("File exists"));
  ok("softcard run --card usim --modem port -- sh -c 'cp -P port left'; softcard run --card usim "
     "--modem left -- test -c left");
}

// gammu locks its port so. Root would not notice, so the test asks for the flag.
TEST_F(ModemPort, DoesNotStayLockedAfterAnExclusiveClient) {
  needs_linux("TIOCGEXCL");
  write_file(folder / "client.py", R"(import fcntl, os, termios
port = os.open("port", os.O_RDWR | os.O_NOCTTY)
fcntl.ioctl(port, termios.TIOCEXCL)
os.write(port, b"AT\r")
os.read(port, 1)
TIOCGEXCL = 0x80045440
print(fcntl.ioctl(port, TIOCGEXCL, bytes(4)).hex())
)");
  EXPECT_EQ(ok("softcard run --card usim --modem port -- /usr/bin/python3 client.py"),
            "00000000\n");
}

// Without root's powers, the modem itself cannot open such a terminal again.
TEST_F(ModemPort, IsMadeAnewAfterAClientThatLockedItLater) {
  write_file(folder / "client.py", R"(import fcntl, os, termios
def ask(port):
    os.write(port, b"AT\r")
    answer = b""
    while b"OK" not in answer:
        answer += os.read(port, 100)
    print("answered")
port = os.open("port", os.O_RDWR | os.O_NOCTTY)
ask(port)
fcntl.ioctl(port, termios.TIOCEXCL)
os.close(port)
while True:
    try:
        port = os.open("port", os.O_RDWR | os.O_NOCTTY)
        break
    except OSError:
        os.sched_yield()
ask(port)
)");
  EXPECT_EQ(ok(isolated("setpriv --bounding-set=-all softcard run --card usim --modem port -- "
                        "/usr/bin/python3 client.py")),
            "answered\nanswered\n");
}

TEST_F(ModemPort, KeepsALongAnswerForAClientThatReadsLater) {
  EXPECT_EQ(
      with_modem(
          "(echo name,number; seq -f 'A name of twenty %03g,12345678901234567890' 250) >list.csv\n"
          "softcard new usim a.card; softcard set a.card --from list.csv\n"
          "softcard run --card a.card --modem port --",
          R"(exec 3<>port; at ATE0 >/dev/null
      printf 'AT+CSCS="UCS2";+CPBR=1,250;+CPBR=1,250;+CPBR=1,250;+CPBW=1\r' >&3
      until softcard show --slot 0 --brief | grep -q '249 of 250'; do :; done
      softcard sms --slot 0 --from 1 Hi; await '+CMTI*' | cut -c 1-5 | uniq -c)"),
      "    750 +CPBR\n      1 OK\n      1 +CMTI\n");
}

TEST_F(ModemPort, IsNotHeldUpByAClientThatFloodsAndNeverReads) {
  for (const std::string port : {"port", "tcp:4000"}) {
    const std::string path = port == "port" ? port : "/dev/tcp/127.0.0.1/4000";
    EXPECT_EQ(with_modem("softcard run --card usim --network --modem " + port + " --",
                         "exec 4<>" + path + R"(; printf 'ATE0+CPBW=1,"1"\r' >&4
      yes 'AT+CLAC;+CLAC;+CIMI' >&4 &
      until softcard show --slot 0 --brief | grep -q '1 of 250'; do :; done
      for round in $(seq 20); do softcard sms --slot 0 --from 1 Hi; softcard set --slot 0 spn=$round; done
      softcard network --slot 0 off; softcard eject 0; kill $!; echo out)"),
              "out\n");
  }
}

TEST_F(ModemPort, ServesTheNextClientAfterAFlood) {
  EXPECT_EQ(with_modem("softcard run --card usim --modem tcp:4000 --",
                       R"(yes 'AT+CLAC;+CLAC;+CLAC' | head -n 3000 >/dev/tcp/127.0.0.1/4000
      exec 3<>/dev/tcp/127.0.0.1/4000; at ATE0 >/dev/null; at AT+CIMI)"),
            "001010123456789\nOK\n");
}

TEST_F(ModemPort, CarriesOutWhatAClientLeftBehind) {
  EXPECT_EQ(with_modem(
                "softcard run --card usim --modem port --",
                R"(for entry in $(seq 100); do printf 'ATE0+CPBW=%d,"1";+CLAC\r' $entry; done >lines
      cat lines >port
      until softcard show --slot 0 --brief | grep -q '100 of 250'; do :; done
      exec 3<>port; at AT+CIMI '0010*' | tail -n 1)"),
            "001010123456789\n");
}

TEST_F(ModemPort, HasANetworkThatCommandsSteer) {
  EXPECT_EQ(with_modem("softcard run --card usim-operator --modem port --network --",
                       R"(exec 3<>port; at 'ATE0+CMGF=1;+CREG=1' >/dev/null
      send() { printf 'AT+CMGS="+123"\r%s\x1A' "$1" >&3; await "$2" | tail -n 1; }
      softcard network --slot 0 off; await '+CREG*'; softcard network --slot 0
      softcard network --slot 0 on; await '+CREG*'
      softcard network --slot 0 --fail-send 38; send Lost '+CMS*'; send Hello OK
      softcard network --slot 0 --ussd '*100#=a=b'; at 'AT+CUSD=1,"*100#"' '+CUSD*'
      softcard toolkit --slot 0 '{sms: Grüße, to: 456}'; softcard outbox --slot 0 --count 2
      softcard outbox --slot 0 --clear; softcard outbox --slot 0 --json
      softcard outbox --slot 0 --wait 0 2>&1 || true
      softcard fault --slot 0 status=6F00,on=0088; at 'AT+CFUN=1,1' '+CREG*'; softcard network --slot 0
      softcard fault --slot 0 --clear; await '+CREG*'
      softcard restore --slot 0 gsm-sim; softcard network --slot 0)"),
            R"(+CREG: 2
The network 00101 is off, and the modem is searching: no network service.
+CREG: 1
+CMS ERROR: 38
OK
OK
+CUSD: 0,"a=b",15
to +123: Hello
to 456: Grüße
[]
softcard: the outbox has not got 1 whole message within 0 s
OK
+CREG: 0
The network 00101 is on, and the modem is not registered: SIM failure.
+CREG: 1
The network 00101 is on, and the modem is registered.
)");
  EXPECT_THAT(fails(1, "softcard run --card usim --modem port -- softcard outbox --slot 0"),
              HasSubstr("--network"));
  EXPECT_THAT(fails(2, "softcard run --card usim --network -- true"), HasSubstr("--modem"));
}

TEST_F(ModemPort, LeavesTheKeysOnTheCardThatANetworkDerives) {
  EXPECT_EQ(ok(fmt::format("softcard run --card usim --modem port --network -- /usr/bin/python3 "
                           "'{}/tests/driver/links/modem/session_keys.py'",
                           source_dir.string())),
            "Keys KeysPS Kc KcGPRS EPSNSC\n");
}

TEST_F(ModemPort, TakesNoOtherFamily) {
  EXPECT_THAT(fails(2, "softcard run --card geomem62 --modem port -- true"),
              HasSubstr("must be a SIM"));
  EXPECT_THAT(
      fails(2, "softcard run --card usim --modem port -- softcard restore --slot 0 geomem62"),
      HasSubstr("must be a SIM"));
}

TEST_F(ModemPort, LeavesAUsersFileAlone) {
  EXPECT_THAT(fails(1, "echo mine >port; softcard run --card usim --modem port -- true"),
              HasSubstr("File exists"));
  EXPECT_EQ(read_file(folder / "port"), "mine\n");
}

}  // namespace
}  // namespace softcard::test
