#pragma once

#include <functional>
#include <map>
#include <string>

namespace softcard {

/// Takes something that the user should know, though the work goes on.
using Warn = std::function<void(const std::string& message)>;

inline void ignore_warning(const std::string& /*message*/) {}

/// Passes on the first 20 messages of each kind, and counts the rest.
class Complaints {
 public:
  explicit Complaints(Warn tell) : tell_(std::move(tell)) {}

  /// `kind` ends the sentence "and 5 more...". Without one, messages are of a kind if they
  /// differ only in `place` and in their digits.
  void add(const std::string& place, const std::string& message, std::string kind = "");

  /// Says how many were left out.
  void finish();

  std::size_t count() const { return count_; }

 private:
  struct Kind {
    std::size_t count = 0;
    std::string summary;
  };

  Warn tell_;
  std::map<std::string, Kind> kinds_;
  std::size_t count_ = 0;
};

}  // namespace softcard
