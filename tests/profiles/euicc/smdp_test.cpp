// What an SM-DP+ keeps, and for how long. The codes are those of SGP.22 5.6.
#include "profiles/euicc/server/smdp.hpp"

#include <gmock/gmock.h>

#include "card-core/crypto/primitives.hpp"
#include "tests/support/played_euicc.hpp"

namespace softcard::test {
namespace {

using namespace std::chrono_literals;
using euicc::server::Smdp;

class SmdpTest : public testing::Test {
 protected:
  using Words = std::vector<std::string>;

  euicc::server::OfferId offer(const std::string& id, std::optional<std::string> code = {}) {
    return smdp.add({Bytes(3000), {.iccid = iccid}, id, std::move(code)});
  }

  PlayedEuicc initiated() {
    PlayedEuicc card;
    card.hear(smdp.initiate_authentication(card.greeting()));
    return card;
  }

  void authenticate(PlayedEuicc& card, const std::string& id = "A") {
    const Bytes answer = card.authenticate_response(PlayedEuicc::info_and_context(id));
    card.smdp_signature2 = smdp.authenticate_client(card.transaction_id, answer).smdp_signature2;
  }

  void fetch(const PlayedEuicc& card, const Bytes& more = {}) {
    smdp.get_bound_profile_package(card.transaction_id,
                                   card.prepare_response(join(card.one_time_key(), more)));
  }

  PlayedEuicc delivered(const std::string& id = "A") {
    PlayedEuicc card = initiated();
    authenticate(card, id);
    fetch(card);
    return card;
  }

  Bytes metadata(const char* event, std::string_view address = PlayedEuicc::address) const {
    return join(from_hex("800101 8102"), from_hex(event), tlv(0x0C, to_bytes(address)),
                tlv(0x5A, iccid));
  }

  Bytes result_of(const PlayedEuicc& card, const char* outcome) const {
    return card.result(
        join(tlv(0xBF2F, metadata("0780")), from_hex("0603 88370A"), tlv(0xA2, from_hex(outcome))));
  }

  /// Gives the subject and the reason of the refusal, or "accepted".
  static std::string verdict(const std::function<void()>& function) try {
    function();
    return "accepted";
  } catch (const euicc::server::Refused& refusal) {
    return std::string(refusal.code().subject) + '/' + std::string(refusal.code().reason);
  }

  const Bytes iccid = from_hex("98001032547698103214");
  const char* const success = "A009 4F05A000000559 0400";
  Smdp::Time now;
  std::vector<euicc::server::Event> events;
  Smdp smdp{{.addresses = {PlayedEuicc::address},
             .listener = [this](const auto& event) { events.push_back(event); },
             .clock = [this] { return now; }}};
  const euicc::server::OfferId first = offer("A");
};

/// Gives the certificate as its issuer would have made it, had it ended in the year 2001.
euicc::X509Certificate expired(const euicc::X509Certificate& certificate, std::string_view issuer) {
  const auto whole = euicc::der::Element::parse(certificate.der());
  std::string body = to_text(whole.at(0x30).coded);
  body.replace(body.find("99991231"), 4, "2001");
  const auto key =
      euicc::EcKey::from_private(crypto::Curve::p256, crypto::sha256(to_bytes(issuer)));
  // With both top bytes from 01 to 7F, r and s are INTEGERs as they are.
  const auto is_plain = [](std::uint8_t top) { return top > 0 && top < 0x80; };
  Bytes pair;
  while (pair.empty() || !is_plain(pair[0]) || !is_plain(pair[32]))
    pair = key.value().sign(to_bytes(body));
  const ByteView both = pair;
  const Bytes signature = tlv(0x30, join(tlv(0x02, both.first(32)), tlv(0x02, both.last(32))));
  const Bytes fields =
      join(to_bytes(body), whole.at(0x30, 1).coded, tlv(0x03, join(Bytes{0}, signature)));
  return euicc::X509Certificate::parse(tlv(0x30, fields)).value();
}

TEST_F(SmdpTest, ATransactionLastsTenMinutes) {
  PlayedEuicc card = initiated();
  now += 10min;
  authenticate(card);
  now += 1s;
  EXPECT_EQ(verdict([&] { fetch(card); }), "8.10.1/3.9");
}

TEST_F(SmdpTest, TheOldestTransactionMakesRoom) {
  PlayedEuicc oldest = initiated();
  PlayedEuicc next = initiated();
  for (int count = 2; count <= 256; ++count) initiated();
  EXPECT_EQ(verdict([&] { authenticate(oldest); }), "8.10.1/3.9");
  EXPECT_EQ(verdict([&] { authenticate(next); }), "accepted");
}

TEST_F(SmdpTest, NoFunctionCanBePlayedAgain) {
  PlayedEuicc card = initiated();
  authenticate(card);
  EXPECT_EQ(verdict([&] { authenticate(card); }), "8.10.1/3.9");
  fetch(card);
  EXPECT_EQ(verdict([&] { fetch(card); }), "8.10.1/3.9");
}

TEST_F(SmdpTest, AnAnswerFitsOnlyItsOwnTransaction) {
  const Bytes answer = initiated().authenticate_response(PlayedEuicc::info_and_context("A"));
  EXPECT_EQ(verdict([&] { smdp.authenticate_client(initiated().transaction_id, answer); }),
            "8.1/6.1");
}

TEST_F(SmdpTest, CertificatesMustBeInDate) {
  PlayedEuicc card = initiated();
  card.identity.eum = expired(card.identity.eum, "softcard test CI");
  EXPECT_EQ(verdict([&] { authenticate(card); }), "8.1.2/6.3");
  card = initiated();
  card.identity.euicc.certificate = expired(card.identity.euicc.certificate, "softcard test EUM");
  EXPECT_EQ(verdict([&] { authenticate(card); }), "8.1.3/6.3");
}

TEST_F(SmdpTest, AWithdrawnOfferIsNotDelivered) {
  PlayedEuicc card = initiated();
  authenticate(card);
  smdp.withdraw(first);
  EXPECT_EQ(verdict([&] { fetch(card); }), "8.2.6/3.8");
}

TEST_F(SmdpTest, AOneTimeKeyMustBeOnTheCurve) {
  PlayedEuicc card = initiated();
  authenticate(card);
  const Bytes answer = card.prepare_response(tlv(0x5F49, Bytes(65, 0x04)));
  EXPECT_EQ(verdict([&] { smdp.get_bound_profile_package(card.transaction_id, answer); }),
            "1.6/2.1");
}

TEST_F(SmdpTest, OnlyWrongCodesInARowCount) {
  offer("B", "1234");
  Words verdicts;
  for (const std::string code : {"1", "2", "1234", "3", "4", "5", "1234"}) {
    PlayedEuicc card = initiated();
    authenticate(card, "B");
    const Bytes hash = crypto::sha256(join(crypto::sha256(to_bytes(code)), card.transaction_id));
    verdicts.push_back(verdict([&] { fetch(card, tlv(0x04, hash)); }));
  }
  EXPECT_EQ(verdicts, Words({"8.2.7/3.8", "8.2.7/3.8", "accepted", "8.2.7/3.8", "8.2.7/3.8",
                             "8.2.7/6.4", "8.2.7/6.4"}));
}

TEST_F(SmdpTest, ARefusedCardCanStillCancel) {
  PlayedEuicc card = initiated();
  EXPECT_EQ(verdict([&] { authenticate(card, "OTHER"); }), "8.2.6/3.8");
  smdp.cancel_session(card.transaction_id, card.cancel_response(from_hex("810388370A 820101")));
  EXPECT_EQ(name_of(events.back().kind), "cancelled");
  EXPECT_EQ(events.back().reason, "the user has postponed it");
}

TEST_F(SmdpTest, AResultMayComeMuchLater) {
  const PlayedEuicc card = delivered();
  now += 1000h;
  initiated();
  smdp.handle_notification(result_of(card, success));
  EXPECT_EQ(name_of(events.back().kind), "installed");
  EXPECT_EQ(events.back().iccid, "89000123456789012341");
  EXPECT_EQ(events.back().eid, PlayedEuicc::eid);
}

TEST_F(SmdpTest, AResultNeedsADelivery) {
  PlayedEuicc card = initiated();
  authenticate(card);
  EXPECT_EQ(verdict([&] { smdp.handle_notification(result_of(card, success)); }), "8.10.1/3.9");
}

TEST_F(SmdpTest, AFailureNamesTheElement) {
  smdp.handle_notification(
      result_of(delivered(), "A114 800105 81010C 820C300AA0083006800109810107"));
  EXPECT_EQ(name_of(events.back().kind), "failed");
  EXPECT_THAT(events.back().reason, testing::EndsWith("(element 7 has an unknown template)"));
}

TEST_F(SmdpTest, ANotificationGoesToTheOfferThatTheCardHas) {
  const euicc::server::OfferId second = offer("B");
  const PlayedEuicc card = delivered("B");
  smdp.handle_notification(result_of(delivered("A"), "A106 800102 810109"));
  smdp.handle_notification(card.notification(metadata("0640")));
  EXPECT_EQ(name_of(events.back().kind), "enabled");
  EXPECT_EQ(events.back().offer, second);
}

TEST_F(SmdpTest, ANotificationIsOfOneEventAndForThisServer) {
  const auto notify = [&](const Bytes& fields) {
    return verdict([&] { smdp.handle_notification(PlayedEuicc().notification(fields)); });
  };
  EXPECT_EQ(notify(metadata("0410")), "accepted");
  EXPECT_EQ(notify(metadata("0430")), "1.6/2.1");
  EXPECT_EQ(notify(metadata("0410", "127.0.0.1:1")), "8.8.1/3.8");
}

}  // namespace
}  // namespace softcard::test
