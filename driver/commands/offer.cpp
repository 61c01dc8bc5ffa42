// The command `offer`, and what `run --offer` shares with it.
#include <fmt/format.h>

#include <fstream>

#include "driver/commands/arguments.hpp"
#include "driver/commands/run.hpp"
#include "driver/smdp/profile.hpp"
#include "driver/smdp/reports.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/signals.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"
#include "profiles/kit/keys/certificates.hpp"
#include "profiles/kit/small_file.hpp"

namespace softcard {
namespace {

using Tickets = std::vector<smdp::Service::Ticket>;

std::vector<smdp::Offer> offers_in(const OfferRequest& request) {
  if (request.matching_id && request.profiles.size() > 1)
    throw UsageError("--matching-id is for a single profile");
  const Settings settings = parse_settings(request.settings);
  std::vector<smdp::Offer> offers;
  for (const std::string& source : request.profiles) {
    smdp::OfferedProfile profile =
        smdp::chosen_profile(source, settings, request.metadata, tell_user);
    offers.push_back({std::move(profile.package), std::move(profile.metadata),
                      request.matching_id.value_or(euicc::server::new_matching_id()),
                      request.confirmation_code});
  }
  return offers;
}

Tickets add_offers(smdp::Service& service, std::vector<smdp::Offer> offers) {
  Tickets tickets;
  for (smdp::Offer& offer : offers) tickets.push_back(service.add(std::move(offer), tell_user));
  return tickets;
}

void tell_event(const smdp::Event& event) {
  tell_user(smdp::words_of(event));
}

/// A reader that has gone must not fail the download.
void print_event(const smdp::Event& event) try {
  print_result(json::line(smdp::json_of(event)));
} catch (const Error&) {
  tell_event(event);
}

void save_ci_certificate(const std::string& path) {
  // The same command may be run again, but must not take the place of a card or another file.
  const std::string pem = crypto::described(euicc::test_ci::ci().certificate.openssl()).to_pem();
  const std::string earlier = start_of_file(path, pem.find('\n')).value_or("");
  if (!pem.starts_with(earlier))
    throw Error(path + " exists, and is no certificate; name another file");
  std::ofstream file(path);
  file << pem << std::flush;
  if (!file) fail_with_errno("cannot write " + path);
}

}  // namespace

void prepare_offers(Rack& rack, const OfferRequest& request) {
  if (request.profiles.empty()) return;
  rack.smdp().listen(tell_event);
  std::string codes;
  for (const smdp::Service::Ticket& ticket : add_offers(rack.smdp(), offers_in(request)))
    codes += ticket.activation_code + '\n';
  codes.pop_back();
  ::setenv("SOFTCARD_ACTIVATION_CODES", codes.c_str(), 1);
}

int execute(const OfferRequest& request) {
  smdp::Service service;
  service.use_port(request.port);
  service.listen(request.json ? print_event : tell_event);
  const Tickets tickets = add_offers(service, offers_in(request));
  if (request.ci_file) save_ci_certificate(*request.ci_file);

  // Whoever has read a code may send a signal, or a request, at once. Both wait.
  const sigset_t ending = block_ending_signals();
  std::string lines;
  for (const smdp::Service::Ticket& ticket : tickets)
    lines += request.json ? json::line(smdp::json_of(ticket)) : ticket.activation_code + '\n';
  print_result(lines);
  tell_user(fmt::format("the SM-DP+ is at {}; Ctrl-C ends it", tickets.front().address));
  service.start();
  int signal = 0;
  ::sigwait(&ending, &signal);
  return EXIT_SUCCESS;
}

}  // namespace softcard
