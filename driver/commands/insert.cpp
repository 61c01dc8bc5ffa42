// The commands that keep cards in a reader until Ctrl-C.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/stat.h>

#include <atomic>
#include <numeric>

#include "driver/commands/arguments.hpp"
#include "driver/commands/bridge.hpp"
#include "driver/commands/commands.hpp"
#include "driver/commands/rack_server.hpp"
#include "driver/control/protocol.hpp"
#include "driver/links/vpcd/reader_link.hpp"
#include "driver/pcsc/cable.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/diagnosis.hpp"
#include "driver/pcsc/slot_watch.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/async_io.hpp"
#include "driver/system/daemon.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/signals.hpp"
#include "driver/system/stream.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

/// The command ends with a signal, or when the last card has left.
class Shutdown {
 public:
  explicit Shutdown(std::size_t cards) : cards_(cards) {}

  void card_left(const std::string& message) {
    tell_user(message);
    if (--cards_ == 0) request();
  }

  static void request() { ::kill(::getpid(), SIGTERM); }

  void await() const {
    tell_user(cards_ == 1 ? "Ctrl-C takes it out" : "Ctrl-C takes them out");
    int signal = 0;
    ::sigwait(&signals_, &signal);
  }

 private:
  std::atomic<std::size_t> cards_;
  const sigset_t signals_ = block_ending_signals();
};

/// A `run` ends its own descendants, but its reader may be used from outside too. It waits for
/// this call to end, so the call must outlast the cards.
class EndOfRunWatch {
 public:
  EndOfRunWatch() {
    const char* path = std::getenv(control_variable);
    if (path == nullptr) return;
    std::error_code ignored;
    Descriptor socket = connect_to({path}, ignored, SocketMode::non_blocking);
    if (!socket) return;
    call_.emplace(std::move(socket), Json{{"verb", "wait"}});
    io_.when(readable(call_->socket()), Deadline::max(),
             [](bool /*has_happened*/) { Shutdown::request(); });
  }

 private:
  std::optional<control::Call> call_;
  AsyncIo io_;
};

/// Whoever reads that stream would wait for a detached card to close it.
bool is_own_output(const std::string& path) {
  struct stat named {};
  const bool is_stream = ::stat(path.c_str(), &named) == 0 && !S_ISREG(named.st_mode);
  if (!is_stream || path == "/dev/null") return path == "-";
  return std::ranges::any_of(std::array{STDOUT_FILENO, STDERR_FILENO}, [&](int stream) {
    struct stat own {};
    return ::fstat(stream, &own) == 0 && own.st_dev == named.st_dev && own.st_ino == named.st_ino;
  });
}

void require_pcscd(const ReaderConfig& reader, unsigned slot) {
  const CableHold cable(reader);
  if (cable.is_unplugged()) return;
  const SlotWatch watch(reader, slot);
  watch.require_answer();
  if (!watch.sees())
    throw Error(
        "no PC/SC client could see the card, so it was not inserted; see `softcard doctor`");
}

void insert_into_slots(const InsertRequest& request, const ReaderConfig& reader,
                       std::vector<OpenedCard> cards, Daemon* daemon) {
  const bool needs_pcscd = !request.server.modem || cards.size() > 1;
  const bool is_detached = daemon != nullptr;
  if (needs_pcscd) warn_of_reader_faults();
  Shutdown shutdown(cards.size());
  auto [sockets, slots] = ClaimedSlots(reader, cards.size(), request.slot);
  if (needs_pcscd && is_detached) require_pcscd(reader, slots[0]);
  std::optional<EndOfRunWatch> end_of_run;
  if (is_detached) end_of_run.emplace();
  RackServer server(reader, request.server, is_detached ? PcscdIs::required : PcscdIs::optional);
  server.check_faults(cards, slots);
  for (std::size_t i = 0; i < cards.size(); ++i) {
    const std::string& name = request.cards[i];
    cards[i].on_gone = [&](const std::string& /*reason*/) { shutdown.card_left(name + " is out"); };
    const Rack::BayPointer bay =
        server.insert(std::move(cards[i]), std::move(sockets[i]), Bridge::AfterHangUp::end);
    tell_where(*bay);
  }
  server.start_page();
  if (is_detached) {
    print_result(fmt::format("{}\n", fmt::join(slots, "\n")));
    daemon->ready();
  }
  shutdown.await();
}

void insert_into_vpcd(const InsertRequest& request, SocketAddress address,
                      std::vector<OpenedCard> cards) {
  if (address.port + cards.size() - 1 > UINT16_MAX)
    throw UsageError("each card takes a port, and they end at 65535");
  Shutdown shutdown(cards.size());
  RackServer server({}, request.server);
  std::vector<unsigned> positions(cards.size());
  std::iota(positions.begin(), positions.end(), 0);
  server.check_faults(cards, positions);
  using Role = vpcd::Endpoint::Role;
  std::vector<vpcd::Endpoint> endpoints;
  while (endpoints.size() < cards.size()) {
    endpoints.emplace_back(address, request.reversed ? Role::listen : Role::connect);
    tell_user(endpoints.back().text() + " for a vpcd reader");
    ++address.port;
  }
  for (const unsigned i : positions) {
    const std::string& name = request.cards[i];
    OpenedCard card = std::move(cards[i]);
    card.on_gone = [&](const std::string& reason) { shutdown.card_left(name + ": " + reason); };
    auto link = std::make_unique<vpcd::ReaderLink>(std::move(endpoints[i]), name, i);
    server.rack().insert(std::move(card), std::move(link));
  }
  shutdown.await();
}

}  // namespace

int execute(const InsertRequest& request) {
  CardOptions options{.settings = parse_settings(request.settings), .ephemeral = request.ephemeral};
  if (request.vpcd) {
    const SocketAddress address = vpcd::parse_address(*request.vpcd);
    insert_into_vpcd(request, address, obtain_cards(request.cards, options));
    return EXIT_SUCCESS;
  }
  if (request.detach && is_own_output(request.server.instruments.trace.value_or("")))
    throw UsageError(
        "a detached card has no standard output or error; give --trace a file, or use "
        "`softcard trace --follow`");
  if (request.server.modem) provide_slots_without_reader();
  const ReaderConfig reader = configured_reader();
  options.vpcd_answer_limit = reader.timeout;
  std::optional<Daemon> daemon;
  if (request.detach) daemon.emplace(request.command_line);
  insert_into_slots(request, reader, obtain_cards(request.cards, options),
                    daemon ? &*daemon : nullptr);
  if (request.server.modem) remove_slots_without_reader();
  return EXIT_SUCCESS;
}

int execute(const BridgeRequest& request) {
  using Role = vpcd::Endpoint::Role;
  const SocketAddress address = vpcd::parse_address(request.connect.value_or(request.listen));
  const auto endpoint =
      std::make_shared<vpcd::Endpoint>(address, request.connect ? Role::connect : Role::listen);
  check_slot_number(configured_reader(), request.slot.value_or(0));
  check_may_insert(configured_reader());
  warn_of_reader_faults();
  const Shutdown shutdown(1);
  tell_user(endpoint->text() + " for a vpcd card");
  RackServer server(configured_reader(), {});
  const Bridge bridge(server.rack(), endpoint, request.slot);
  shutdown.await();
  return EXIT_SUCCESS;
}

}  // namespace softcard
