#include <fmt/core.h>

#include "driver/card_source.hpp"
#include "driver/commands/commands.hpp"
#include "driver/installation.hpp"
#include "driver/messages.hpp"
#include "driver/pcsc_client.hpp"
#include "driver/signals.hpp"
#include "driver/slots/slot_server.hpp"
#include "profiles/family.hpp"

namespace softcard {
namespace {

sigset_t ending_signals() {
  sigset_t signals = signal_set({SIGINT, SIGTERM});
  struct sigaction hang_up {};
  ::sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);  // Not under nohup.
  return signals;
}

}  // namespace

int execute(const InsertRequest& request) {
  const ReaderConfig reader = configured_reader();
  std::vector<std::unique_ptr<Card>> cards;
  for (const std::string& card : request.cards)
    cards.push_back(play(load_card(card, request.ephemeral)));

  const sigset_t ending = ending_signals();
  ::pthread_sigmask(SIG_BLOCK, &ending, nullptr);
  // All slots first, so that either every card goes in or none does.
  std::vector<SlotSocket> sockets;
  for (unsigned i = 0; i < cards.size(); ++i) {
    sockets.push_back(
        claim_slot(reader, request.slot ? std::optional(*request.slot + i) : std::nullopt));
  }
  std::vector<SlotServer> servers;
  for (std::size_t i = 0; i < cards.size(); ++i) {
    const unsigned slot = servers.emplace_back(std::move(sockets[i]), std::move(cards[i])).slot();
    tell_user(fmt::format("{} is in slot {}, the reader '{}'", request.cards[i], slot,
                          reader_name(slot)));
  }
  tell_user(cards.size() == 1 ? "Ctrl-C takes it out" : "Ctrl-C takes them out");
  int signal = 0;
  ::sigwait(&ending, &signal);
  return EXIT_SUCCESS;
}

}  // namespace softcard
