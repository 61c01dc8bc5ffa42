#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "card-core/image/image.hpp"
#include "card-core/text/values.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/commands/run.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/pcsc/installation.hpp"
#include "driver/pcsc/private/keeper.hpp"
#include "driver/rack/card_source.hpp"

namespace softcard {
namespace {

ReaderConfig reader_for(const RunRequest& request) {
  const auto count = static_cast<unsigned>(request.cards.size());
  ReaderConfig reader{.pinpad = request.pinpad};
  if (request.timeout) reader.timeout = std::chrono::seconds(*request.timeout);
  const unsigned enough_slots = std::clamp(count, reader.slots, ReaderConfig::max_slots);
  reader.slots = request.slots.value_or(enough_slots);
  if (count > reader.slots) {
    throw UsageError(fmt::format("{} cards do not fit into {} slots", count, reader.slots));
  }
  return reader;
}

std::string name_for(const RunRequest& request) {
  constexpr std::size_t longest = 120;
  constexpr std::string_view added_by_pcscd = " 00 00";
  std::string name = request.reader_name.value_or("softcard");
  if (name.ends_with(added_by_pcscd)) name.erase(name.size() - added_by_pcscd.size());
  const auto is_unfit = [](unsigned char letter) { return letter < ' ' || letter == '"'; };
  if (name.empty() || name.size() > longest || std::ranges::any_of(name, is_unfit))
    throw UsageError(
        "--reader-name takes 1 to 120 bytes, without control characters or double quotes");
  return name;
}

/// Gives no function if no image is written to.
std::function<void()> tidying_for(const RunRequest& request) {
  if (request.ephemeral || std::ranges::all_of(request.cards, names_template)) return {};
  return [&request] { std::ranges::for_each(request.cards, tidy_image); };
}

void check_has_started(const PrivatePcscd& pcscd) try {
  if (reader_names().empty()) throw Error("it has no reader");
} catch (const Error& failure) {
  throw Error(
      fmt::format("the private pcscd did not start: {}\n{}", failure.what(), trimmed(pcscd.log())));
}

}  // namespace

int run_in_private_reader(const RunRequest& request) {
  const PrivatePcscd pcscd({pcscd_program(), handler_library(), shim_library()},
                           reader_for(request), name_for(request),
                           PrivatePcscd::Attachment::usb_if_possible);
  ::setenv("PCSCLITE_CSOCK_NAME", pcscd.client_socket().c_str(), 1);
  const std::string control_socket = pcscd.folder().path() / "control";
  std::vector<unsigned> slots(request.cards.size());
  std::iota(slots.begin(), slots.end(), 0);
  std::optional<Keeper> keeper;  // It must outlast the cards, and start before their threads.
  RackServer server(pcscd.reader(), request.server, PcscdIs::required);
  set_variables(server, control_socket, slots,
                SlotNames(pcscd.reader(), reader_entries(pcscd.reader()), {}));
  prepare_offers(server.rack(), request.offer);
  keeper.emplace(pcscd, request.command, tidying_for(request));

  std::vector<OpenedCard> cards =
      obtain_cards(request.cards,
                   {.settings = parse_settings(request.settings), .ephemeral = request.ephemeral});
  server.check_faults(cards, slots);
  server.listen_at(control_socket);
  try {
    for (const unsigned slot : slots)
      server.insert(std::move(cards[slot]), claim_slot(pcscd.reader(), slot),
                    Bridge::AfterHangUp::await_next_card);
  } catch (const Error&) {
    check_has_started(pcscd);
    throw;
  }
  // A card that clients see in the reader has shown that already.
  const std::size_t cards_in_the_modem = request.server.modem ? 1 : 0;
  if (slots.size() <= cards_in_the_modem) check_has_started(pcscd);
  server.start_page();
  server.rack().smdp().start();
  return keeper->run_command();
}

}  // namespace softcard
