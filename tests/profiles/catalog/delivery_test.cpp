#include <gmock/gmock.h>

#include "card-core/bytes.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/templates.hpp"
#include "tests/support/cards.hpp"

namespace softcard::test {
namespace {

const Path sms_file{0x7F10, 0x6F3C};

std::string stored_message(const Memory& memory, std::size_t record) {
  return to_hex(without_trailing(memory.file(sms_file).record(record), 0xFF));
}

// GSM 03.40 9.2.2.1, with the septets of GSM 03.38 6.1.2.1.
TEST(Delivery, StoresAnUnreadSmsDeliver) {
  Memory sim = Template::named("gsm-sim").build({{"smsc", "+27381000015"}});
  deliver(sim, {"+27838890001", "hellohello", "1999-03-29 15:16:59 +02:00"});
  EXPECT_EQ(stored_message(sim, 1),
            "03"
            "07917283010010F5"
            "04"
            "0B917238880900F1"
            "0000"
            "99309251619580"
            "0AE8329BFD4697D9EC37");
}

// GSM 03.40 9.2.3.24.1: a part holds 153 septets, or 67 characters of UCS2.
TEST(Delivery, SplitsALongTextIntoTheFreeRecords) {
  Memory sim = Template::named("usim").build({});
  const auto records_for = [&](const std::string& text) { return deliver(sim, {"1", text}); };
  using Records = std::vector<std::size_t>;
  EXPECT_EQ(records_for(std::string(160, 'a')), Records{1});
  EXPECT_EQ(records_for(std::string(306, 'b')), (Records{2, 3}));
  EXPECT_THAT(stored_message(sim, 3), testing::HasSubstr("A0050003010202"));
  sim.files.edit(sms_file).write_record(2, Bytes{0});
  const std::string cyrillic = "Ж" + std::string(134, 'c');
  EXPECT_EQ(records_for(cyrillic), (Records{2, 4, 5}));

  const std::vector<MessageView> messages = view_of(sim, Secrets::masked).messages;
  ASSERT_EQ(messages.size(), 3);
  EXPECT_EQ(messages[1].text, cyrillic);
  EXPECT_TRUE(messages[1].complete);
  EXPECT_EQ(messages[2].text, std::string(153, 'b'));
  EXPECT_FALSE(messages[2].complete);
}

TEST(Delivery, FillsTheLastRecordAndNoMore) {
  Memory sim = Template::named("gsm-sim-phase1").build({});
  for (int i = 0; i < 4; ++i) deliver(sim, {"1", "a"});
  EXPECT_THAT(error_of([&] {
                deliver(sim, {"1", std::string(161, 'a')});
              }),
              testing::HasSubstr("takes 2 of its 5 records, and 1 are free"));
  EXPECT_EQ(deliver(sim, {"1", "a"}).at(0), 5);
  EXPECT_THAT(error_of([&] { deliver(sim, {"1", "a"}); }), testing::HasSubstr("the card is full"));
}

TEST(Delivery, ReachesBothApplicationsWhereTheirFilesAreNotOne) {
  Memory usim =
      changed(Template::named("usim").build({}),
              {.description = Node::from_yaml(
                   "files: {7FF0/6F3C: {replace: true, records: 2, record_length: 176, data: 00}}",
                   "test")});
  deliver(usim, {"1", "a"});
  EXPECT_EQ(to_hex(usim.file({0x7FF0, 0x6F3C}).record(1)), to_hex(usim.file(sms_file).record(1)));
  EXPECT_EQ(usim.file(sms_file).record(1)[0], 3);
}

}  // namespace
}  // namespace softcard::test
