#pragma once

#include "driver/script/lpa/request.hpp"
#include "profiles/euicc/server/rsp_session.hpp"
#include "softcard/card.hpp"

namespace softcard::lpa {

/// Plays an LPA and its server against an eUICC. Between two requests it holds no logical channel,
/// and remembers only the session that `lpa authenticate` has begun.
class Player {
 public:
  explicit Player(Card& card) : card_(card) {}

  /// Gives what has happened, in a few lines. Throws Error.
  std::vector<std::string> play(Request request);

  /// The next download then begins a session of its own.
  void forget_session() { session_.forget(); }

 private:
  Card& card_;
  euicc::server::RspSession session_;
};

}  // namespace softcard::lpa
