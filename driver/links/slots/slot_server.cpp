#include "driver/links/slots/slot_server.hpp"

#include <boost/asio/basic_socket_acceptor.hpp>
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/write.hpp>

#include <mutex>
#include <thread>

#include "card-core/card_pulled.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/signals.hpp"
#include "ifd-handler/wire/platform.hpp"
#include "ifd-handler/wire/wire.hpp"

namespace softcard {
namespace {

namespace asio = boost::asio;
using Stream = asio::generic::stream_protocol;

std::optional<Bytes> answer(Card& card, const wire::Message& request) {
  switch (request.kind) {
    case wire::Kind::command: return card.transmit(request.payload);
    case wire::Kind::power_on:
    case wire::Kind::reset: return card.reset();
    case wire::Kind::power_off: card.power_off(); return Bytes();
    default: return std::nullopt;
  }
}

// Blocking reads and writes: an APDU costs one of each, and no trip through the event loop.
void converse(Stream::socket& reader, Card& card) {
  boost::system::error_code error;
  asio::write(reader, asio::buffer(wire::greeting), error);
  wire::Inbox inbox;
  wire::Buffer frame;
  while (!error) {
    const std::span<std::uint8_t> space = inbox.space();
    const auto state =
        inbox.received(reader.read_some(asio::buffer(space.data(), space.size()), error));
    if (state == wire::Inbox::State::malformed) return;
    if (state == wire::Inbox::State::incomplete) continue;
    const wire::Message request = inbox.take();
    const std::optional<Bytes> payload = answer(card, request);
    if (!payload) return;
    wire::encode({wire::Kind::answer, request.sequence, *payload}, frame);
    asio::write(reader, asio::buffer(frame), error);
  }
}

}  // namespace

class SlotServer::Worker {
 public:
  Worker(SlotSocket socket, std::shared_ptr<Card> card, std::function<void()> on_pulled)
      : card_(std::move(card)),
        on_pulled_(std::move(on_pulled)),
        socket_(std::move(socket)),
        acceptor_(io_, Stream(AF_UNSPEC, 0), ::fcntl(socket_.descriptor(), F_DUPFD_CLOEXEC, 0)) {
    card_->power_off();
    accept_next();
    const BlockedSignals left_to_the_main_thread(all_signals());
    thread_ = std::thread([this] { io_.run(); });
  }

  ~Worker() {
    io_.stop();
    {
      const std::lock_guard lock(mutex_);
      if (current_reader_ >= 0) ::shutdown(current_reader_, SHUT_RD);
    }
    thread_.join();
  }

  unsigned slot() const { return socket_.slot(); }

 private:
  void accept_next() {
    acceptor_.async_accept([this](const boost::system::error_code& error, Stream::socket reader) {
      if (!error && may_use_cards(reader.native_handle())) serve(reader);
      accept_next();
    });
  }

  void serve(Stream::socket& reader) {
    platform::switch_on(reader.native_handle(), IPPROTO_TCP, TCP_NODELAY);
    set_current_reader(reader.native_handle());
    try {
      if (!io_.stopped()) converse(reader, *card_);
      card_->power_off();
    } catch (const CardPulled&) {
      io_.stop();
      if (on_pulled_) on_pulled_();
    } catch (const std::exception& failure) {
      tell_user("slot " + std::to_string(slot()) + ": " + failure.what());
    }
    set_current_reader(-1);
  }

  void set_current_reader(int descriptor) {
    const std::lock_guard lock(mutex_);
    current_reader_ = descriptor;
  }

  std::shared_ptr<Card> card_;
  std::function<void()> on_pulled_;
  SlotSocket socket_;
  asio::io_context io_{1};
  asio::basic_socket_acceptor<Stream> acceptor_;
  std::mutex mutex_;
  int current_reader_ = -1;
  std::thread thread_;
};

SlotServer::SlotServer(SlotSocket socket, std::shared_ptr<Card> card,
                       std::function<void()> on_pulled)
    : worker_(std::make_unique<Worker>(std::move(socket), std::move(card), std::move(on_pulled))) {}

SlotServer::SlotServer(SlotServer&&) noexcept = default;
SlotServer::~SlotServer() = default;

unsigned SlotServer::slot() const {
  return worker_->slot();
}

}  // namespace softcard
