#pragma once

#include <optional>

#include "driver/pcsc/context.hpp"
#include "ifd-handler/wire/deadline.hpp"
#include "ifd-handler/wire/reader_config.hpp"

namespace softcard {

/// A slot as PC/SC clients see it.
class SlotWatch {
 public:
  SlotWatch(const ReaderConfig& reader, unsigned slot);

  const std::string& reader_name() const { return reader_; }

  /// False if there is no pcscd, if it refuses this user, or if it does not have the slot.
  bool sees() const { return state_ != SCARD_STATE_UNAWARE; }

  /// These give false if it did not happen by the deadline, or if the watch does not see.
  bool await_card(Deadline deadline);

  /// Of the card that was there when the watch began.
  bool await_removal(Deadline deadline);

 private:
  std::optional<Context> context_;
  std::string reader_;
  DWORD state_ = SCARD_STATE_UNAWARE;
};

}  // namespace softcard
