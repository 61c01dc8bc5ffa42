#pragma once

#include "softcard/error.hpp"

namespace softcard {

/// Thrown by a card that leaves its slot in the middle of a request.
class CardPulled : public Error {
 public:
  using Error::Error;
};

}  // namespace softcard
