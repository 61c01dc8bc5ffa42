#pragma once

#include <optional>

#include "driver/pcsc/context.hpp"
#include "ifd-handler/wire/deadline.hpp"
#include "ifd-handler/wire/reader_config.hpp"
#include "softcard/error.hpp"

namespace softcard {

/// The service works and has the reader, but a card in it has not appeared.
class CardNotShown : public Error {
 public:
  using Error::Error;
};

/// A slot as PC/SC clients see it.
class SlotWatch {
 public:
  SlotWatch(const ReaderConfig& reader, unsigned slot);

  const std::string& reader_name() const { return reader_; }

  /// Gives false if there is no pcscd, if it refuses this user, or if it does not have the slot.
  bool sees() const { return state_ != SCARD_STATE_UNAWARE; }

  /// Tells whether the watch does not see because pcscd is stuck. `require_answer` then throws
  /// ServiceIsStuck.
  bool is_stuck() const { return !why_stuck_.empty(); }
  void require_answer() const;

  /// Gives false if no card has come by the deadline, or if the watch does not see.
  bool await_card(Deadline deadline);

  /// Gives false if the card that was there at the start has not gone by the deadline, or if the
  /// watch does not see.
  bool await_removal(Deadline deadline);

 private:
  std::optional<Context> context_;
  std::string why_stuck_;
  std::string reader_;
  DWORD state_ = SCARD_STATE_UNAWARE;
};

}  // namespace softcard
