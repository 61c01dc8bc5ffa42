#include "driver/instruments/trace/traced_card.hpp"

#include <utility>

#include "card-core/card_pulled.hpp"

namespace softcard {
namespace {

// Instructions of ISO 7816-4, which every family follows in these.
constexpr std::uint8_t get_response = 0xC0;
constexpr std::uint8_t update_binary = 0xD6;
constexpr std::uint8_t update_record = 0xDC;
constexpr std::uint8_t authenticate = 0x88;
constexpr std::array<std::uint8_t, 5> carry_a_pin{0x20, 0x24, 0x26, 0x28, 0x2C};

std::vector<std::size_t> changed_bytes(const Command& command, const Bytes& before,
                                       const File& file) {
  constexpr std::size_t header_size = 5;
  std::vector<std::size_t> changed;
  const std::size_t end = file.structure == Structure::cyclic ? file.record_length : SIZE_MAX;
  for (std::size_t at = 0; at < std::min({before.size(), file.content.size(), end}); ++at) {
    const std::size_t in_data = file.has_records() ? at % file.record_length : at - command.p1p2();
    if (before[at] != file.content[at] && in_data < command.data.size())
      changed.push_back(header_size + in_data);
  }
  return changed;
}

}  // namespace

TracedCard::TracedCard(std::shared_ptr<Card> card, LocalCard* local, ExchangeListener listener)
    : card_(std::move(card)),
      local_(local),
      dialect_(local != nullptr ? family_of(local->memory()).dialect : iso_dialect()),
      listener_(std::move(listener)) {}

Bytes TracedCard::reset() {
  Exchange exchange = start(Exchange::Kind::reset);
  Bytes atr = exchange.answer.bytes = card_->reset();
  powered_ = true;
  listener_(std::move(exchange));
  return atr;
}

void TracedCard::power_off() {
  card_->power_off();
  if (std::exchange(powered_, false)) listener_(start(Exchange::Kind::power_off));
}

Bytes TracedCard::transmit(ByteView apdu) {
  Exchange exchange = start(Exchange::Kind::command);
  exchange.command.bytes = to_bytes(apdu);
  const Command command = Command::parse(apdu).value_or(Command());

  const Path path = current_file(command);
  const bool updates =
      local_ != nullptr && (command.ins == update_binary || command.ins == update_record);
  const File* file = updates ? local_->memory().files.find(path) : nullptr;
  const Bytes content = file != nullptr ? file->content : Bytes();
  Bytes answer;
  try {
    exchange.answer.bytes = answer = card_->transmit(apdu);
  } catch (const CardPulled&) {
    exchange.pulled = true;
    find_secrets(exchange, command, path);
    listener_(std::move(exchange));
    throw;
  }
  if (local_ != nullptr) exchange.kindness = local_->take_kindness();
  find_secrets(exchange, command, path);
  file = file != nullptr ? local_->memory().files.find(path) : nullptr;  // A delay may outlast it.
  if (file != nullptr) exchange.changed = changed_bytes(command, content, *file);
  listener_(std::move(exchange));
  return answer;
}

Exchange TracedCard::start(Exchange::Kind kind) const {
  return {.kind = kind, .time = std::chrono::system_clock::now(), .dialect = &dialect_};
}

Path TracedCard::current_file(const Command& command) const {
  return local_ != nullptr ? local_->current_file(command.cla) : Path();
}

/// Of a card that we cannot look into, whatever is written may be a key.
Secrecy TracedCard::secrecy(const Command& command, const Path& path) const {
  if (local_ == nullptr)
    return {.command = command.ins != 0xA4,
            .answer = command.ins == authenticate || command.ins == 0x2A};
  return dialect_.secrecy(command, local_->memory(), path);
}

// A short file id selects as it goes, so the file counts both as it was and as it is.
void TracedCard::find_secrets(Exchange& exchange, const Command& command, const Path& path_before) {
  const StatusWord status = status_of(exchange.answer.bytes);
  Path path = status == sw::mute ? path_before : current_file(command);
  const Secrecy before = secrecy(command, path_before);
  const Secrecy after = path == path_before ? before : secrecy(command, path);
  if (local_ != nullptr) exchange.current = std::move(path);

  const bool secret_answer =
      before.answer || after.answer || (command.ins == get_response && secret_is_waiting_);
  // A command in a foreign class, or on another channel, leaves it waiting.
  if (status.announces_answer()) secret_is_waiting_ = secret_answer;
  const bool secret_command =
      before.command || after.command || std::ranges::count(carry_a_pin, command.ins) > 0;
  if (secret_command && exchange.command.bytes.size() > 5) {
    exchange.command.secret_from = command.malformed ? 4 : 5;
    exchange.command.secret_to = exchange.command.bytes.size();
  }
  if (secret_answer && exchange.answer.bytes.size() > 2)
    exchange.answer.secret_to = exchange.answer.bytes.size() - 2;
}

}  // namespace softcard
