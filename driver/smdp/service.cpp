#include "driver/smdp/service.hpp"

#include <fmt/format.h>

#include <condition_variable>
#include <mutex>

#include "driver/smdp/json_binding.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"

namespace softcard::smdp {
namespace {

std::vector<std::string> addresses_of(const http::Listener& listener) {
  constexpr std::uint16_t https_port = 443;
  std::vector<std::string> addresses{listener.host(), fmt::format("localhost:{}", listener.port)};
  if (listener.port == https_port) addresses.insert(addresses.end(), {"127.0.0.1", "localhost"});
  return addresses;
}

}  // namespace

struct Service::State {
  void open() {
    socket = http::Listener::on_loopback(port, fmt::format("cannot listen on port {}", port));
    smdp.emplace(
        euicc::server::Smdp::Options{.addresses = addresses_of(socket),
                                     .listener = [this](const Event& event) { note(event); }});
  }

  void note(const Event& event) {
    if (listener) listener(event);
    const auto found = histories.find(event.offer.value_or(0));
    if (found == histories.end()) return;
    History& history = found->second;
    if (history.events.size() == most_events) {
      history.events.erase(history.events.begin());
      ++history.forgotten;
    }
    history.events.push_back(event);
    changed.notify_all();
  }

  const History& history_of(OfferId id) const {
    const auto found = histories.find(id);
    if (found == histories.end())
      throw Error(fmt::format("there is no offer {}; it may have been withdrawn", id));
    return found->second;
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::uint16_t port = 0;
  std::function<void(const Event&)> listener;
  std::map<OfferId, History> histories;
  http::Listener socket;
  std::optional<euicc::server::Smdp> smdp;
  std::optional<http::Server> server;  // It must end first.
};

Service::Service() : state_(std::make_unique<State>()) {}

Service::~Service() = default;

void Service::use_port(std::uint16_t port) {
  const std::lock_guard lock(state_->mutex);
  state_->port = port;
}

void Service::listen(std::function<void(const Event&)> listener) {
  const std::lock_guard lock(state_->mutex);
  state_->listener = std::move(listener);
}

Service::Ticket Service::add(Offer offer, const Warn& warn) {
  const std::lock_guard lock(state_->mutex);
  if (!state_->smdp) state_->open();
  const std::string address = state_->socket.host();
  offer.metadata.notification_targets = {{euicc::event::after_install, address}};
  Ticket ticket{.address = address,
                .activation_code = activation_code(address, offer),
                .iccid = euicc::iccid_text(offer.metadata.iccid),
                .name = offer.metadata.name};
  const bool is_twin = state_->smdp->offers(offer.metadata.iccid);
  ticket.id = state_->smdp->add(std::move(offer));
  state_->histories[ticket.id] = {};
  if (is_twin)
    warn(fmt::format("two offered profiles have the ICCID {}, and a card takes only one of them",
                     ticket.iccid));
  return ticket;
}

void Service::withdraw(OfferId id) {
  const std::lock_guard lock(state_->mutex);
  state_->histories.erase(id);
  if (state_->smdp) state_->smdp->withdraw(id);
}

void Service::start() {
  State& state = *state_;
  const std::lock_guard lock(state.mutex);
  if (!state.smdp || state.server) return;
  const auto handler = [&state](const http::Request& request) {
    const std::lock_guard turn(state.mutex);
    return answer(state.smdp.value(), request);
  };
  const euicc::Signer& identity = euicc::test_ci::dp_tls();
  state.server.emplace(state.socket,
                       http::Server::Options{.tls = {{identity.certificate, identity.key}},
                                             .max_body = max_request_size,
                                             .too_large = "The limit for a request is 64 KiB.\n",
                                             .headers = {{"X-Admin-Protocol", "gsma/rsp/v2.2.0"}},
                                             .handler = handler});
}

Service::History Service::history(OfferId id, std::size_t count,
                                  std::chrono::milliseconds patience) {
  std::unique_lock lock(state_->mutex);
  state_->changed.wait_for(lock, patience,
                           [&] { return state_->history_of(id).events.size() >= count; });
  return state_->history_of(id);
}

}  // namespace softcard::smdp
