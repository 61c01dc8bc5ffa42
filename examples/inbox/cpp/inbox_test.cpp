#include "inbox.hpp"

#include <softcard/gtest.hpp>

using Texts = std::vector<std::string>;

class InboxTest : public softcard::ReaderTest {
 protected:
  softcard::RunningCard sim =
      reader.insert("gsm-sim", {{"pin1", "1234"}, {"pin1_enabled", "true"}});
  Inbox inbox{sim.reader()};
};

TEST_F(InboxTest, AWrongPinCostsOneTry) {
  EXPECT_THROW(inbox.unlock("0000"), WrongPin);
  EXPECT_EQ(sim.show().codes.at("pin1").tries_left, 2U);
}

TEST_F(InboxTest, ABlockedPin) {
  sim.set({{"pin1_tries_left", "0"}});
  EXPECT_THROW(inbox.unlock("1234"), PinBlocked);
}

TEST_F(InboxTest, ACardThatIsPulledAndPutBack) {
  inbox.unlock("1234");
  sim.sms("+15550100", "Still here");
  sim.eject();
  EXPECT_THROW(inbox.fetch(), NoCard);

  sim.insert();
  const Inbox again(sim.reader());
  EXPECT_THROW(again.fetch(), WrongPin);
  again.unlock("1234");
  EXPECT_EQ(again.fetch(), Texts{"Still here"});
}

TEST_F(InboxTest, AWriteThatFailsInMidSessionLosesNoMessage) {
  inbox.unlock("1234");
  sim.sms("+15550100", "Keep me");
  sim.fault("write-error");
  EXPECT_THROW(inbox.fetch(), CardError);

  sim.clear_faults();
  EXPECT_EQ(inbox.fetch(), Texts{"Keep me"});
}

TEST_F(InboxTest, AMessageArrives) {
  inbox.unlock("1234");
  EXPECT_EQ(inbox.fetch(), Texts{});
  sim.sms("+15550100", "Your code is 4711");
  EXPECT_EQ(inbox.fetch(), Texts{"Your code is 4711"});
}

TEST_F(InboxTest, TheCardHoldsAFetchedMessageAsRead) {
  inbox.unlock("1234");
  sim.sms("+15550100", "Hello");
  inbox.fetch();
  const softcard::CardState::Message message = sim.show().messages.at(0);
  EXPECT_EQ(message.from, "+15550100");
  EXPECT_EQ(message.text, "Hello");
  EXPECT_EQ(message.status, "read");
}
