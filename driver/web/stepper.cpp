#include "driver/web/stepper.hpp"

#include <fmt/format.h>

#include <sstream>

#include "card-core/text/values.hpp"
#include "driver/system/card_pulled.hpp"
#include "driver/verbs/known_card.hpp"
#include "driver/web/plain_changes.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/picture.hpp"

namespace softcard::web {
namespace {

/// Each step that can be undone holds a copy of the card.
constexpr std::size_t max_steps_back = 200;
constexpr std::size_t max_exchanges_of_step = 200;
constexpr std::size_t max_bytes_of_step = 1 << 20;

}  // namespace

Stepper::Stepper(Rack& rack, Rack::BayPointer bay, Outline outline, const Clients& clients,
                 std::function<void()> on_client_end)
    : rack_(rack),
      bay_(std::move(bay)),
      outline_(std::make_shared<Outline>(std::move(outline))),
      clients_(clients),
      on_client_end_(std::move(on_client_end)),
      runner_(bay_->card().for_front_end(), verbs::known_card(*bay_, rack_.secrets()),
              [this](const Step&, const ScriptRunner::Outcome& outcome) { say(outcome.text); }),
      first_state_(outline_->commands.empty() ? std::nullopt : snapshot()) {}

std::optional<Stepper::Outcome> Stepper::outcome() const {
  if (done_ == 0) return std::nullopt;
  return checkpoints_[done_ - 1].outcome;
}

std::size_t Stepper::next_line() const {
  return next_command_ < outline_->commands.size() ? outline_->commands[next_command_].line : 0;
}

void Stepper::advance(std::size_t end) {
  if (client_ || next_command_ == outline_->commands.size()) return;
  send_until(end);
  if (next_command_ < end) start_client(outline_->commands[next_command_].client);
}

void Stepper::go_to(std::size_t paragraph) {
  if (paragraph < checkpoints_.size()) return_to(checkpoints_[paragraph].before ? paragraph : 0);
  // A command that has failed, such as a wrong PIN, must not be sent on top of its first try.
  if (is_within_paragraph()) return_to(done_);
  while (done_ < paragraph) {
    const std::size_t end = outline_->end_of(done_);
    send_until(end);
    if (next_command_ < end) skip_client();
  }
}

void Stepper::skip_client() {
  checkpoints_.back().outcome.said.emplace_back("The show has jumped over this step's program.");
  ++next_command_;
  record_progress();
}

void Stepper::send_until(std::size_t end) {
  failure_.clear();
  rack_.talk(bay_, [&](Card& /*card*/) {
    if (own_session_) bay_->card().resume(*own_session_);
    if (checkpoints_.size() == done_) begin_paragraph();
    traced_ = bay_->exchange_count();
    std::exception_ptr failure;
    try {
      play_until(end);
    } catch (const CardPulled&) {
      failure = std::current_exception();
    } catch (const Error& cause) {
      failure = std::make_exception_ptr(Error(failure_text(cause.what())));
    }
    own_session_ = snapshot();
    record_progress();
    if (failure) std::rethrow_exception(failure);
  });
}

// A line that calls a client stops the commands early.
void Stepper::play_until(std::size_t end) {
  while (next_command_ < end) {
    const Outline::Command& command = outline_->commands[next_command_];
    if (!command.client.empty()) return;
    runner_.run(command.steps);
    ++next_command_;
  }
}

std::string Stepper::failure_text(const std::string& cause) const {
  Excerpt last = bay_->trace(traced_, {.exchanges = 1});
  std::string meaning;
  if (!last.is_read()) {
    const Exchange exchange = last.take().exchange;
    const std::string words = exchange.plain_meaning();
    if (!exchange.has_succeeded() && cause.find(words) == cause.npos)
      meaning = fmt::format(" The last answer means: {}.", words);
  }
  return fmt::format(
      "“{}” has stopped at {}.{}\nForward sends that command again. Back undoes the step.",
      outline_->paragraphs[done_].sentence, cause, meaning);
}

void Stepper::begin_paragraph() {
  checkpoints_.push_back({snapshot()});
  // The first one always stays, for rewind().
  if (checkpoints_.size() <= max_steps_back + 1) return;
  const std::size_t newly_too_old = checkpoints_.size() - max_steps_back - 1;
  checkpoints_[newly_too_old] = {};
}

// The card is handed over as a new one, since pcscd remembers the ATR that it first had.
void Stepper::start_client(const std::string& client) {
  if (!clients_.contains(client))
    throw Error(
        fmt::format("line {}: start softcard with --client '{}=COMMAND'", next_line(), client));
  rack_.eject(bay_);
  rack_.reinsert(bay_);
  client_.emplace(clients_.at(client), on_client_end_);
}

void Stepper::settle() {
  if (!client_ || client_->result() == nullptr) return;
  const Job::Result result = *client_->result();
  client_.reset();
  if (result.has_succeeded) {
    std::istringstream output(result.output);
    std::vector<std::string> lines;
    for (std::string line; std::getline(output, line);) lines.push_back(line);
    say(lines);
    ++next_command_;
  } else {
    failure_ = fmt::format(
        "The client has failed. {}\n“{}” is not done. Forward runs the client again, and Back "
        "gives it up.",
        trimmed(result.output), outline_->paragraphs[done_].sentence);
  }
  record_progress();
}

void Stepper::say(const std::vector<std::string>& lines) {
  std::ranges::copy(lines, std::back_inserter(checkpoints_.back().outcome.said));
  bay_->remark(lines, rack_.secrets());
}

void Stepper::record_progress() {
  ++moves_;
  Checkpoint& checkpoint = checkpoints_.back();
  Excerpt news = bay_->trace(traced_, {.bytes = max_bytes_of_step});
  traced_ = news.end;
  std::vector<Exchange>& exchanges = checkpoint.outcome.exchanges;
  while (!news.is_read() && exchanges.size() < max_exchanges_of_step)
    exchanges.push_back(news.take().exchange);
  if (next_command_ == outline_->end_of(done_)) finish_paragraph();
}

void Stepper::finish_paragraph() {
  ++done_;
  Checkpoint& checkpoint = checkpoints_.back();
  if (!checkpoint.before) return;
  SharedCard::Snapshot now = bay_->card().look();
  // The rights that a client has gained are not the script's.
  if (own_session_) now.session = own_session_->session;
  checkpoint.outcome.changes = plain_changes(*checkpoint.before, now);
  checkpoint.outcome.picture_before = picture_of(checkpoint.before->memory);
}

void Stepper::back() {
  if (checkpoints_.empty()) return;
  if (!checkpoints_.back().before)
    throw Error(bay_->card().is_local() ? "Back goes 200 steps at most. Rewind goes to the start."
                                        : "softcard cannot restore a vpcd card.");
  return_to(checkpoints_.size() - 1);
}

void Stepper::rewind() {
  if (!checkpoints_.empty()) return_to(0);
}

void Stepper::start_over() {
  rewind();
  if (!first_state_) return;
  restore(*first_state_);
  own_session_ = first_state_;
}

void Stepper::restore(const SharedCard::Snapshot& then) {
  const Memory now = bay_->card().look().memory;
  if (&family_of(then.memory) != &family_of(now)) rack_.restore(bay_, then.memory);
  bay_->card().return_to(then);
  if (bay_->is_in()) rack_.talk(bay_, [&](Card& /*card*/) { bay_->card().resume(then); });
}

void Stepper::return_to(std::size_t paragraph) {
  client_.reset();
  const std::optional<SharedCard::Snapshot>& then = checkpoints_[paragraph].before;
  if (then) restore(*then);
  own_session_ = then;
  checkpoints_.resize(paragraph);
  done_ = paragraph;
  next_command_ = outline_->paragraphs[paragraph].first;
  runner_.words().forget_card_state();
  failure_.clear();
  ++moves_;
}

std::optional<SharedCard::Snapshot> Stepper::snapshot() const {
  return bay_->card().is_local() ? std::optional(bay_->card().look()) : std::nullopt;
}

}  // namespace softcard::web
