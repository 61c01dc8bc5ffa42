#include "driver/instruments/faults/faulty_card.hpp"

#include "card-core/atr.hpp"
#include "card-core/card_pulled.hpp"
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
  for (const Fault& fault : faults)
    fault.check_suits(local_ != nullptr ? &local_->memory() : nullptr);
  for (const Fault& fault : faults) faults_.push_back({fault});
}

void FaultyCard::clear() {
  faults_.clear();
  if (local_ != nullptr) local_->nvm().memory().damaged.clear();
}

std::vector<std::string> FaultyCard::specs() const {
  std::vector<std::string> all;
  for (const Armed& armed : faults_) {
    if (armed.matches < armed.fault.last) all.push_back(armed.fault.spec);
  }
  return all;
}

Bytes FaultyCard::reset() {
  return atr_ = card_->reset();
}

Bytes FaultyCard::transmit(ByteView command) {
  choose(command);
  if (const Fault* fault = striking(delay)) pause_(std::chrono::milliseconds(fault->value));
  Bytes answer = answer_to(command);
  if (striking(timing) != nullptr) pause_(transfer_time(atr_, command.size() + answer.size()));

  // Damage that was chosen for particular commands passes with them.
  for (const Armed& armed : faults_) {
    const bool passes = armed.fault.on || armed.fault.last != UINT64_MAX;
    if (armed.fault.action == damage && passes)
      local_->nvm().memory().damaged.erase(armed.fault.file);
  }
  return answer;
}

void FaultyCard::choose(ByteView command) {
  writes_ = 0;
  for (Armed& armed : faults_) {
    const Fault& fault = armed.fault;
    armed.strikes = (!fault.on || fault.on->matches(command)) && ++armed.matches >= fault.first &&
                    armed.matches <= fault.last;
    if (armed.strikes && fault.action == damage) local_->nvm().memory().damaged.insert(fault.file);
  }
}

const Fault* FaultyCard::striking(Fault::Action action) const {
  for (const Armed& armed : faults_) {
    if (armed.strikes && armed.fault.action == action) return &armed.fault;
  }
  return nullptr;
}

void FaultyCard::before_write() {
  ++writes_;
  for (Armed& armed : faults_) {
    const Fault& fault = armed.fault;
    const bool fails =
        armed.strikes &&
        (fault.action == write_error || (fault.action == power_loss && writes_ > fault.value) ||
         (fault.action == wear_out && ++armed.writes > fault.value));
    if (fails) throw Error("a fault stopped this write");
  }
}

Bytes FaultyCard::answer_to(ByteView command) {
  if (striking(pull) != nullptr) throw CardPulled("a fault pulled the card out");
  if (const Fault* fault = striking(status)) return from_number(fault->value, 2);
  const bool falls_silent = striking(mute) != nullptr;
  Bytes answer = falls_silent ? Bytes() : card_->transmit(command);
  if (falls_silent || (writes_ > 0 && striking(power_loss) != nullptr)) {
    card_->power_off();
    return {};
  }
  const Fault* retry = striking(write_retry);
  if (retry == nullptr || writes_ == 0 || status_of(answer) != sw::ok) return answer;
  answer.resize(answer.size() - 2);
  const Dialect& dialect = family_of(local_->memory()).dialect;
  return Response(std::move(answer), dialect.retried(Command::parse(command).value_or(Command()),
                                                     static_cast<unsigned>(retry->value)))
      .encode();
}

}  // namespace softcard
