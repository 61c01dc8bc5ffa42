#include "driver/instruments/faults/faulty_card.hpp"

#include <algorithm>

#include "card-core/atr.hpp"
#include "driver/instruments/faults/command_file.hpp"
#include "driver/system/card_pulled.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard {

using enum Fault::Action;

FaultyCard::FaultyCard(std::shared_ptr<Card> card, LocalCard* local, Pause pause)
    : card_(std::move(card)), local_(local), pause_(std::move(pause)) {
  if (local != nullptr) local->nvm().before_write = [this] { before_write(); };
}

void FaultyCard::add(const std::vector<Fault>& faults) {
  constexpr std::size_t most = 1000;
  if (faults_.size() + faults.size() > most)
    throw UsageError("a card has at most 1,000 faults at a time");
  const Memory* memory = local_ != nullptr ? &local_->memory() : nullptr;
  for (const Fault& fault : faults) fault.check_suits(memory);
  for (const Fault& fault : faults) faults_.push_back({fault, fault.chosen_file(memory)});
}

void FaultyCard::clear() {
  faults_.clear();
  if (local_ == nullptr) return;
  Memory& memory = local_->nvm().memory();
  memory.damaged.clear();
  for (auto& [name, part] : memory.parts) part.damaged.clear();
}

std::vector<std::string> FaultyCard::specs() const {
  std::vector<std::string> all;
  for (const ActiveFault& active : faults_) {
    if (active.matches < active.fault.last) all.push_back(active.fault.spec);
  }
  return all;
}

// An eUICC may write at a reset. What has struck the last command must not strike that.
Bytes FaultyCard::reset() {
  for (ActiveFault& active : faults_) {
    if (active.is_for_some_commands() || active.fault.action == power_loss) active.strikes = false;
  }
  atr_ = card_->reset();
  return atr_;
}

Bytes FaultyCard::transmit(ByteView command) {
  choose_striking(command);
  if (const Fault* fault = striking(delay)) pause_(std::chrono::milliseconds(fault->value));
  Bytes answer = answer_to(command);
  if (striking(timing) != nullptr) pause_(transfer_time(atr_, command.size() + answer.size()));
  end_passing_damage();
  return answer;
}

// Damage that was chosen for particular commands passes with them.
void FaultyCard::end_passing_damage() {
  for (const ActiveFault& active : faults_) {
    if (active.fault.action == damage && active.is_for_some_commands())
      local_->active_memory().damaged.erase(active.fault.damaged_file);
  }
}

// Finding the file costs as much as a command, so it is done only for a fault that asks.
std::optional<Path> FaultyCard::real_file_of(ByteView command) const {
  const auto asks = [](const ActiveFault& active) { return active.file.has_value(); };
  if (std::ranges::none_of(faults_, asks)) return std::nullopt;
  const std::optional<Path> file = file_of_command(*local_, command);
  if (!file) return std::nullopt;
  return local_->active_memory().resolved(*file);
}

void FaultyCard::choose_striking(ByteView command) {
  writes_ = 0;
  const std::optional<Path> file = real_file_of(command);
  for (ActiveFault& active : faults_) {
    const Fault& fault = active.fault;
    const bool has_its_file =
        !active.file || file == local_->active_memory().resolved(*active.file);
    const bool matches = has_its_file && (!fault.on || fault.on->matches(command));
    if (matches) ++active.matches;
    active.strikes = matches && active.matches >= fault.first && active.matches <= fault.last;
    if (active.strikes && fault.action == damage)
      local_->active_memory().damaged.insert(fault.damaged_file);
  }
}

const Fault* FaultyCard::striking(Fault::Action action) const {
  for (const ActiveFault& active : faults_) {
    if (active.strikes && active.fault.action == action) return &active.fault;
  }
  return nullptr;
}

void FaultyCard::before_write() {
  ++writes_;
  for (ActiveFault& active : faults_) {
    if (active.strikes && stops_write(active)) throw Error("a fault stopped this write");
  }
}

bool FaultyCard::stops_write(ActiveFault& active) const {
  switch (active.fault.action) {
    case write_error: return true;
    case power_loss: return writes_ > active.fault.value;
    case wear_out: ++active.writes; return active.writes > active.fault.value;
    default: return false;
  }
}

Bytes FaultyCard::answer_to(ByteView command) {
  if (striking(pull) != nullptr) throw CardPulled("a fault pulled the card out");
  if (const Fault* fault = striking(status)) return from_number(fault->value, 2);
  if (striking(mute) != nullptr) {
    card_->power_off();
    return {};
  }
  Bytes answer = card_->transmit(command);
  const bool has_written = writes_ > 0;
  if (!has_written) return answer;
  if (striking(power_loss) != nullptr) {
    card_->power_off();
    return {};
  }
  const Fault* retry = striking(write_retry);
  if (retry == nullptr || status_of(answer) != sw::ok) return answer;
  return with_retries(command, answer, static_cast<unsigned>(retry->value));
}

Bytes FaultyCard::with_retries(ByteView command, ByteView answer, unsigned retries) const {
  const CommandSet& command_set = family_of(local_->memory()).command_set;
  const StatusWord warning =
      command_set.retried(Command::parse(command).value_or(Command()), retries);
  return Response(to_bytes(data_of(answer)), warning).encode();
}

}  // namespace softcard
