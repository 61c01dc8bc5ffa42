#pragma once

#include <functional>
#include <string>

namespace softcard {

/// A way by which readers reach a card. The card is in for as long as its link lives.
class Link {
 public:
  /// Called on the link's own thread, for a card that it can serve no more.
  using OnLost = std::function<void(const std::string& reason)>;

  Link() = default;
  Link(const Link&) = delete;

  /// Lets a command that is under way finish.
  virtual ~Link() = default;
};

}  // namespace softcard
