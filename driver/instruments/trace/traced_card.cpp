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
constexpr std::array<std::uint8_t, 14> touch_a_file{0xA4, 0xB0, 0xB2, 0xD6, 0xDC, 0xE2, 0xA2,
                                                    0x30, 0x32, 0x04, 0x44, 0xE0, 0xD4, 0xDA};

void mask(Exchange::Message& message, std::size_t from, std::size_t to) {
  message.masked_from = from;
  message.masked_to = to;
  for (std::size_t i = from; i < to; ++i) message.bytes[i] = '*';
}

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

std::string Exchange::Message::hex() const {
  std::string text = to_hex(bytes);
  for (std::size_t i = 2 * masked_from; i < 2 * masked_to; ++i) text[i] = 'x';
  return text;
}

TracedCard::TracedCard(std::shared_ptr<Card> card, LocalCard* local, unsigned slot, Secrets secrets,
                       ExchangeListener listener)
    : card_(std::move(card)),
      local_(local),
      dialect_(local != nullptr ? family_of(local->memory()).dialect : iso_dialect()),
      slot_(slot),
      secrets_(secrets),
      listener_(std::move(listener)) {}

Bytes TracedCard::reset() {
  Exchange exchange = start(Exchange::Kind::reset, "RESET");
  exchange.answer.bytes = card_->reset();
  exchange.meaning = exchange.answer.bytes.empty() ? "the card is mute" : "answer to reset";
  powered_ = true;
  listener_(exchange);
  return std::move(exchange.answer.bytes);
}

void TracedCard::power_off() {
  card_->power_off();
  if (std::exchange(powered_, false)) listener_(start(Exchange::Kind::power_off, "POWER OFF"));
}

Bytes TracedCard::transmit(ByteView apdu) {
  Exchange exchange = start(Exchange::Kind::command, "");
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
    explain(exchange, command, path);
    exchange.meaning = "the card was pulled out";
    listener_(exchange);
    throw;
  }
  explain(exchange, command, path);
  if (file != nullptr && exchange.command.masked_to == 0)
    exchange.changed = changed_bytes(command, content, local_->memory().file(path));
  listener_(exchange);
  return answer;
}

Exchange TracedCard::start(Exchange::Kind kind, const char* name) const {
  return {.kind = kind, .time = std::chrono::system_clock::now(), .slot = slot_, .name = name};
}

Path TracedCard::current_file(const Command& command) const {
  return local_ != nullptr ? local_->session(command.cla).current : Path();
}

/// Of a card that we cannot look into, whatever is written may be a key.
Secrecy TracedCard::secrecy(const Command& command, const Path& path) const {
  if (local_ == nullptr)
    return {.command = command.ins != 0xA4,
            .answer = command.ins == authenticate || command.ins == 0x2A};
  return dialect_.secrecy(command, local_->memory(), path);
}

// A short file id selects as it goes, so the file counts both as it was and as it is.
void TracedCard::explain(Exchange& exchange, const Command& command, const Path& path_before) {
  const StatusWord status = status_of(exchange.answer.bytes);
  const std::string_view name = dialect_.command_name(command);
  exchange.name = name.empty() ? "INS " + byte_to_hex(command.ins) : std::string(name);
  exchange.meaning = status == sw::mute ? "the card is mute" : dialect_.meaning(status);
  const Path path = status == sw::mute ? path_before : current_file(command);
  const bool missed = status.value == 0x9404 || status.value == 0x6A82;
  if (local_ != nullptr && !name.empty() && !missed &&
      std::ranges::count(touch_a_file, command.ins) > 0)
    exchange.file = path.text();

  const Secrecy before = secrecy(command, path_before);
  const Secrecy after = secrecy(command, path);
  const bool secret_answer =
      before.answer || after.answer || (command.ins == get_response && secret_is_waiting_);
  // A command in a foreign class, or on another channel, leaves it waiting.
  if (announces_answer(status)) secret_is_waiting_ = secret_answer;
  if (secrets_ == Secrets::shown) return;
  const std::size_t size = exchange.command.bytes.size();
  if (before.command || after.command || std::ranges::count(carry_a_pin, command.ins) > 0) {
    if (size > 5) mask(exchange.command, command.malformed ? 4 : 5, size);
  }
  if (secret_answer && exchange.answer.bytes.size() > 2)
    mask(exchange.answer, 0, exchange.answer.bytes.size() - 2);
}

}  // namespace softcard
