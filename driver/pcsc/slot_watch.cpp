#include "driver/pcsc/slot_watch.hpp"

#include "driver/pcsc/slot_names.hpp"
#include "softcard/error.hpp"

namespace softcard {

SlotWatch::SlotWatch(const ReaderConfig& reader, unsigned slot) {
  std::vector<std::string> listed;
  try {
    listed = context_.emplace().readers();
  } catch (const Error&) {
    // It does not see.
  }
  reader_ = SlotNames(reader, reader_entries(), listed)[slot];
  refresh();
}

void SlotWatch::refresh() {
  state_ = SCARD_STATE_UNAWARE;
  await_change(Clock::now() + std::chrono::seconds(1));
}

bool SlotWatch::await_card(Deadline deadline) {
  while (sees() && (state_ & SCARD_STATE_PRESENT) == 0 && await_change(deadline)) {
  }
  return (state_ & SCARD_STATE_PRESENT) != 0;
}

// The next card may be in before we look, so a change in the count of events will do too.
bool SlotWatch::await_removal(Deadline deadline) {
  const DWORD events = state_ >> 16;
  const auto is_there = [&] {
    return (state_ & SCARD_STATE_PRESENT) != 0 && state_ >> 16 == events;
  };
  while (is_there() && await_change(deadline)) {
  }
  return sees() && !is_there();
}

bool SlotWatch::await_change(Deadline deadline) {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
  if (!context_ || left <= 0) return false;
  SCARD_READERSTATE reader{.szReader = reader_.c_str(), .dwCurrentState = state_};
  const LONG result =
      SCardGetStatusChange(context_->handle(), static_cast<DWORD>(left), &reader, 1);
  if (result == static_cast<LONG>(SCARD_E_TIMEOUT)) return false;
  const bool is_known =
      result == SCARD_S_SUCCESS && (reader.dwEventState & SCARD_STATE_UNKNOWN) == 0;
  state_ = is_known ? reader.dwEventState : SCARD_STATE_UNAWARE;
  return is_known;
}

}  // namespace softcard
