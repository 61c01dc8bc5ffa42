#include "driver/instruments/trace/traced_card.hpp"

#include <algorithm>
#include <utility>

#include "driver/system/card_pulled.hpp"

namespace softcard {
namespace {

// The data of a short command follows CLA, INS, P1, P2 and Lc.
constexpr std::size_t lc_offset = 4;
constexpr std::size_t data_offset = 5;

std::size_t data_offset_of(const Command& command) {
  constexpr std::size_t further_bytes_of_extended_lc = 2;
  return data_offset + (command.extended ? further_bytes_of_extended_lc : 0);
}

void mark_secrets(Exchange& exchange, const Command& command, Secrecy secrecy) {
  const bool has_data = command.malformed || !command.data.empty();
  if (secrecy.command && has_data) {
    exchange.command.secret_from = command.malformed ? lc_offset : data_offset_of(command);
    exchange.command.secret_to = exchange.command.bytes.size();
  }
  if (secrecy.answer) exchange.answer.secret_to = data_of(exchange.answer.bytes).size();
}

/// Gives the positions in the command of the bytes that have made a difference to the file.
std::vector<std::size_t> changed_bytes(const Command& command, const Bytes& before,
                                       const File& file) {
  std::size_t end = std::min(before.size(), file.content.size());
  // A cyclic file gets the data as its first record, and the others only move.
  if (file.structure == Structure::cyclic) end = std::min<std::size_t>(end, file.record_length);
  std::vector<std::size_t> changed;
  for (std::size_t at = 0; at < end; ++at) {
    if (before[at] == file.content[at]) continue;
    const std::size_t in_data = file.has_records() ? at % file.record_length : at - command.p1p2();
    if (in_data < command.data.size()) changed.push_back(data_offset_of(command) + in_data);
  }
  return changed;
}

}  // namespace

TracedCard::TracedCard(std::shared_ptr<Card> card, LocalCard* local, ExchangeListener listener)
    : card_(std::move(card)),
      local_(local),
      with_applications_(local != nullptr ? applications::as_application_card(*local) : nullptr),
      command_set_(local != nullptr ? family_of(local->memory()).command_set : iso_command_set()),
      listener_(std::move(listener)) {}

Bytes TracedCard::reset() {
  Exchange exchange = start(Exchange::Kind::reset);
  Bytes atr = card_->reset();
  exchange.answer.bytes = atr;
  powered_ = true;
  listener_(std::move(exchange));
  return atr;
}

void TracedCard::power_off() {
  card_->power_off();
  if (!powered_) return;
  powered_ = false;
  listener_(start(Exchange::Kind::power_off));
}

Bytes TracedCard::transmit(ByteView apdu) {
  Exchange exchange = start(Exchange::Kind::command);
  exchange.command.bytes = to_bytes(apdu);
  const Command command = Command::parse(apdu).value_or(Command());
  if (with_applications_ != nullptr && !command.bytes.empty()) {
    if (auto facts = with_applications_->facts_of(command))
      return transmit_to_application(std::move(exchange), command, std::move(*facts));
  }

  const Path path = current_file(command);
  const std::optional<FileBefore> before = file_to_update(command, path);
  Bytes answer;
  try {
    answer = card_->transmit(apdu);
  } catch (const CardPulled&) {
    exchange.pulled = true;
    find_secrets(exchange, command, path);
    listener_(std::move(exchange));
    throw;
  }
  exchange.answer.bytes = answer;
  if (local_ != nullptr) exchange.tolerated_rule = local_->take_tolerated_rule();
  find_secrets(exchange, command, path);
  // The file may have been removed from outside while a fault delayed the command.
  const File* file = before ? local_->active_memory().files.find(before->path) : nullptr;
  if (before && file != nullptr) exchange.changed = changed_bytes(command, before->content, *file);
  listener_(std::move(exchange));
  return answer;
}

Bytes TracedCard::transmit_to_application(Exchange exchange, const Command& command,
                                          applications::CommandFacts facts) {
  exchange.application_command = std::move(facts.name);
  const auto report = [&] {
    mark_secrets(exchange, command, facts.secrecy);
    listener_(std::move(exchange));
  };
  try {
    Bytes answer = card_->transmit(command.bytes);
    exchange.answer.bytes = answer;
    report();
    return answer;
  } catch (const CardPulled&) {
    exchange.pulled = true;
    report();
    throw;
  }
}

std::optional<TracedCard::FileBefore> TracedCard::file_to_update(const Command& command,
                                                                 const Path& current) const {
  const bool updates = command.ins == ins::update_binary || command.ins == ins::update_record;
  if (local_ == nullptr || !updates) return std::nullopt;
  Path path = local_->active_memory().resolved(current);
  const File* file = local_->active_memory().files.find(path);
  if (file == nullptr) return std::nullopt;
  return FileBefore{.path = std::move(path), .content = file->content};
}

Exchange TracedCard::start(Exchange::Kind kind) const {
  return {.kind = kind, .time = std::chrono::system_clock::now(), .command_set = &command_set_};
}

Path TracedCard::current_file(const Command& command) const {
  return local_ != nullptr ? local_->current_file(command.cla) : Path();
}

Secrecy TracedCard::secrecy(const Command& command, const Path& path) const {
  if (local_ != nullptr) return command_set_.secrecy(command, local_->active_memory(), path);
  // We cannot look into this card, so whatever is written to it may be a key.
  return {.command = command.ins != ins::select,
          .answer = command.ins == ins::internal_authenticate ||
                    command.ins == ins::perform_security_operation};
}

// A short file id selects as it goes, so the file counts both as it was and as it is.
void TracedCard::find_secrets(Exchange& exchange, const Command& command, const Path& path_before) {
  const StatusWord status = status_of(exchange.answer.bytes);
  Path path = status == sw::mute ? path_before : current_file(command);
  const Secrecy before = secrecy(command, path_before);
  const Secrecy after = path == path_before ? before : secrecy(command, path);
  if (local_ != nullptr && !local_->active_memory().files.rows().empty())
    exchange.current = std::move(path);

  const bool fetches_secret = command.ins == ins::get_response && secret_is_waiting_;
  const bool secret_answer = before.answer || after.answer || fetches_secret;
  // A command in a foreign class, or on another channel, leaves a secret waiting.
  if (status.has_response_data()) secret_is_waiting_ = secret_answer;
  const bool secret_command = before.command || after.command || carries_pin(command.ins);
  mark_secrets(exchange, command, {.command = secret_command, .answer = secret_answer});
}

}  // namespace softcard
