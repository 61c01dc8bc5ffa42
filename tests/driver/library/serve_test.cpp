// A test's function answers for an application.
#include <gtest/gtest-spi.h>

#include <future>

#include "driver/system/lines.hpp"
#include "ifd-handler/wire/sockets.hpp"
#include "softcard/gtest.hpp"
#include "tests/support/mac.hpp"
#include "tests/support/steered.hpp"

namespace softcard::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

const std::string served_aid = "F0010203040506";
const std::string select_served = "00A4040007" + served_aid;

RunningCard::Handler answering(const std::string& hex) {
  return [hex](const Bytes& /*command*/) { return from_hex(hex); };
}

Bytes out_of_order(const Bytes& /*command*/) {
  throw std::runtime_error("out of order");
}

/// A handler that hangs on the instruction 01 until it is released. It gives each instruction back.
struct Hanging {
  RunningCard::Handler handler() const {
    return [entered = entered, released = released](const Bytes& command) {
      if (command.at(1) == 1) {
        entered->set_value();
        released.wait();
      }
      return Bytes{command.at(1), 0x90, 0x00};
    };
  }

  std::shared_ptr<std::promise<void>> entered = std::make_shared<std::promise<void>>();
  std::promise<void> release;
  std::shared_future<void> released = release.get_future().share();
};

using Serving = SteeredTest;

TEST_F(Serving, LastsOverResetEjectAndRestoreUntilItIsReplaced) {
  RunningCard card = insert("custom");
  card.serve(served_aid, [](Bytes command) {
    command.insert(command.end(), {0x90, 0x00});
    return command;
  });
  const auto echo = [&] {
    send({select_served});
    return send({"80CA000102AABB00"});
  };
  EXPECT_EQ(echo(), "80CA000102AABB009000");
  ASSERT_EQ(client.reconnect(SCARD_RESET_CARD), SCARD_S_SUCCESS);
  EXPECT_EQ(echo(), "80CA000102AABB009000");
  card.eject();
  card.insert();
  card.restore("gsm-sim");
  card.restore("custom");
  ASSERT_EQ(client.connect(card.slot()), SCARD_S_SUCCESS);
  EXPECT_EQ(echo(), "80CA000102AABB009000");
  card.serve(from_hex(served_aid), answering("6982"));
  EXPECT_EQ(send({"80CA000100"}), "6982");
}

TEST_F(Serving, AHandlerMayUseItsCardOnAUiccsSecondChannel) {
  const RunningCard usim = insert("usim");
  usim.serve(served_aid, [usim](const Bytes& /*command*/) {
    usim.set({{"spn", "Served"}});
    EXPECT_EQ(usim.show().settings.at("spn"), "Served");
    EXPECT_THAT(usim.trace(), Not(IsEmpty()));
    usim.serve(served_aid, answering("6A88"));
    return from_hex("9000");
  });
  EXPECT_EQ(send({"0070000001", "01A4040C07" + served_aid, "81CA000100", "00A4000C023F00"}),
            "019000 9000 6A88 9000");
}

TEST_F(Serving, RefusesWhatCannotWork) {
  const auto refusal = [](const RunningCard& card, const std::string& aid, int seconds) {
    try {
      card.serve(aid, answering("9000"), std::chrono::seconds(seconds));
    } catch (const UsageError& failure) {
      return std::string(failure.what());
    }
    return std::string();
  };
  const RunningCard card = reader.insert("custom");
  EXPECT_THAT(refusal(reader.insert("gsm-sim"), served_aid, 1), HasSubstr("takes no applications"));
  EXPECT_THAT(refusal(card, "F001", 1), HasSubstr("5 to 16 bytes"));
  EXPECT_THAT(refusal(card, served_aid, 10), HasSubstr("at most 9 s"));
}

TEST_F(Serving, EachFailureIs6F00AndHasItsCause) {
  const RunningCard card = insert("custom");
  const std::pair<RunningCard::Handler, std::string> cases[] = {
      {out_of_order, "on the command " + select_served + ": it threw: out of order"},
      {answering(""), "it gave no bytes, but"},
      {answering("90"), "it gave 90, but an answer must end with a status word"},
      {answering("002A"), "it gave 002A, but"},
      {answering(std::string(2 * 65'537, '0') + "9000"), "limit of 65,536 bytes"}};
  for (const auto& [handler, cause] : cases) {
    card.serve(served_aid, handler);
    EXPECT_EQ(send({select_served}), "6F00");
    EXPECT_THAT(card.take_failures(), ElementsAre(HasSubstr(cause)));
  }
}

TEST_F(Serving, TheCardGoesOnWhileAHandlerHangs) {
  Hanging hanging;
  const RunningCard card = insert("custom");
  card.serve(served_aid, hanging.handler(), std::chrono::milliseconds(500));
  send({select_served});
  EXPECT_EQ(send({"8001000000", "8002000000"}), "6F00 029000");
  EXPECT_THAT(card.take_failures(),
              ElementsAre(HasSubstr("8001000000: it did not answer within 0.5 s")));
  hanging.release.set_value();
  EXPECT_EQ(send({"8003000000"}), "039000");
}

// With a timeout of an hour, a request that waited for the handler would fail.
TEST(ServingSlowly, HoldsUpNoRequestAndACutCommandGetsNoAnswer) {
  const NeedsReader needs_reader;
  Reader reader({.timeout = std::chrono::hours(1)});
  const std::function<void(const RunningCard&)> ends[] = {
      &RunningCard::eject, &RunningCard::discard,
      [](const RunningCard& card) { card.restore("custom"); }};
  for (const auto& end : ends) {
    Hanging hanging;
    Client client;
    const RunningCard card = reader.insert("custom");
    card.serve(served_aid, hanging.handler(), std::chrono::minutes(50));
    ASSERT_EQ(client.connect(card.slot()), SCARD_S_SUCCESS);
    client.transmit(select_served);
    auto answer = std::async(std::launch::async, [&] { return client.transmit("8001000000"); });
    hanging.entered->get_future().wait();
    EXPECT_THAT(card.trace(), Not(IsEmpty()));
    reader.insert("gsm-sim").discard();
    end(card);
    EXPECT_EQ(answer.get(), error_text(SCARD_E_NOT_TRANSACTED));
    hanging.release.set_value();
  }
  EXPECT_THAT(reader.take_failures(), IsEmpty());
}

void swallow_a_failure(Reader& reader) {
  const RunningCard card = reader.insert("custom");
  card.serve(served_aid, out_of_order);
  Client client;
  client.connect(card.slot());
  client.transmit(select_served);
}

TEST(AHandlersFailure, FailsAReaderTest) {
  const NeedsReader needs_reader;
  struct Swallowing : ReaderTest {
    void TestBody() override { swallow_a_failure(reader); }
  };
  EXPECT_NONFATAL_FAILURE(Swallowing().TestBody(), "out of order");
}

TEST(AHandlersFailure, FailsTheProcessOfAPlainReader) {
  const NeedsReader needs_reader;
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto program = [] {
    swallow_a_failure(*std::make_unique<Reader>());
    std::exit(0);
  };
  EXPECT_EXIT(program(), testing::ExitedWithCode(1), "it threw: out of order");
}

/// The lines are written by hand, as docs/reference/control.md gives them.
class ServingByHand : public SteeredTest {
 protected:
  void tell(const std::string& line) const { send_all(socket, bytes_of(line + '\n')); }

  /// Gives an empty text at the connection's end.
  std::string hear() {
    while (true) {
      if (const std::optional<std::string> line = lines.take()) return *line;
      if (!lines.read_from(socket)) return "";
    }
  }

  void serve() {
    std::error_code error;
    socket = connect_to({std::getenv("SOFTCARD_CONTROL")}, error);
    tell(R"({"verb":"serve","slot":0,"aid":"f0 01 02 03 04 05 06"})");
    EXPECT_EQ(hear(), R"({"ok":true,"aid":"F0010203040506","time_limit_ms":5000})");
  }

  Descriptor socket;
  Lines lines;
};

TEST_F(ServingByHand, ALateAnswerIsDroppedAndEitherSideMayHangUp) {
  const RunningCard card = insert("custom");
  serve();
  tell("9000");
  EXPECT_EQ(send({select_served}), "6F00");
  EXPECT_EQ(hear(), R"({"number":1,"command":"00A4040007F0010203040506"})");
  EXPECT_THAT(hear(), HasSubstr("its line is not of the form"));
  tell(R"({"number":1,"answer":"6A80"})");
  tell(R"({"number":2,"answer":"9000"})");
  EXPECT_EQ(send({select_served}), "9000");
  socket = {};
  EXPECT_EQ(send({select_served}), "6A82");
  serve();
  card.discard();
  EXPECT_EQ(hear(), "");
}

}  // namespace
}  // namespace softcard::test
