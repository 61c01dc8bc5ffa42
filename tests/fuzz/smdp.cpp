// Requests to an SM-DP+. The first byte chooses the function, and the second what the rest is: the
// body, the card's message, or fields that a card signs in a transaction that has come this far.
#include "card-core/crypto/primitives.hpp"
#include "driver/reports/json_value.hpp"
#include "driver/smdp/json_binding.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/played_euicc.hpp"

namespace softcard::fuzz {
namespace {

using euicc::server::Event;
using euicc::server::Smdp;
using test::PlayedEuicc;

enum class Depth { body, message, signed_fields };

struct Es9Function {
  const char* name;
  const char* field;
  int honest_steps;  // This many functions go before it.
  Bytes (PlayedEuicc::*sign)(ByteView) const;
};

constexpr std::array<Es9Function, 6> es9_functions{{
    {"initiateAuthentication", "euiccInfo1", 0, nullptr},
    {"authenticateClient", "authenticateServerResponse", 1, &PlayedEuicc::authenticate_response},
    {"getBoundProfilePackage", "prepareDownloadResponse", 2, &PlayedEuicc::prepare_response},
    {"cancelSession", "cancelSessionResponse", 2, &PlayedEuicc::cancel_response},
    {"handleNotification", "pendingNotification", 3, &PlayedEuicc::result},
    {"handleNotification", "pendingNotification", 0, &PlayedEuicc::notification},
}};

void take_honest_steps(Smdp& smdp, PlayedEuicc& card, int count) {
  if (count >= 1) card.hear(smdp.initiate_authentication(card.greeting()));
  if (count >= 2) {
    const Bytes answer = card.authenticate_response(PlayedEuicc::info_and_context("A"));
    card.smdp_signature2 = smdp.authenticate_client(card.transaction_id, answer).smdp_signature2;
  }
  if (count >= 3)
    smdp.get_bound_profile_package(card.transaction_id, card.prepare_response(card.one_time_key()));
}

std::string body_with(const Es9Function& function, const PlayedEuicc& card, ByteView message) {
  return json::compact({{"transactionId", to_hex(card.transaction_id)},
                        {"smdpAddress", PlayedEuicc::address},
                        {"euiccChallenge", crypto::to_base64(Bytes(16))},
                        {function.field, crypto::to_base64(message)}});
}

}  // namespace

void smdp_requests(ByteView input) {
  if (input.size() < 2) return;
  const Es9Function& function = es9_functions.at(input[0] % es9_functions.size());
  const auto depth = static_cast<Depth>(input[1] % 3);
  const ByteView rest = input.subspan(2);

  std::vector<Event> events;
  Smdp smdp({.addresses = {PlayedEuicc::address},
             .listener = [&events](const Event& event) { events.push_back(event); }});
  smdp.add({Bytes(2000), {.iccid = Bytes(10)}, "A"});
  smdp.add({Bytes(2000), {.iccid = Bytes(10)}, "B", "1234"});
  PlayedEuicc card;
  if (depth != Depth::body) surely([&] { take_honest_steps(smdp, card, function.honest_steps); });
  events.clear();

  const bool is_signed = depth == Depth::signed_fields && function.sign != nullptr;
  const Bytes message = is_signed ? (card.*function.sign)(rest) : to_bytes(rest);
  const http::Request request{
      .is_post = true,
      .target = std::string("/gsma/rsp2/es9plus/") + function.name,
      .body = depth == Depth::body ? to_text(rest) : body_with(function, card, message)};
  const http::Reply reply = surely([&] { return smdp::answer(smdp, request); });

  require(reply.status == 204 || Json::accept(reply.body), "a reply is JSON");
  const bool has_failed = reply.body.find(R"("status":"Failed")") != std::string::npos;
  const bool needs_transaction = function.honest_steps > 0;
  require(has_failed || is_signed || !needs_transaction, "no signature, no success");
  require(events.size() <= 1, "a request is one event at most");
  for (const Event& event : events)
    require(has_failed == (event.kind == Event::Kind::refused), "the event agrees with the reply");
}

}  // namespace softcard::fuzz
