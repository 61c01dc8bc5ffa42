#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "profiles/euicc/server/offer.hpp"
#include "profiles/kit/text/notes.hpp"

namespace softcard::smdp {

using euicc::server::Event;
using euicc::server::Offer;
using euicc::server::OfferId;

/// An SM-DP+ with ES9+ over HTTPS, on loopback. It has no socket before its first offer, and no
/// thread before start(). Any thread may use it. Failures are thrown as Error.
class Service {
 public:
  /// It keeps this many for each offer, and forgets the oldest.
  static constexpr std::size_t most_events = 1000;

  struct Ticket {
    OfferId id = 0;
    std::string address;
    std::string activation_code;
    std::string iccid;
    std::string name;
  };

  struct History {
    std::vector<Event> events;
    std::size_t forgotten = 0;
  };

  Service();
  Service(const Service&) = delete;
  ~Service();

  /// These are for before the first offer. The listener hears of an event before the LPA does.
  void use_port(std::uint16_t port);
  void listen(std::function<void(const Event&)> listener);

  /// The profile will ask its card to notify this server of all that happens to it.
  Ticket add(Offer offer, const Warn& warn);
  void withdraw(OfferId id);

  /// Answers requests from now on. It does nothing if there is no offer yet, or if it has begun.
  void start();

  /// First waits for at most `patience` until the offer has had `count` events.
  History history(OfferId id, std::size_t count, std::chrono::milliseconds patience);

 private:
  struct State;

  const std::unique_ptr<State> state_;
};

}  // namespace softcard::smdp
