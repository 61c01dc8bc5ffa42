// Whole EAP logins: eapol_test with our card, against hostapd's RADIUS server.
#include <fmt/format.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <thread>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

const std::string network_ki = "000102030405060708090A0B0C0D0E0F";

/// The datagram socket on which hostapd asks for vectors. A script computes them.
class Gateway {
 public:
  explicit Gateway(const fs::path& folder)
      : socket_(::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)) {
    fs::remove(folder / "auc");
    sockaddr_un address{.sun_family = AF_UNIX};
    (folder / "auc").string().copy(address.sun_path, sizeof address.sun_path - 1);
    EXPECT_EQ(::bind(socket_.get(), reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
    thread_ = std::thread([this, folder] { serve(folder); });
  }

  ~Gateway() {
    ::shutdown(socket_.get(), SHUT_RDWR);
    thread_.join();
  }

 private:
  void serve(const fs::path& folder) const {
    while (true) {
      std::array<char, 1024> request{};
      sockaddr_un sender{};
      auto* from = reinterpret_cast<sockaddr*>(&sender);
      socklen_t size = sizeof sender;
      if (::recvfrom(socket_.get(), request.data(), request.size() - 1, 0, from, &size) <= 0)
        return;
      Process script(
          fmt::format("'{}/tests/support/auc_gateway.sh' {}", source_dir.string(), network_ki),
          folder);
      script.write(std::string(request.data()) + '\n');
      const std::string answer = script.finish().out;
      if (!answer.empty()) ::sendto(socket_.get(), answer.data(), answer.size(), 0, from, size);
    }
  }

  Descriptor socket_;
  std::thread thread_;
};

class Eap : public ShellTest {
 protected:
  Outcome log_in(const std::string& method) {
    write_file(folder / "hostapd.conf",
               fmt::format("driver=none\ninterface=as\neap_server=1\neap_user_file={0}/users\n"
                           "eap_sim_db=unix:{0}/auc\nradius_server_clients={0}/"
                           "clients\nradius_server_auth_port=1812\n",
                           folder.path().string()));
    write_file(folder / "users", "\"1\"* SIM\n\"0\"* AKA\n");
    write_file(folder / "clients", "127.0.0.1/32 secret\n");
    write_file(folder / "peer.conf",
               "network={\nkey_mgmt=IEEE8021X\neap=" + method + "\npcsc=\"\"\npin=\"1234\"\n}\n");
    const Gateway gateway(folder.path());
    // hostapd binds its own end in /tmp, named after its process number. That number is made unique
    // among parallel tests, and hostapd is asked to end so that it removes the socket.
    return sh(isolated(fmt::format(R"(
      echo {} > /proc/sys/kernel/ns_last_pid
      exec 3< <(exec stdbuf -oL '{}/peers/usr/sbin/hostapd' hostapd.conf)
      trap "kill $!; cat <&3 > /dev/null" EXIT
      until read -r line <&3 || exit; [[ $line == *AP-ENABLED* ]]; do :; done
      softcard run --card sim.card -- eapol_test -c peer.conf -s secret -t 20)",
                                   ::getpid(), build_dir.string())));
  }
};

TEST_F(Eap, SimLogsIn) {
  ok("softcard new gsm-sim sim.card --set pin1_enabled=true --set ki=" + network_ki);
  const Outcome outcome = log_in("SIM");
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.out, testing::EndsWith("MPPE keys OK: 1  mismatch: 0\nSUCCESS\n"));
}

TEST_F(Eap, AkaLogsInAndResynchronizes) {
  ok(fmt::format("softcard new usim sim.card --set pin1_enabled=true --set ki={0} --set opc={0}",
                 network_ki));
  for (const bool network_is_behind : {false, true}) {
    write_file(folder / "sqn", network_is_behind ? "0" : "6400");
    const Outcome outcome = log_in("AKA");
    EXPECT_THAT(outcome.out, testing::EndsWith("MPPE keys OK: 1  mismatch: 0\nSUCCESS\n"));
    EXPECT_EQ(outcome.out.find("Synchronization-Failure") != std::string::npos, network_is_behind);
  }
  EXPECT_THAT(ok("softcard show sim.card"), testing::ContainsRegex("sqn +6464"));
}

// As in GSMA TS.48, PIN1 is disabled and the USIM lists an enabled PIN2 before it.
TEST_F(Eap, AkaLogsInWithAProfilePackage) {
  ok(fmt::format(R"sh('{0}/tests/profiles/euicc/package/saip.py' 'start(), usim(pins="81010A")' \
                      'pins(pin(0x81, "9999")), aka(key="{1}", opc="{1}")' > profile.der)sh",
                 source_dir.string(), network_ki));
  ok("softcard import profile.der sim.card");
  write_file(folder / "sqn", "0");
  EXPECT_THAT(log_in("AKA").out, testing::EndsWith("MPPE keys OK: 1  mismatch: 0\nSUCCESS\n"));
}

TEST_F(Eap, SimWithAWrongKiFails) {
  ok("softcard new gsm-sim sim.card");
  const Outcome outcome = log_in("SIM");
  EXPECT_THAT(outcome.out, HasSubstr("Challenge message used invalid AT_MAC"));
  EXPECT_THAT(outcome.out, testing::EndsWith("FAILURE\n"));
}

}  // namespace
}  // namespace softcard::test
