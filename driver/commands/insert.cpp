// The commands that keep cards in a reader until Ctrl-C.
#include <fmt/core.h>

#include <atomic>
#include <list>

#include "driver/commands/commands.hpp"
#include "driver/links/vpcd/card_side.hpp"
#include "driver/links/vpcd/remote_card.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/pcsc/diagnosis.hpp"
#include "driver/pcsc/installation.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/rack/rack.hpp"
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

void announce(const std::string& name, unsigned slot) {
  tell_user(fmt::format("{} is in slot {}, the reader '{}'", name, slot, reader_name(slot)));
}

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
  Rack rack(reader, request.instruments);
  for (std::size_t i = 0; i < cards.size(); ++i) {
    const std::string& name = request.cards[i];
    const unsigned slot = sockets[i].slot();
    rack.insert(std::move(sockets[i]), name, std::move(cards[i]),
                [&ending, name] { ending.card_left(name + " is out"); });
    announce(name, slot);
  }
  rack.start();
  ending.await();
}

void insert_into_vpcd(const InsertRequest& request, SocketAddress address, Cards cards) {
  const Instruments instruments(request.instruments);
  for (unsigned i = 0; i < cards.size(); ++i) cards[i] = instruments.attach(cards[i], i);
  if (address.port + cards.size() - 1 > 0xFFFF)
    throw UsageError("each card takes a port, and they end at 65535");
  Ending ending(cards.size());
  std::vector<vpcd::Meeting> meetings;
  for (; meetings.size() < cards.size(); ++address.port) {
    meetings.emplace_back(
        address, request.reversed ? vpcd::Meeting::Role::listen : vpcd::Meeting::Role::connect);
    tell_user(meetings.back().text() + " for a vpcd reader");
  }
  std::list<Background> servers;
  for (std::size_t i = 0; i < cards.size(); ++i) {
    servers.emplace_back([&, i](const Interruption& stop) {
      try {
        vpcd::serve(meetings[i], request.cards[i], *cards[i], stop);
      } catch (const std::exception& failure) {
        ending.card_left(request.cards[i] + ": " + failure.what());
      }
    });
  }
  ending.await();
  instruments.end_delays();
}

void bridge_one(Descriptor peer, const BridgeRequest& request, const Interruption& stop) {
  const auto card = std::make_shared<vpcd::RemoteCard>(std::move(peer));
  const Interruption out;
  const InsertedCard inserted(claim_slot(configured_reader(), request.slot), "a vpcd card", card,
                              [&] { out.raise(); });
  announce("a vpcd card", inserted.slot());
  std::array watched{stop.readable(), out.readable(), card->hung_up()};
  poll_until(watched, Deadline::max());
  tell_user("the vpcd card is out");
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
  const Background bridge([&](const Interruption& stop) {
    while (Descriptor peer = meeting.next_peer(stop)) {
      try {
        bridge_one(std::move(peer), request, stop);
      } catch (const std::exception& failure) {
        tell_user(failure.what());
      }
    }
  });
  ending.await();
  return EXIT_SUCCESS;
}

}  // namespace softcard
