#include "driver/links/slots/keypad.hpp"

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"

namespace softcard {
namespace {

constexpr std::chrono::milliseconds time_for_an_entry{50};

/// A reader that wants an entry asks again well within this time.
constexpr std::chrono::milliseconds time_a_prompt_shows{500};

constexpr std::size_t max_waiting_entries = 1000;

Bytes keys_of(wire::Typed kind) {
  return {static_cast<std::uint8_t>(kind)};
}

Bytes parse_entry(const std::string& entry) {
  if (is_word(entry, "cancel")) return keys_of(wire::Typed::cancel);
  if (is_word(entry, "timeout")) return keys_of(wire::Typed::timeout);
  if (entry.size() > wire::max_digits || !is_digits(entry))
    throw UsageError("an entry on the PIN pad is up to 32 digits, or cancel, or timeout");
  return join(keys_of(wire::Typed::digits), to_bytes(entry));
}

}  // namespace

void Keypad::type(const std::vector<std::string>& entries) {
  std::vector<Bytes> parsed;
  for (const std::string& entry : entries) parsed.push_back(parse_entry(entry));
  const std::lock_guard lock(mutex_);
  if (entries_.size() + parsed.size() > max_waiting_entries)
    throw UsageError("at most 1,000 entries can wait on the PIN pad");
  entries_.insert(entries_.end(), parsed.begin(), parsed.end());
  typed_.notify_all();
}

void Keypad::answer(std::size_t question, const std::string& entry) {
  Bytes keys = parse_entry(entry);
  const std::lock_guard lock(mutex_);
  const bool is_open = question == taken_ && entries_.empty() && Clock::now() < asks_until_;
  if (!is_open) return;
  entries_.push_back(std::move(keys));
  typed_.notify_all();
}

Bytes Keypad::take(wire::Prompt prompt) {
  std::unique_lock lock(mutex_);
  prompt_ = prompt;
  asks_until_ = Clock::now() + time_a_prompt_shows;
  if (!typed_.wait_for(lock, time_for_an_entry, [this] { return !entries_.empty(); }))
    return keys_of(wire::Typed::nothing_yet);
  asks_until_ = {};
  Bytes keys = std::move(entries_.front());
  entries_.pop_front();
  ++taken_;
  return keys;
}

std::optional<Keypad::Question> Keypad::question() const {
  const std::lock_guard lock(mutex_);
  if (Clock::now() >= asks_until_) return std::nullopt;
  return Question{prompt_, taken_};
}

}  // namespace softcard
