// What an eUICC adds to a command and to a write, and what a download costs.
#include <nlohmann/json.hpp>

#include "card-core/crypto/primitives.hpp"
#include "driver/http/server.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"
#include "profiles/euicc/server/binding.hpp"
#include "profiles/euicc/server/card_answers.hpp"
#include "profiles/euicc/server/isdr_client.hpp"
#include "tests/bench/floors.hpp"
#include "tests/bench/https.hpp"

namespace softcard::bench {
namespace {

namespace der = euicc::der;
namespace tag = euicc::tag;
using euicc::server::IsdrClient;

/// Keeps the commands that pass through it.
class NotingCard final : public Card {
 public:
  explicit NotingCard(Card& card) : card_(card) {}

  std::vector<Bytes> commands;

  Bytes reset() override { return card_.reset(); }
  void power_off() override { card_.power_off(); }

  Bytes transmit(ByteView command) override {
    commands.push_back(to_bytes(command));
    return card_.transmit(command);
  }

 private:
  Card& card_;
};

/// One download over HTTPS. It keeps what it has sent, for the floor to send the same.
class Download {
 public:
  Download(Card& card, std::string address) : card_(card), address_(std::move(address)) {
    IsdrClient isdr(card_);
    const nlohmann::json server = authenticate(isdr);
    const Bytes prepared =
        isdr.call(der::wrap(tag::prepare_download, field(server, "smdpSigned2"),
                            field(server, "smdpSignature2"), field(server, "smdpCertificate")));
    const nlohmann::json bound =
        ask("getBoundProfilePackage", {{"transactionId", server.at("transactionId")},
                                       {"prepareDownloadResponse", crypto::to_base64(prepared)}});
    Bytes result;
    for (const Bytes& segment : euicc::server::segments_of(field(bound, "boundProfilePackage")))
      result = isdr.call(segment);
    if (const auto failure = euicc::server::installation_failure(der::Element::parse(result)))
      throw Error(*failure);
    isdr.close();
  }

  const std::vector<Bytes>& commands() const { return card_.commands; }
  const std::vector<std::string>& requests() const { return requests_; }

 private:
  static Bytes field(const nlohmann::json& answer, const char* name) {
    return crypto::from_base64(answer.at(name).get<std::string>());
  }

  nlohmann::json ask(const std::string& function, const nlohmann::json& request) {
    requests_.push_back(request.dump());
    return nlohmann::json::parse(
        post_json(address_, "/gsma/rsp2/es9plus/" + function, requests_.back()));
  }

  nlohmann::json authenticate(IsdrClient& isdr) {
    const Bytes challenge = isdr.call(tlv(tag::euicc_challenge, {}));
    const ByteView random = der::Element::parse(challenge).at(der::field(0)).value;
    const nlohmann::json server =
        ask("initiateAuthentication",
            {{"smdpAddress", address_},
             {"euiccChallenge", crypto::to_base64(random)},
             {"euiccInfo1", crypto::to_base64(isdr.call(tlv(tag::euicc_info1, {})))}});
    const Bytes device = from_hex("A108 800435290611 A100");
    const Bytes answer = isdr.call(der::wrap(
        tag::authenticate_server, field(server, "serverSigned1"), field(server, "serverSignature1"),
        field(server, "euiccCiPKIdToBeUsed"), field(server, "serverCertificate"),
        der::wrap(der::group(0), der::text(der::field(0), "BENCH"), device)));
    return ask("authenticateClient", {{"transactionId", server.at("transactionId")},
                                      {"authenticateServerResponse", crypto::to_base64(answer)}});
  }

  NotingCard card_;
  const std::string address_;
  std::vector<std::string> requests_;
};

/// Takes the profile and its notifications away, so that each download finds an empty card.
void empty(Card& card) {
  IsdrClient isdr(card);
  isdr.call(from_hex("BF3404820205E0"));
  const Bytes list = isdr.call(tlv(tag::list_notification, {}));
  for (const der::Element& entry : der::Element::parse(list).at(der::group(0)).children())
    isdr.call(tlv(tag::remove_notification, entry.at(der::field(0)).coded));
  isdr.close();
}

void commands_on_a_profile(const std::shared_ptr<Card>& hop_reader) {
  const char* const select = "00A4000C022F05";
  const auto usim = connect(reader_name(0), {select});
  const auto ten = connect(reader_name(1), {select});
  Contest contest;
  const Series& hop =
      contest.add("A handler with one bare hop", 200, sending(hop_reader, "00B000000A"));
  const Series& selecting = contest.add("A profile's SELECT", 200, sending(ten, select));
  const Series& reading = contest.add("A profile's READ", 200, sending(ten, "00B000000A"));
  const Series& plain = contest.add("USIM UPDATE", 10, sending(usim, "00D600000100", true));
  const Series& update =
      contest.add("UPDATE with ten profiles", 10, sending(ten, "00D600000100", true));
  contest.run(200);

  hop.print();
  for (const Series* series : {&selecting, &reading})
    series->print(verdict(series->median() / hop.median(), "hops", 1.1));
  plain.print();
  update.print(verdict(update.median() / plain.median(), "times", 1.2));
}

http::Server::Options doing_nothing() {
  const euicc::Signer& tls = euicc::test_ci::dp_tls();
  return {.tls = {{tls.certificate, tls.key}},
          .max_body = 64 << 10,
          .handler = [](const http::Request&) { return http::Reply(); }};
}

void downloads(Card& hop_reader, const fs::path& folder) {
  Process offer("exec softcard offer usim --matching-id BENCH --json 2>/dev/null", folder);
  const std::string address = nlohmann::json::parse(offer.read_line()).at("address");
  const http::Listener listener = http::Listener::on_loopback(0, "cannot listen");
  const http::Server idle_server(listener, doing_nothing());
  const auto card = connect(reader_name(2));
  const auto write = durable_write(folder);

  Series whole{"A download"};
  Series hops{"Its APDUs at one hop each"};
  Series requests{"Its requests to an idle server"};
  Series flush{"One write and fdatasync"};
  for (int round = 0; round < 200; ++round) {
    std::optional<Download> download;
    whole.times.push_back(microseconds_of([&] { download.emplace(*card, address); }));
    offer.read_line();
    hops.times.push_back(microseconds_of([&] {
      for (const Bytes& command : download->commands()) hop_reader.transmit(command);
    }));
    requests.times.push_back(microseconds_of([&] {
      for (const std::string& body : download->requests()) post_json(listener.host(), "/", body);
    }));
    flush.times.push_back(microseconds_of(write));
    empty(*card);
  }

  for (const Series* part : {&hops, &requests, &flush}) part->print();
  const double floor = hops.median() + requests.median() + flush.median();
  whole.print(verdict(whole.median() / floor, "floors", 2));
}

}  // namespace

void esim(const fs::path& folder) {
  Pcscd pcscd;
  add_bare_hop(pcscd, folder);
  pcscd.start();
  shell(R"(softcard new usim plain.card
    softcard new euicc empty.card
    { echo 'template: euicc'; echo 'profiles:'
      for i in {1..9}; do echo '- usim'; done
      echo '- {from: usim, enabled: true}'; } | softcard new - ten.card)",
        folder);
  const auto cards = insert("plain.card ten.card empty.card", folder);
  const auto hop_reader = connect("hop 00 00");
  commands_on_a_profile(hop_reader);
  downloads(*hop_reader, folder);
}

}  // namespace softcard::bench
