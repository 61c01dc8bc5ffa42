#include "driver/commands/run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/wait.h>

#include "driver/commands/arguments.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/diagnosis.hpp"
#include "driver/pcsc/installation.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/child.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/platform.hpp"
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

int run_in(const ReaderConfig& reader, const RunRequest& request) {
  std::vector<OpenedCard> cards =
      obtain_cards(request.cards, {.settings = parse_settings(request.settings),
                                   .ephemeral = request.ephemeral,
                                   .vpcd_answer_limit = reader.timeout});
  const RunFolder folder;
  auto [sockets, slots] = ClaimedSlots(reader, cards.size(), std::nullopt);

  RackServer server(reader, request.server, PcscdIs::required);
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
    throw UsageError(
        "the system's reader has no PIN pad; add :pinpad=on to the DEVICENAME in its "
        "configuration");
  if (request.timeout && std::chrono::seconds(*request.timeout) != reader.timeout)
    throw UsageError(
        "the system's reader has another timeout; set :timeout= in the DEVICENAME in its "
        "configuration");
  if (request.reader_name && *request.reader_name != SlotNames::of(reader).friendly_name())
    throw UsageError(
        "the system's reader has another name; change the FRIENDLYNAME in its configuration");
  return run_in(reader, request);
}

bool can_have_private_pcscd() try {
  return platform::service.program != nullptr && !pcscd_program().empty();
} catch (const Error&) {
  return false;
}

/// The card has a slot in a folder that no pcscd knows.
int run_with_modem_alone(const RunRequest& request) {
  const RunFolder folder;
  // The slots need a folder of their own, since the lock on this one is taken.
  std::filesystem::create_directory(folder.path() / "slots");
  return run_in({.folder = folder.path() / "slots", .slots = 1}, request);
}

}  // namespace

int run_where_asked(const RunRequest& request) {
  if (request.server.modem && request.cards.empty())
    throw UsageError("there is no --card for --modem");
  const bool has_only_a_modem = request.server.modem && request.cards.size() == 1;
  if (has_only_a_modem && !request.system && !can_have_private_pcscd())
    return run_with_modem_alone(request);
#ifdef __APPLE__
  return run_in_system_reader(request);
#else
  return request.system ? run_in_system_reader(request) : run_in_private_reader(request);
#endif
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
