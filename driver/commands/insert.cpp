// The commands that keep cards in a reader until Ctrl-C.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/stat.h>

#include <atomic>
#include <numeric>

#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/commands/station.hpp"
#include "driver/control/protocol.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/diagnosis.hpp"
#include "driver/pcsc/slot_watch.hpp"
#include "driver/rack/bridge.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/daemon.hpp"
#include "driver/system/messages.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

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
    if (--cards_ == 0) come();
  }

  static void come() { ::kill(::getpid(), SIGTERM); }

  void await() const {
    tell_user(cards_ == 1 ? "Ctrl-C takes it out" : "Ctrl-C takes them out");
    int signal = 0;
    ::sigwait(&signals_, &signal);
  }

 private:
  std::atomic<std::size_t> cards_;
  sigset_t signals_ = signal_set({SIGINT, SIGTERM});
};

/// A `run` ends its own descendants, but its reader may be used from outside too. It waits for
/// this call to end, so the call must outlast the cards.
std::unique_ptr<Background> watch_for_end_of_run() {
  const char* path = std::getenv(control_variable);
  std::error_code ignored;
  Descriptor socket = path != nullptr ? connect_to({path}, ignored) : Descriptor();
  if (!socket) return nullptr;
  const auto call =
      std::make_shared<control::Call>(std::move(socket), control::Json{{"verb", "wait"}});
  return std::make_unique<Background>([call](const Interruption& stop) {
    if (stop.lets_happen(readable(call->socket()))) Ending::come();
    poll_until(stop.readable(), Deadline::max());
  });
}

/// Whoever reads that stream would wait for a detached card to close it.
bool is_own_output(const std::string& path) {
  struct stat named {};
  if (::stat(path.c_str(), &named) != 0 || S_ISREG(named.st_mode) || path == "/dev/null")
    return path == "-";
  return std::ranges::any_of(std::array{STDOUT_FILENO, STDERR_FILENO}, [&](int stream) {
    struct stat own {};
    return ::fstat(stream, &own) == 0 && own.st_dev == named.st_dev && own.st_ino == named.st_ino;
  });
}

void insert_into_slots(const InsertRequest& request, const ReaderConfig& reader,
                       std::vector<Arrival> cards, Daemon* daemon) {
  const bool needs_pcscd = !request.station.modem || cards.size() > 1;
  if (needs_pcscd) warn_of_reader_faults();
  Ending ending(cards.size());
  auto [sockets, slots] = ClaimedSlots(reader, cards.size(), request.slot);
  if (needs_pcscd && daemon != nullptr && !SlotWatch(reader, slots[0]).sees())
    throw Error(
        "no PC/SC client could see the card, so it was not inserted; see `softcard doctor`");
  const std::unique_ptr<Background> watcher = daemon != nullptr ? watch_for_end_of_run() : nullptr;
  Station station(reader, request.station,
                  daemon != nullptr ? Unseen::is_failure : Unseen::is_fine);
  station.rack().check_faults(cards, slots);
  for (std::size_t i = 0; i < cards.size(); ++i) {
    const std::string& name = request.cards[i];
    cards[i].on_gone = [&](const std::string& /*reason*/) { ending.card_left(name + " is out"); };
    tell_where(*station.insert(std::move(cards[i]), std::move(sockets[i]), Bridge::Then::end));
  }
  station.open();
  if (daemon == nullptr) return ending.await();

  print_result(fmt::format("{}\n", fmt::join(slots, "\n")));
  daemon->ready();
  ending.await();
}

void insert_into_vpcd(const InsertRequest& request, SocketAddress address,
                      std::vector<Arrival> cards) {
  if (address.port + cards.size() - 1 > 0xFFFF)
    throw UsageError("each card takes a port, and they end at 65535");
  Ending ending(cards.size());
  Station station({}, request.station);
  std::vector<unsigned> positions(cards.size());
  std::iota(positions.begin(), positions.end(), 0);
  station.rack().check_faults(cards, positions);
  std::vector<vpcd::Meeting> readers;
  for (; readers.size() < cards.size(); ++address.port) {
    readers.emplace_back(
        address, request.reversed ? vpcd::Meeting::Role::listen : vpcd::Meeting::Role::connect);
    tell_user(readers.back().text() + " for a vpcd reader");
  }
  for (const unsigned i : positions) {
    const std::string& name = request.cards[i];
    cards[i].on_gone = [&](const std::string& reason) { ending.card_left(name + ": " + reason); };
    station.rack().insert(std::move(cards[i]), std::move(readers[i]), i);
  }
  ending.await();
}

}  // namespace

int execute(const InsertRequest& request) {
  CardOptions options{parse_settings(request.settings), request.ephemeral};
  if (request.vpcd) {
    const SocketAddress address = vpcd::parse_address(*request.vpcd);
    insert_into_vpcd(request, address, obtain_cards(request.cards, options));
    return EXIT_SUCCESS;
  }
  if (request.detach && is_own_output(request.station.instruments.trace.value_or("")))
    throw UsageError(
        "a detached card has no standard output or error; give --trace a file, or use `softcard "
        "trace "
        "--follow`");
  if (request.station.modem) provide_slots_without_reader();
  const ReaderConfig reader = configured_reader();
  options.vpcd_answer_limit = reader.timeout;
  std::optional<Daemon> daemon;
  if (request.detach) daemon.emplace(request.command_line);
  insert_into_slots(request, reader, obtain_cards(request.cards, options),
                    daemon ? &*daemon : nullptr);
  if (request.station.modem) remove_slots_without_reader();
  return EXIT_SUCCESS;
}

int execute(const BridgeRequest& request) {
  const auto meeting = std::make_shared<vpcd::Meeting>(
      vpcd::parse_address(request.connect.value_or(request.listen)),
      request.connect ? vpcd::Meeting::Role::connect : vpcd::Meeting::Role::listen);
  check_slot_number(configured_reader(), request.slot.value_or(0));
  check_may_insert(configured_reader());
  warn_of_reader_faults();
  const Ending ending(1);
  tell_user(meeting->text() + " for a vpcd card");
  Station station(configured_reader(), {});
  const Bridge bridge(station.rack(), meeting, request.slot);
  ending.await();
  return EXIT_SUCCESS;
}

}  // namespace softcard
