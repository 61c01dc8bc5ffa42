#include "driver/links/vpcd/remote_card.hpp"

#include "card-core/card_pulled.hpp"
#include "ifd-handler/wire/platform.hpp"

namespace softcard::vpcd {
namespace {

constexpr std::chrono::milliseconds least_answer_limit{10'000};
constexpr std::chrono::seconds arrival_limit{30};

}  // namespace

RemoteCard::RemoteCard(Descriptor socket, std::chrono::milliseconds answer_limit)
    : socket_(std::move(socket)), answer_limit_(std::max(answer_limit, least_answer_limit)) {
  ask(Bytes{get_atr});
}

// Some cards end their session only for power off, and others only for power on.
Bytes RemoteCard::reset() {
  power_off();
  tell(power_on);
  powered_ = true;
  return ask(Bytes{get_atr});
}

void RemoteCard::power_off() {
  if (std::exchange(powered_, false)) tell(vpcd::power_off);
}

Bytes RemoteCard::transmit(ByteView command) {
  const bool fits = command.size() > 1 && command.size() <= max_message;
  return fits ? ask(command) : Bytes{0x67, 0x00};
}

pollfd RemoteCard::hung_up() const {
  return {socket_.get(), platform::hang_up_event, 0};
}

void RemoteCard::tell(Control control) {
  // The next question then shows that the card has gone.
  if (!send(socket_, Bytes{control}, Clock::now() + answer_limit_))
    ::shutdown(socket_.get(), SHUT_RDWR);
}

Bytes RemoteCard::ask(ByteView request) {
  const Deadline due = Clock::now() + answer_limit_;
  std::optional<Bytes> answer = send(socket_, request, due) ? receive(socket_, due) : std::nullopt;
  if (answer && !answer->empty()) return std::move(*answer);
  ::shutdown(socket_.get(), SHUT_RDWR);
  throw CardPulled("the vpcd card has gone, or does not answer");
}

std::shared_ptr<Meeting> meeting_for(std::string_view argument) {
  const bool listens = argument.starts_with("vpcd:");
  if (!listens && !argument.starts_with("vpcd-connect:")) return nullptr;
  return std::make_shared<Meeting>(parse_address(argument.substr(argument.find(':') + 1)),
                                   listens ? Meeting::Role::listen : Meeting::Role::connect);
}

std::unique_ptr<RemoteCard> await_card(Meeting& meeting, std::chrono::milliseconds answer_limit) {
  Descriptor socket = meeting.next_peer(Interruption(), Clock::now() + arrival_limit);
  if (!socket) throw Error("no vpcd card came in 30 seconds of " + meeting.text());
  return std::make_unique<RemoteCard>(std::move(socket), answer_limit);
}

}  // namespace softcard::vpcd
