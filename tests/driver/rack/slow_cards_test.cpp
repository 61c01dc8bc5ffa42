// A card that is slow holds up no other request, on the control socket or on the page.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <future>

#include "card-core/bytes.hpp"
#include "driver/commands/rack_server.hpp"
#include "driver/control/protocol.hpp"
#include "driver/system/stream.hpp"
#include "tests/support/files.hpp"
#include "tests/support/pcscd.hpp"
#include "tests/support/waiting.hpp"

namespace softcard::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

/// The page and the control socket of a rack. A request gives the socket that its reply comes on.
class SlowCards : public testing::Test {
 protected:
  static constexpr unsigned slots = 16;

  void start(RackServerOptions options = {}) {
    pcscd.start();
    options.web = true;
    server.emplace(pcscd.reader(), options);
    server->listen_at(folder / "control");
    server->start_page();
  }

  Rack::BayPointer insert_sim(unsigned slot) {
    const Settings takes_packets{{"kic1", "random"}, {"kid1", "random"}};
    return server->insert(std::move(obtain_cards({"gsm-sim"}, {.settings = takes_packets}).front()),
                          claim_slot(pcscd.reader(), slot), Bridge::AfterHangUp::end);
  }

  /// Gives the card's next command a delay that outlasts the test.
  static void delay(const Rack::BayPointer& bay) { bay->start_faults({"delay=600000,at=1"}); }

  /// The fault shows that the command is in the card by being used up.
  static void await_delay(const Rack::BayPointer& bay) {
    await_that([&] { return bay->card().faults().empty(); });
  }

  static Descriptor send_to(const SocketAddress& address, const std::string& request) {
    std::error_code error;
    Descriptor socket = connect_to(address, error, SocketMode::blocking, std::chrono::minutes(1));
    EXPECT_TRUE(send_all(socket, control::bytes_of(request)));
    return socket;
  }

  Descriptor call(const std::string& request) const {
    return send_to({folder / "control"}, request + '\n');
  }

  Descriptor http(const std::string& method, const std::string& route, const std::string& body) {
    const std::string url = server->page_address().substr(std::string_view("http://").size());
    const std::string host = url.substr(0, url.find('/'));
    return send_to(vpcd::parse_address(host),
                   fmt::format("{} {}{} HTTP/1.1\r\nHost: {}\r\nContent-Length: {}\r\n\r\n{}",
                               method, url.substr(host.size()), route, host, body.size(), body));
  }

  Descriptor get(const std::string& route) { return http("GET", route, ""); }
  Descriptor post(const std::string& route, const std::string& body = "") {
    return http("POST", route, body);
  }

  static std::string reply_on(const Descriptor& socket) {
    return to_text(receive_up_to(socket, 1 << 20, Clock::now() + std::chrono::minutes(1)));
  }

  static bool has_reply(const Descriptor& socket) {
    return poll_until(readable(socket), Clock::now());
  }

  /// The card in this slot must be a SIM that is not slow.
  void expect_both_to_serve(unsigned slot) {
    EXPECT_THAT(reply_on(get("state/0")), StartsWith(http_ok));
    EXPECT_THAT(reply_on(post(fmt::format("send/{}", slot), "A0A40000023F00")),
                StartsWith(http_ok));
    EXPECT_THAT(reply_on(call(fmt::format(R"({{"verb":"trace","slot":{}}})", slot))),
                HasSubstr("A0A40000023F00"));
    EXPECT_THAT(reply_on(call(fmt::format(R"({{"verb":"eject","slot":{}}})", slot))),
                StartsWith(control_ok));
  }

  const std::string http_ok = "HTTP/1.1 200";
  const std::string control_ok = R"({"ok":true)";
  TempFolder folder;
  Pcscd pcscd{{.slots = slots}};
  std::optional<RackServer> server;
};

TEST_F(SlowCards, ManyOfThemLeaveBothServersFree) {
  start();
  const std::string packet = "00100D00000000B00010000000000000A0F2";
  std::vector<Descriptor> waiting;
  for (unsigned slot = 1; slot < slots; ++slot) {
    const Rack::BayPointer bay = insert_sim(slot);
    delay(bay);
    waiting.push_back(
        call(fmt::format(R"({{"verb":"ota","slot":{},"packet":"{}"}})", slot, packet)));
    await_delay(bay);
    for (int i = 0; i < 3; ++i)
      waiting.push_back(post(fmt::format("send/{}", slot), "A0A40000023F00"));
  }
  insert_sim(0);
  expect_both_to_serve(0);
  for (const Descriptor& request : waiting) EXPECT_FALSE(has_reply(request));

  for (unsigned slot = 1; slot < slots; ++slot)
    EXPECT_THAT(reply_on(post(fmt::format("clear/{}", slot))), StartsWith(http_ok));
  for (const Descriptor& request : waiting) EXPECT_NE(reply_on(request), "");
}

TEST_F(SlowCards, OneOfThemCannotTakeAllOfThePagesConnections) {
  start();
  const Rack::BayPointer bay = insert_sim(1);
  delay(bay);
  const Descriptor first = post("send/1", "A0A40000023F00");
  await_delay(bay);
  std::vector<Descriptor> others;
  for (int i = 0; i < 33; ++i) others.push_back(post("send/1", "A0A40000023F00"));
  await_that([&] { return std::ranges::any_of(others, has_reply); });
  EXPECT_THAT(reply_on(*std::ranges::find_if(others, has_reply)),
              HasSubstr("32 requests are waiting"));
  EXPECT_THAT(reply_on(post("send/1", "A0A40000023F00")), HasSubstr("32 requests are waiting"));
  insert_sim(0);
  expect_both_to_serve(0);

  EXPECT_THAT(reply_on(post("clear/1")), StartsWith(http_ok));
  EXPECT_THAT(reply_on(first), StartsWith(http_ok));
}

TEST_F(SlowCards, ThePageShowsAScriptAsItWasWhileItsStepLasts) {
  start();
  const Rack::BayPointer bay = insert_sim(0);
  ASSERT_THAT(reply_on(post("script/0", "# One\nA0A40000023F00\n\n# Two\nA0A40000027F20\n")),
              StartsWith(http_ok));
  delay(bay);
  const Descriptor step = post("step/0");
  await_delay(bay);
  const Descriptor next_step = post("step/0");

  EXPECT_THAT(reply_on(get("state/0")), HasSubstr(R"("done":0,"total":2,"next":"One")"));
  EXPECT_THAT(reply_on(get("card/0")), HasSubstr(R"("powered":)"));
  EXPECT_THAT(reply_on(get("script/0")), HasSubstr("# Two"));
  EXPECT_THAT(reply_on(get("outcome/0")), testing::EndsWith("null"));
  EXPECT_FALSE(has_reply(step));
  EXPECT_FALSE(has_reply(next_step));

  EXPECT_THAT(reply_on(post("clear/0")), StartsWith(http_ok));
  EXPECT_THAT(reply_on(step), StartsWith(http_ok));
  EXPECT_THAT(reply_on(next_step), StartsWith(http_ok));
  EXPECT_THAT(reply_on(get("state/0")), HasSubstr(R"("done":2,"total":2)"));
}

TEST_F(SlowCards, AStalledVpcdCardHoldsUpOnlyItsCommand) {
  start();
  insert_sim(0);
  std::array<int, 2> ends{};
  ASSERT_EQ(::socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()), 0);
  for (const int end : ends) ::fcntl(end, F_SETFL, O_NONBLOCK);
  const Descriptor far_end(ends[1]);
  const Deadline deadline = Clock::now() + std::chrono::minutes(1);
  // This card gives its ATR as often as it is asked, and stalls at its first command.
  std::future<std::optional<Bytes>> first_command = std::async(std::launch::async, [&] {
    while (true) {
      std::optional<Bytes> request = vpcd::receive(far_end, deadline);
      if (!request || request->size() > 1) return request;
      if (request->front() == vpcd::get_atr) vpcd::send(far_end, from_hex("3B021450"), deadline);
    }
  });
  const auto card = std::make_shared<vpcd::RemoteCard>(Descriptor(ends[0]), std::chrono::hours(1));
  server->rack().insert({.name = "remote", .card = card}, claim_slot(pcscd.reader(), 1));
  const Descriptor stalled = post("send/1", "00A4000C023F00");
  EXPECT_EQ(first_command.get(), from_hex("00A4000C023F00"));

  expect_both_to_serve(0);
  EXPECT_THAT(reply_on(call(R"({"verb":"fault","slot":1,"faults":["mute,on=00B0"]})")),
              StartsWith(control_ok));
  EXPECT_THAT(reply_on(get("state/0")), HasSubstr("mute,on=00B0"));
  EXPECT_FALSE(has_reply(stalled));

  vpcd::send(far_end, from_hex("9000"), deadline);
  EXPECT_THAT(reply_on(stalled), StartsWith(http_ok));
  card->hang_up();
}

TEST_F(SlowCards, OneInTheModemLeavesBothServersFree) {
  start({.modem = folder / "port"});
  const Rack::BayPointer bay = insert_sim(0);
  insert_sim(1);
  delay(bay);
  const Descriptor port(::open((folder / "port").c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  const std::string line = "AT+CIMI\r";
  ASSERT_EQ(::write(port.get(), line.data(), line.size()), std::ssize(line));
  await_delay(bay);

  expect_both_to_serve(1);
  EXPECT_THAT(reply_on(call(R"({"verb":"show","slot":0})")), StartsWith(control_ok));
  EXPECT_FALSE(has_reply(port));

  EXPECT_THAT(reply_on(call(R"({"verb":"clear_faults","slot":0})")), StartsWith(control_ok));
  EXPECT_TRUE(poll_until(readable(port), Clock::now() + std::chrono::minutes(1)));
}

}  // namespace
}  // namespace softcard::test
