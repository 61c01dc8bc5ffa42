#include "driver/instruments/trace/exchange.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "card-core/en726/status.hpp"
#include "card-core/text/unicode.hpp"

namespace softcard {
namespace {

constexpr std::uint8_t decrease_instruction = 0x30;  // EN 726-3 defines it.

/// These instructions work on a file in every family that has them.
constexpr std::array file_instructions{
    ins::select,        ins::read_binary,     ins::read_record,   ins::update_binary,
    ins::update_record, ins::append_record,   ins::search_record, decrease_instruction,
    ins::increase,      ins::deactivate_file, ins::activate_file, ins::create_file,
    ins::resize_file,   ins::put_data};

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
  if (!masked) return text;
  for (std::size_t i = 2 * secret_from; i < 2 * secret_to; ++i) text[i] = 'x';
  return text;
}

std::string Exchange::name() const {
  if (kind == Kind::reset) return "RESET";
  if (kind == Kind::power_off) return "POWER OFF";
  if (!application_command.empty()) return application_command;
  const Command asked = command_of(*this);
  const std::string_view known = command_set->command_name(asked);
  return known.empty() ? "INS " + byte_to_hex(asked.ins) : std::string(known);
}

std::string Exchange::meaning() const {
  if (kind == Kind::power_off) return {};
  if (pulled) return "the card was pulled out";
  if (kind == Kind::reset && !answer.bytes.empty()) return "answer to reset";
  const StatusWord status = status_of(answer.bytes);
  if (status == sw::mute) return "the card is mute";
  // The card's own status words, such as a SIM's, may mean anything in an application.
  if (!application_command.empty()) return std::string(iso_meaning(status));
  std::string text(command_set->meaning(status));
  if (command_set->explain == nullptr) return text;
  const std::string more = command_set->explain(command_of(*this), data_of(answer.bytes));
  return more.empty() ? text : text + "; " + printable(more);
}

std::string Exchange::plain_meaning() const {
  if (kind != Kind::command) return meaning();
  const std::string counted = counted_meaning(command_of(*this), status_of(answer.bytes));
  return counted.empty() ? meaning() : counted;
}

bool Exchange::has_succeeded() const {
  if (kind != Kind::command) return true;
  const StatusWord status = status_of(answer.bytes);
  if (counts_retries(command_of(*this), status)) return true;
  // ISO 7816-4 and GSM 11.11 count these as normal endings.
  const std::string digits = fmt::format("{:04X}", status.value);
  return std::ranges::any_of(std::array{"90", "91", "920", "9F", "61"},
                             [&](const char* start) { return digits.starts_with(start); });
}

std::string Exchange::file() const {
  if (!application_command.empty()) return {};
  const StatusWord status = status_of(answer.bytes);
  if (status == en726::sw::file_id_not_found || status == sw::file_not_found) return {};
  const Command asked = command_of(*this);
  const bool is_known = !command_set->command_name(asked).empty();
  const bool works_on_file = std::ranges::count(file_instructions, asked.ins) > 0;
  return current && is_known && works_on_file ? current->text() : "";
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
