#include "driver/web/stepper.hpp"

#include <fmt/format.h>

#include <sstream>

#include "card-core/card_pulled.hpp"
#include "card-core/text/values.hpp"
#include "driver/web/plain_changes.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard::web {
namespace {

/// Each holds a copy of the card.
constexpr std::size_t steps_back = 200;
constexpr std::size_t exchanges_of_a_step = 200;

}  // namespace

KnownCard known_card(const Rack& rack, const Rack::BayPointer& bay) {
  if (!bay->card().is_local()) return KnownCard(bay->card().for_front_end());
  return KnownCard(
      bay->card().for_front_end(),
      [bay] {
        SharedCard::Snapshot now = bay->card().look();
        return KnownCard::Sight{std::move(now.memory), now.session.current};
      },
      rack.secrets());
}

Stepper::Stepper(Rack& rack, Rack::BayPointer bay, Outline outline, const Clients& clients)
    : rack_(rack),
      bay_(std::move(bay)),
      outline_(std::move(outline)),
      clients_(clients),
      player_(bay_->card().for_front_end(), known_card(rack_, bay_),
              [this](const Step&, const Player::Outcome& outcome) {
                std::ranges::copy(outcome.text, std::back_inserter(marks_.back().outcome.said));
              }) {}

std::size_t Stepper::next_line() const {
  return next_ < outline_.commands.size() ? outline_.commands[next_].line : 0;
}

void Stepper::advance(std::size_t end) {
  if (visit_ || next_ == outline_.commands.size()) return;
  failure_.clear();
  rack_.talk(bay_, [&](Card& /*card*/) {
    if (own_session_) bay_->card().resume(*own_session_);
    if (marks_.size() == done_) begin_paragraph();
    traced_ = bay_->trace(SIZE_MAX).count;
    std::exception_ptr mishap;
    try {
      for (; next_ < end && outline_.commands[next_].client.empty(); ++next_)
        player_.play(outline_.commands[next_].steps);
    } catch (const CardPulled&) {
      mishap = std::current_exception();
    } catch (const Error& failure) {
      mishap = std::make_exception_ptr(Error(told_of(failure.what())));
    }
    own_session_ = look();
    take_stock();
    if (mishap) std::rethrow_exception(mishap);
  });
  if (next_ < end) start_visit(outline_.commands[next_].client);
}

std::string Stepper::told_of(const std::string& cause) const {
  const std::vector<Exchange> news = bay_->trace(traced_).exchanges;
  const std::string meaning =
      news.empty() ? "" : fmt::format(" The last answer means: {}.", news.back().meaning());
  return fmt::format(
      "“{}” has stopped at {}.{}\nForward sends that command again. Back undoes the step.",
      outline_.paragraphs[done_].title, cause, meaning);
}

void Stepper::begin_paragraph() {
  marks_.push_back({look()});
  if (marks_.size() > steps_back + 1) marks_[marks_.size() - steps_back - 1] = {};
}

// The card is handed over as a new one, since pcscd remembers the ATR that it first had.
void Stepper::start_visit(const std::string& client) {
  if (!clients_.contains(client))
    throw Error(
        fmt::format("line {}: start softcard with --client '{}=COMMAND'", next_line(), client));
  rack_.eject(bay_);
  rack_.reinsert(bay_);
  visit_.emplace(clients_.at(client));
}

void Stepper::settle() {
  if (!visit_ || visit_->result() == nullptr) return;
  const Job::Result result = *visit_->result();
  visit_.reset();
  if (result.has_succeeded) {
    std::istringstream lines(result.output);
    for (std::string line; std::getline(lines, line);) marks_.back().outcome.said.push_back(line);
    ++next_;
  } else {
    failure_ = fmt::format("The client has failed. {}", trimmed(result.output));
  }
  take_stock();
}

void Stepper::take_stock() {
  ++moves_;
  Mark& mark = marks_.back();
  const History::News news = bay_->trace(traced_);
  traced_ = news.count;
  for (const Exchange& exchange : news.exchanges) {
    if (mark.outcome.exchanges.size() < exchanges_of_a_step)
      mark.outcome.exchanges.push_back(exchange);
  }
  if (next_ != outline_.end_of(done_)) return;
  ++done_;
  if (!mark.before) return;
  SharedCard::Snapshot now = bay_->card().look();
  now.session = own_session_.value_or(now).session;  // What a client has won is not the script's.
  mark.outcome.changes = plain_changes(*mark.before, now);
}

void Stepper::back() {
  if (marks_.empty()) return;
  if (!marks_.back().before)
    throw Error(bay_->card().is_local() ? "Back goes 200 steps at most. Rewind goes to the start."
                                        : "softcard cannot restore a vpcd card.");
  return_to(marks_.size() - 1);
}

void Stepper::rewind() {
  if (!marks_.empty()) return_to(0);
}

void Stepper::return_to(std::size_t paragraph) {
  visit_.reset();
  const std::optional<SharedCard::Snapshot>& then = marks_[paragraph].before;
  if (then && &family_of(then->memory) != &family_of(bay_->card().look().memory))
    rack_.restore(bay_, then->memory);
  if (then) {
    bay_->card().change([&](Memory& memory) { memory = then->memory; });
    if (bay_->is_in()) rack_.talk(bay_, [&](Card& /*card*/) { bay_->card().resume(*then); });
  }
  own_session_ = then;
  marks_.resize(paragraph);
  done_ = paragraph;
  next_ = outline_.paragraphs[paragraph].first;
  player_.words().lose_track();
  failure_.clear();
  ++moves_;
}

std::optional<SharedCard::Snapshot> Stepper::look() const {
  return bay_->card().is_local() ? std::optional(bay_->card().look()) : std::nullopt;
}

}  // namespace softcard::web
