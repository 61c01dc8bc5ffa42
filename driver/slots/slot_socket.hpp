#pragma once

#include <optional>

#include "ifd-handler/descriptor.hpp"
#include "ifd-handler/reader_config.hpp"

namespace softcard {

/// The listening socket of one slot. To hold it is to have a card in that slot.
class SlotSocket {
 public:
  /// Nothing if another card has the slot. Throws Error if no slot can be had at all.
  static std::optional<SlotSocket> claim(const ReaderConfig& reader, unsigned slot);

  SlotSocket(SlotSocket&&) = default;
  ~SlotSocket();

  unsigned slot() const { return slot_; }
  int descriptor() const { return socket_.get(); }

 private:
  SlotSocket(unsigned slot, std::string path, Descriptor socket);

  unsigned slot_;
  std::string path_;
  Descriptor socket_;
};

/// The slot asked for, or else the first free one. Throws Error if there is none.
SlotSocket claim_slot(const ReaderConfig& reader, std::optional<unsigned> slot);

}  // namespace softcard
