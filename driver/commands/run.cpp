#include "driver/commands/run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/wait.h>

#include <algorithm>

#include "driver/commands/arguments.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/diagnosis.hpp"
#include "driver/pcsc/installation.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/child.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/pcsc_service.hpp"
#include "driver/system/signals.hpp"

namespace softcard {

void set_variables(RackServer& server, const std::string& control_socket,
                   const std::vector<unsigned>& slots, const SlotNames& names) {
  std::vector<std::string> readers;
  for (const unsigned slot : slots) readers.push_back(names[slot]);
  ::setenv(reader_variable, server.rack().reader().device_name().c_str(), 1);
  ::setenv(control_variable, control_socket.c_str(), 1);
  ::setenv("SOFTCARD_SLOTS", fmt::format("{}", fmt::join(slots, " ")).c_str(), 1);
  ::setenv("SOFTCARD_READER_NAMES", fmt::format("{}", fmt::join(readers, "\n")).c_str(), 1);
  if (!server.page_address().empty()) ::setenv("SOFTCARD_WEB", server.page_address().c_str(), 1);
}

namespace {

int run_in(const ReaderConfig& reader, const RunRequest& request, PcscdIs pcscd) {
  std::vector<OpenedCard> cards =
      obtain_cards(request.cards, {.settings = parse_settings(request.settings),
                                   .ephemeral = request.ephemeral,
                                   .vpcd_answer_limit = reader.timeout});
  const RunFolder folder;
  auto [sockets, slots] = ClaimedSlots(reader, cards.size(), std::nullopt);

  RackServer server(reader, request.server, pcscd);
  server.check_faults(cards, slots);
  set_variables(server, folder.path() / "control", slots, SlotNames::of(reader));
  prepare_offers(server.rack(), request.offer);
  server.listen_at(folder.path() / "control");
  for (std::size_t i = 0; i < cards.size(); ++i)
    server.insert(std::move(cards[i]), std::move(sockets[i]), Bridge::AfterHangUp::await_next_card);
  server.start_page();
  server.rack().smdp().start();
  return run_child(request.command);
}

int run_in_system_reader(const RunRequest& request) {
  const ReaderConfig reader = configured_reader();
  if (const std::optional<std::string> fault = reader_fault())
    throw Error("the system's reader cannot be used: " + *fault);
  if (request.slots > reader.slots)
    throw UsageError(fmt::format(
        "the system's reader has {} slots, and its configuration decides that", reader.slots));
  if (request.pinpad && !reader.pinpad)
    throw UsageError("the system's reader has no PIN pad; " +
                     next_step(platform::service.step_to_add_pinpad));
  if (request.timeout && std::chrono::seconds(*request.timeout) != reader.timeout)
    throw UsageError("the system's reader has another timeout; " +
                     next_step(platform::service.step_to_set_timeout));
  if (request.reader_name && *request.reader_name != SlotNames::of(reader).friendly_name())
    throw UsageError(
        "the system's reader has another name; change the FRIENDLYNAME in its configuration");
  return run_in(reader, request, PcscdIs::required);
}

bool can_have_private_pcscd() try {
  return platform::service.program != nullptr && !pcscd_program().empty();
} catch (const Error&) {
  return false;
}

/// A card in a modem is in no reader, and the page uses one only if it is there.
bool can_do_without_reader(const RunRequest& request) {
  if (request.server.modem) return request.cards.size() == 1;
  return !request.needs_reader && !reader_is_shown();
}

/// The cards have their slots in a folder that no pcscd knows.
int run_without_reader(const RunRequest& request) {
  const RunFolder folder;
  const auto count = static_cast<unsigned>(request.cards.size());
  // The slots need a folder of their own, since the lock on this one is taken.
  const ReaderConfig reader{.folder = folder.path() / "slots",
                            .slots = std::min(count, ReaderConfig::max_slots)};
  std::filesystem::create_directory(reader.folder);
  return run_in(reader, request, PcscdIs::optional);
}

}  // namespace

int run_where_asked(const RunRequest& request) {
  if (request.server.modem && request.cards.empty())
    throw UsageError("there is no --card for --modem");
  if (request.system) return run_in_system_reader(request);
  if (!can_have_private_pcscd() && can_do_without_reader(request))
    return run_without_reader(request);
#ifndef __APPLE__
  // The tests have a program for Linux whose service is a Mac's.
  if (platform::service.program != nullptr) return run_in_private_reader(request);
#endif
  return run_in_system_reader(request);
}

int execute(const RunRequest& request) {
  if (request.command.empty()) {
    throw UsageError(
        "put the command after --, as in: softcard run --card gsm-sim -- opensc-tool -l");
  }
  if (request.cards.empty() && !request.server.instruments.faults.empty())
    tell_user("there is no --card for --fault; a `softcard insert` takes its own --fault");
  const int status = run_where_asked(request);
  if (!WIFSIGNALED(status)) return WEXITSTATUS(status);
  if (WTERMSIG(status) == SIGINT) {
    // A shell ends a loop for Ctrl-C only if the program itself died of it.
    const sigset_t interrupt = signal_set({SIGINT});
    ::pthread_sigmask(SIG_UNBLOCK, &interrupt, nullptr);
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
  constexpr int first_code_for_signals = 128;  // A shell counts so.
  return first_code_for_signals + WTERMSIG(status);
}

}  // namespace softcard
