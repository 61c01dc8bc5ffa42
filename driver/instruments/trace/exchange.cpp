#include "driver/instruments/trace/exchange.hpp"

#include "card-core/text/unicode.hpp"

namespace softcard {
namespace {

// Instructions of ISO 7816-4, which every family follows in these.
constexpr std::array<std::uint8_t, 14> touch_a_file{0xA4, 0xB0, 0xB2, 0xD6, 0xDC, 0xE2, 0xA2,
                                                    0x30, 0x32, 0x04, 0x44, 0xE0, 0xD4, 0xDA};

Command command_of(const Exchange& exchange) {
  return Command::parse(exchange.command.bytes).value_or(Command());
}

void mask(Exchange::Message& message) {
  message.masked = true;
  for (std::size_t i = message.secret_from; i < message.secret_to; ++i) message.bytes[i] = '*';
}

}  // namespace

std::string Exchange::Message::hex() const {
  std::string text = to_hex(bytes);
  for (std::size_t i = 2 * secret_from; masked && i < 2 * secret_to; ++i) text[i] = 'x';
  return text;
}

std::string Exchange::name() const {
  if (kind != Kind::command) return kind == Kind::reset ? "RESET" : "POWER OFF";
  const std::string_view known = dialect->command_name(command_of(*this));
  return known.empty() ? "INS " + byte_to_hex(command_of(*this).ins) : std::string(known);
}

std::string Exchange::meaning() const {
  if (kind == Kind::power_off) return {};
  if (pulled) return "the card was pulled out";
  if (kind == Kind::reset && !answer.bytes.empty()) return "answer to reset";
  const StatusWord status = status_of(answer.bytes);
  if (status == sw::mute) return "the card is mute";
  const ByteView data = ByteView(answer.bytes).first(answer.bytes.size() - 2);
  const std::string more =
      dialect->explain != nullptr ? dialect->explain(command_of(*this), data) : "";
  return std::string(dialect->meaning(status)) + (more.empty() ? "" : "; " + printable(more));
}

std::string Exchange::file() const {
  const StatusWord status = status_of(answer.bytes);
  const bool missed = status.value == 0x9404 || status.value == 0x6A82;
  const Command asked = command_of(*this);
  const bool touches =
      std::ranges::count(touch_a_file, asked.ins) > 0 && !dialect->command_name(asked).empty();
  return current && touches && !missed ? current->text() : "";
}

Exchange Exchange::with(Secrets secrets) const {
  Exchange shown = *this;
  if (secrets == Secrets::shown) return shown;
  mask(shown.command);
  mask(shown.answer);
  if (command.secret_to != 0) shown.changed.clear();
  return shown;
}

}  // namespace softcard
