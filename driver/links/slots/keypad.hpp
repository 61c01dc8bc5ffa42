#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "ifd-handler/wire/deadline.hpp"
#include "ifd-handler/wire/wire.hpp"
#include "softcard/bytes.hpp"

namespace softcard {

/// The keys of a slot's PIN pad. What is typed waits here until the reader asks. Any thread may use
/// it.
class Keypad {
 public:
  struct Question {
    wire::Prompt prompt;
    std::size_t number;  // It counts the entries that the reader has taken before.
  };

  /// Each entry is digits, "cancel" or "timeout". Throws UsageError, and then takes none.
  void type(const std::vector<std::string>& entries);

  /// Types an entry only if that question is still open, so that a second one does not wait for the
  /// next question.
  void answer(std::size_t question, const std::string& entry);

  /// Gives the answer to a reader's request, after waiting a moment for an entry.
  Bytes take(wire::Prompt prompt);

  /// Gives what the reader is asking for now.
  std::optional<Question> question() const;

 private:
  mutable std::mutex mutex_;
  std::condition_variable typed_;
  std::deque<Bytes> entries_;
  std::size_t taken_ = 0;
  wire::Prompt prompt_{};
  Deadline asks_until_;
};

}  // namespace softcard
