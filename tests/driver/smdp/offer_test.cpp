// `softcard offer` as a process, and offers through <softcard/reader.hpp>.
#include <fmt/format.h>

#include <csignal>

#include "card-core/crypto/primitives.hpp"
#include "driver/reports/json_value.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/wire/sockets.hpp"
#include "softcard/gtest.hpp"
#include "tests/support/mac.hpp"
#include "tests/support/played_euicc.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using namespace std::chrono_literals;

class OfferCommand : public ShellTest {
 protected:
  static std::uint16_t port_in(const std::string& code) {
    return static_cast<std::uint16_t>(std::stoi(code.substr(code.rfind(':') + 1)));
  }

  static Descriptor idle_client(std::uint16_t port) {
    std::error_code error;
    return connect_to({loopback, port}, error, SocketMode::blocking, 10s);
  }

  static bool is_hung_up_on(const Descriptor& client, std::chrono::seconds patience) {
    return poll_until(readable(client), Clock::now() + patience);
  }

  std::string status_at(std::uint16_t port) const {
    return ok(fmt::format("curl -sk -o reply -w '%{{http_code}}' https://127.0.0.1:{}/", port));
  }
};

TEST_F(OfferCommand, EndsWithCtrlCAndLeavesItsPortToTheNext) {
  Process first("exec softcard offer usim", folder.path());
  const std::uint16_t port = port_in(first.read_line());
  EXPECT_EQ(status_at(port), "404");
  const std::string again = fmt::format("exec softcard offer usim --port {}", port);
  EXPECT_THAT(fails(1, again), HasSubstr(fmt::format("cannot listen on port {}: Address", port)));
  const Descriptor idle = idle_client(port);
  first.signal(SIGINT);
  EXPECT_EQ(first.finish().code, 0);

  Process second(again, folder.path());
  EXPECT_EQ(port_in(second.read_line()), port);
  EXPECT_EQ(status_at(port), "404");
}

TEST_F(OfferCommand, HangsUpOnTooManyClientsAndOnSilentOnes) {
  Process server("exec softcard offer usim", folder.path());
  const std::uint16_t port = port_in(server.read_line());
  std::vector<Descriptor> clients;
  while (clients.size() < 64) clients.push_back(idle_client(port));
  EXPECT_TRUE(is_hung_up_on(idle_client(port), 60s));
  EXPECT_FALSE(is_hung_up_on(clients.back(), 0s));
  for (const Descriptor& client : clients) EXPECT_TRUE(is_hung_up_on(client, 60s));
  EXPECT_EQ(status_at(port), "404");
}

class OfferLibrary : NeedsReader, public ReaderTest {
 protected:
  static constexpr const char* iccid = "8900000000000000003";

  /// Lets curl bring a card's notification of this event to the server.
  static void notify(const Offer& offer, const char* event) {
    const Bytes fields =
        join(from_hex("800101 8102"), from_hex(event), tlv(0x0C, to_bytes(offer.address())),
             from_hex("5A0A 980000000000000000F3"));
    const Json body{{"pendingNotification", crypto::to_base64(PlayedEuicc().notification(fields))}};
    const std::string curl = fmt::format(
        "curl -sk -w '%{{http_code}}' -d '{}' https://{}/gsma/rsp2/es9plus/handleNotification",
        body.dump(), offer.address());
    const TempFolder folder;
    EXPECT_EQ(Process(curl, folder.path()).finish().out, "204");
  }
};

TEST_F(OfferLibrary, TellsWhatWasNotified) {
  const Offer other = reader.offer("usim", {.confirmation_code = "4711", .matching_id = "OTHER"});
  const Offer offer = reader.offer("usim", {.profile = {.settings = {{"iccid", iccid}}}});
  EXPECT_EQ(other.activation_code(), "LPA:1$" + offer.address() + "$OTHER$$1");
  EXPECT_EQ(offer.iccid(), iccid);
  notify(offer, "0640");
  notify(offer, "0410");
  const std::vector<OfferEvent> events = offer.events(2);
  ASSERT_EQ(events.size(), 2U);
  EXPECT_EQ(events[0].event + ' ' + events[1].event, "enabled deleted");
  EXPECT_EQ(events[0].eid, PlayedEuicc::eid);
  EXPECT_TRUE(other.events().empty());
  EXPECT_THROW(other.events(1, 0), Error);
  offer.withdraw();
  EXPECT_THROW(offer.events(), Error);
}

TEST_F(OfferLibrary, DownloadsAndReachesEachProfile) {
  const RunningCard esim = reader.insert("euicc");
  const std::string first = esim.download("usim", {.enable = true});
  EXPECT_EQ(esim.download("usim", {.profile = {.settings = {{"iccid", iccid}}, .name = "Travel"}}),
            iccid);
  esim.profile(iccid).set({{"imsi", "001010000000042"}, {"nickname", "Mine"}});

  const std::vector<CardState::Profile> profiles = esim.profiles();
  ASSERT_EQ(profiles.size(), 2U);
  EXPECT_TRUE(profiles[0].iccid == first && profiles[0].enabled && !profiles[1].enabled);
  EXPECT_EQ(profiles[1].name + ' ' + profiles[1].nickname, "Travel Mine");
  EXPECT_EQ(esim.profile(iccid).show().settings.at("imsi"), "001010000000042");
  EXPECT_THAT(esim.profile(iccid).description(), HasSubstr("001010000000042"));
  EXPECT_THAT(esim.profile(first).description(), Not(HasSubstr("001010000000042")));
  EXPECT_THROW(esim.download("usim", {.profile = {.rules = "none of these"}}), UsageError);
}

}  // namespace
}  // namespace softcard::test
