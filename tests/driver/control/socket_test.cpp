// The control protocol, written by hand as docs/reference/control.md gives it.
#include <sstream>

#include "driver/reports/json_value.hpp"
#include "driver/system/stream.hpp"
#include "tests/support/steered.hpp"
#include "tests/support/system_reader.hpp"

namespace softcard::test {
namespace {

class ControlSocket : public SteeredTest {
 protected:
  static Descriptor call(const std::string& request) {
    std::error_code error;
    Descriptor socket = connect_to({std::getenv("SOFTCARD_CONTROL")}, error);
    send_all(socket, {reinterpret_cast<const std::uint8_t*>(request.data()), request.size()});
    return socket;
  }

  static std::string ask(const std::string& request) {
    const Bytes reply =
        receive_up_to(call(request + '\n'), 1 << 20, Clock::now() + std::chrono::minutes(1));
    return {reply.begin(), reply.end()};
  }
};

TEST_F(ControlSocket, IsALineOfJsonEachWay) {
  EXPECT_EQ(
      ask(R"({"verb":"insert","card":"gsm-sim","slot":2,"settings":{"pin1_enabled":true,"pin1_tries_left":1}})"),
      R"({"ok":true,"id":1,"slot":2,"reader":"softcard 00 02"})"
      "\n");
  EXPECT_EQ(ask(R"({"verb":"sms","slot":2,"from":"1","text":"a"})"
                "\r"),
            "{\"ok\":true,\"records\":[1]}\n");
  EXPECT_THAT(ask(R"({"verb":"show","id":1})"),
              HasSubstr(R"({"name":"pin1","tries_left":1,"max_tries":3,"enabled":true})"));
  EXPECT_EQ(ask(R"({"verb":"show","slot":0})"),
            R"({"ok":false,"error":"slot 0 is empty","usage":false})"
            "\n");
}

TEST_F(ControlSocket, NamesWhatIsWrongWithARequest) {
  insert("gsm-sim");
  ok("mkfifo fifo");
  const std::pair<std::string, std::string> cases[] = {
      {"hello", "a JSON object on one line"},
      {R"({"verb":"shwo"})", "did you mean 'show'"},
      {R"({"verb":"show"})", "lacks the field slot"},
      {R"({"verb":"show","slot":-1})", "slot must be a whole number"},
      {R"({"verb":"show","slot":4})", "slots 0 to 3"},
      {R"({"verb":"show","slot":0,"secrets":true})", "unknown field 'secrets'"},
      {R"({"verb":"set","slot":0,"settings":{"imsi":1.5}})", "imsi: must be a text"},
      {R"({"verb":"set","slot":0,"from":"-"})", "an absolute path"},
      {R"({"verb":"set","slot":0,"from":")" + (folder / "fifo").string() + "\"}",
       "not a regular file"},
      {R"({"verb":"insert","card":"vpcd:1"})", "unknown template"},
      {R"({"verb":"restore","slot":0,"entries":{"value/family":"67736D"}})", "has no value"},
      {std::string(100'000, '['), "limit of 8 levels"},
      {'[' + std::string(100'000, ','), "20,000 values"},
      {std::string(33 << 20, ' '), "limit of 32 MiB"}};
  for (const auto& [request, cause] : cases) EXPECT_THAT(ask(request), HasSubstr(cause));
  EXPECT_EQ(send({"A0A40000023F00"}), "9F17");
}

TEST_F(ControlSocket, CallersThatHangHoldUpNobody) {
  const RunningCard sim = insert("gsm-sim");
  std::vector<Descriptor> hung;
  for (int i = 0; i < 20; ++i) {
    for (const char* request :
         {"", R"({"verb":)", "{\"verb\":\"trace\",\"slot\":0,\"follow\":true}\n"})
      hung.push_back(call(request));
  }
  // More than the followers' sockets hold.
  for (int i = 0; i < 3000; ++i) ASSERT_EQ(send({"A0A40000023F00"}), "9F17");
  sim.set({{"spn", "Served"}});
  EXPECT_GE(sim.trace().size(), 3000);
  sim.discard();
  EXPECT_EQ(client.connect(0), SCARD_E_NO_SMARTCARD);
}

TEST_F(ControlSocket, ALongTraceComesInOneLineOrInBatches) {
  const RunningCard card = insert("custom");
  card.clear_trace();
  for (int i = 0; i < 1100; ++i) ASSERT_EQ(send({"80010000"}), "6D00");
  ask(R"({"verb":"eject","id":1})");
  const Json whole = Json::parse(ask(R"({"verb":"trace","id":1})"));
  const std::size_t count = whole.at("exchanges").size();
  EXPECT_GE(count, 1100);

  std::istringstream lines(ask(R"({"verb":"trace","id":1,"batches":true})"));
  Json first;
  Json second;
  lines >> first >> second;
  EXPECT_EQ(first.at("more"), true);
  EXPECT_EQ(second.at("more"), false);
  for (const Json& exchange : second.at("exchanges")) first["exchanges"].push_back(exchange);
  EXPECT_TRUE(first.at("exchanges") == whole.at("exchanges"));

  for (const char* field : {"latest", "follow"}) {
    const Json latest = Json::parse(ask(Json{{"verb", "trace"}, {"id", 1}, {field, true}}.dump()));
    EXPECT_EQ(latest.at("skipped"), count - 1000);
    EXPECT_EQ(latest.at("exchanges").back(), whole.at("exchanges").back());
  }
}

TEST_F(ControlSocket, RefusesCallersPastItsLimit) {
  std::vector<Descriptor> waiting;
  for (int i = 0; i < 200; ++i) waiting.push_back(call("{\"verb\":\"wait\"}\n"));
  EXPECT_THAT(ask(R"({"verb":"show","slot":0})"), HasSubstr("limit of 200 callers"));
}

TEST_F(ControlSocket, IsClosedToOtherUsers) {
  insert("gsm-sim");
  EXPECT_EQ(ok("stat -c %a $SOFTCARD_CONTROL ${SOFTCARD_CONTROL%/*}/slots/slot0.control"),
            "600\n600\n");
}

using ControlOverTcp = SystemReaderTest;

TEST_F(ControlOverTcp, TheVerbsTravelOverAUnixSocketAndThePortRefusesThem) {
  EXPECT_THAT(on_machine(R"(
    export TMPDIR=$PWD
    configure softcard tcp:24727:slots=4:mode=poll $handler
    pcscd
    softcard insert gsm-sim --detach
    softcard set --slot 0 pin1_tries_left=0
    softcard send --reader '00 00' A02000010831323334FFFFFFFF
    softcard restore --slot 0 geomem62
    softcard send --reader '00 00' EEA40000029F00
    ask() { exec 3<>/dev/tcp/127.0.0.1/24743; echo "$1" >&3; cat <&3; }
    ask '{"verb":"show","slot":0}'
    stat -c %a $(ask C)
    softcard eject 0
    softcard send --reader '00 00' EEA40000029F00 2>&1 || true)"),
              testing::MatchesRegex("0\n98 40\n9F 0F\n.*takes only the requests of one "
                                    "byte.*\n600\n.*No smart card inserted\n"));
}

}  // namespace
}  // namespace softcard::test
