// The commands that keep cards in a reader until Ctrl-C.

#include <atomic>

#include "driver/commands/commands.hpp"
#include "driver/commands/station.hpp"
#include "driver/pcsc/diagnosis.hpp"
#include "driver/pcsc/installation.hpp"
#include "driver/rack/bridge.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/messages.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

using Cards = std::vector<std::shared_ptr<Card>>;

/// Comes with a signal, or when the last card has left.
class Ending {
 public:
  explicit Ending(std::size_t cards) : cards_(cards) {
    struct sigaction hang_up {};
    ::sigaction(SIGHUP, nullptr, &hang_up);
    if (hang_up.sa_handler != SIG_IGN) sigaddset(&signals_, SIGHUP);  // Not under nohup.
    ::pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
  }

  void card_left(const std::string& message) {
    tell_user(message);
    if (--cards_ == 0) ::kill(::getpid(), SIGTERM);
  }

  void await() const {
    tell_user(cards_ == 1 ? "Ctrl-C takes it out" : "Ctrl-C takes them out");
    int signal = 0;
    ::sigwait(&signals_, &signal);
  }

 private:
  std::atomic<std::size_t> cards_;
  sigset_t signals_ = signal_set({SIGINT, SIGTERM});
};

void insert_into_slots(const InsertRequest& request, Cards cards) {
  const ReaderConfig reader = configured_reader();
  warn_of_reader_faults();
  Ending ending(cards.size());
  // All slots first, so that either every card goes in or none does.
  std::vector<SlotSocket> sockets;
  for (unsigned i = 0; i < cards.size(); ++i) {
    sockets.push_back(
        claim_slot(reader, request.slot ? std::optional(*request.slot + i) : std::nullopt));
  }
  Station station(reader, request.station);
  for (std::size_t i = 0; i < cards.size(); ++i) {
    const std::string& name = request.cards[i];
    const auto on_gone = [&](const std::string& /*reason*/) { ending.card_left(name + " is out"); };
    announce(*station.rack().insert({name, std::move(cards[i]), on_gone}, std::move(sockets[i])));
  }
  station.open();
  ending.await();
}

void insert_into_vpcd(const InsertRequest& request, SocketAddress address, Cards cards) {
  if (address.port + cards.size() - 1 > 0xFFFF)
    throw UsageError("each card takes a port, and they end at 65535");
  Ending ending(cards.size());
  Station station({}, request.station);
  std::vector<vpcd::Meeting> readers;
  for (; readers.size() < cards.size(); ++address.port) {
    readers.emplace_back(
        address, request.reversed ? vpcd::Meeting::Role::listen : vpcd::Meeting::Role::connect);
    tell_user(readers.back().text() + " for a vpcd reader");
  }
  for (unsigned i = 0; i < cards.size(); ++i) {
    const std::string& name = request.cards[i];
    const auto on_gone = [&](const std::string& reason) { ending.card_left(name + ": " + reason); };
    station.rack().insert({name, std::move(cards[i]), on_gone}, std::move(readers[i]), i);
  }
  ending.await();
}

}  // namespace

int execute(const InsertRequest& request) {
  const auto vpcd = request.vpcd ? std::optional(vpcd::parse_address(*request.vpcd)) : std::nullopt;
  Cards cards;
  for (const std::string& card : request.cards)
    cards.push_back(obtain_card(card, request.ephemeral));
  if (vpcd) {
    insert_into_vpcd(request, *vpcd, std::move(cards));
  } else {
    insert_into_slots(request, std::move(cards));
  }
  return EXIT_SUCCESS;
}

int execute(const BridgeRequest& request) {
  vpcd::Meeting meeting(
      vpcd::parse_address(request.connect.value_or(request.listen)),
      request.connect ? vpcd::Meeting::Role::connect : vpcd::Meeting::Role::listen);
  check_slot_number(configured_reader(), request.slot.value_or(0));
  check_may_insert(configured_reader());
  warn_of_reader_faults();
  const Ending ending(1);
  tell_user(meeting.text() + " for a vpcd card");
  Station station(configured_reader(), {});
  const Bridge bridge(station.rack(), std::move(meeting), request.slot);
  ending.await();
  return EXIT_SUCCESS;
}

}  // namespace softcard
