// This is the IFD handler v3 interface. It only translates, and no exception leaves it.
#include <map>

#include "ifd-handler/attributes.hpp"
#include "ifd-handler/features.hpp"
#include "ifd-handler/log.hpp"
#include "ifd-handler/own_config.hpp"
#include "ifd-handler/wire/platform.hpp"
#include "ifd-handler/wire/unplugging.hpp"

namespace softcard::ifd {
namespace {

struct OpenSlots {
  std::mutex mutex;
  std::map<DWORD, std::shared_ptr<Slot>> by_lun;
};

/// The list is never destroyed: on SIGTERM, pcscd runs static destructors while its threads run.
OpenSlots& open_slots() {
  static auto* const slots = new OpenSlots;
  return *slots;
}

template <class Action>
RESPONSECODE guarded(Action action) noexcept {
  try {
    return action();
  } catch (const std::exception& failure) {
    log_error("reader", failure.what());
    return IFD_COMMUNICATION_ERROR;
  }
}

/// Holds on to the slot, since pcscd may close it during the call.
template <class Action>
RESPONSECODE with_slot(DWORD lun, Action action) noexcept {
  return guarded([&]() -> RESPONSECODE {
    std::unique_lock lock(open_slots().mutex);
    const auto found = open_slots().by_lun.find(lun);
    if (found == open_slots().by_lun.end()) return IFD_COMMUNICATION_ERROR;
    const std::shared_ptr<Slot> slot = found->second;
    lock.unlock();
    return action(*slot);
  });
}

RESPONSECODE open_slot(DWORD lun, const ReaderConfig& config) {
  constexpr DWORD slot_bits = 0xFFFF;  // The bits above them number the reader.
  const auto index = static_cast<unsigned>(lun & slot_bits);
  if (index >= config.slots) return IFD_COMMUNICATION_ERROR;
  auto slot = std::make_shared<Slot>(config, index);
  const std::lock_guard lock(open_slots().mutex);
  const bool is_new = open_slots().by_lun.emplace(lun, std::move(slot)).second;
  return is_new ? IFD_SUCCESS : IFD_COMMUNICATION_ERROR;
}

RESPONSECODE wait_for_change(DWORD lun, int timeout_ms) {
  return with_slot(lun, [&](Slot& slot) {
    slot.wait_for_change(std::chrono::milliseconds(timeout_ms));
    return IFD_SUCCESS;
  });
}

RESPONSECODE interrupt_wait(DWORD lun) {
  return with_slot(lun, [](Slot& slot) {
    slot.interrupt_wait();
    return IFD_SUCCESS;
  });
}

void unplug() {
  const std::lock_guard lock(open_slots().mutex);
  for (const auto& entry : open_slots().by_lun) entry.second->unplug();
}

/// The CCID driver says the same once its USB device has gone.
RESPONSECODE failure_in(const Slot& slot, RESPONSECODE otherwise) {
  return slot.is_unplugged() ? IFD_NO_SUCH_DEVICE : otherwise;
}

std::optional<wire::Buffer> capability(Slot& slot, DWORD tag) {
  if (slot.config().polled) return attribute(slot, tag);
  switch (tag) {
    case TAG_IFD_POLLING_THREAD_WITH_TIMEOUT: return native_bytes(&wait_for_change);
    case TAG_IFD_STOP_POLLING_THREAD: return native_bytes(&interrupt_wait);
    case unplug_tag: return native_bytes(&unplug);
    case TAG_IFD_POLLING_THREAD_KILLABLE:  // pcscd asks only when it is about to end that thread.
      slot.expect_closing();
      return std::nullopt;
    default: return attribute(slot, tag);
  }
}

RESPONSECODE deliver(const wire::Buffer& value, PUCHAR buffer, DWORD capacity, PDWORD length) {
  if (value.size() > capacity) return IFD_ERROR_INSUFFICIENT_BUFFER;
  std::ranges::copy(value, buffer);
  *length = static_cast<DWORD>(value.size());
  return IFD_SUCCESS;
}

}  // namespace
}  // namespace softcard::ifd

using namespace softcard;
using namespace softcard::ifd;

RESPONSECODE IFDHCreateChannelByName(DWORD Lun, LPSTR DeviceName) {
  return guarded([&] { return open_slot(Lun, config_for(DeviceName)); });
}

RESPONSECODE IFDHCreateChannel(DWORD Lun, DWORD /*Channel*/) {
  return guarded([&] { return open_slot(Lun, config_for(nullptr)); });
}

RESPONSECODE IFDHCloseChannel(DWORD Lun) {
  return with_slot(Lun, [&](Slot& slot) {
    slot.expect_closing();
    slot.interrupt_wait();
    const std::lock_guard lock(open_slots().mutex);
    open_slots().by_lun.erase(Lun);
    return IFD_SUCCESS;
  });
}

RESPONSECODE IFDHGetCapabilities(DWORD Lun, DWORD Tag, PDWORD Length, PUCHAR Value) {
  const DWORD given = std::exchange(*Length, 0);
  const DWORD capacity =
      Tag == TAG_IFD_ATR && !platform::host_sets_atr_capacity ? MAX_ATR_SIZE : given;
  return with_slot(Lun, [&](Slot& slot) {
    const auto value = capability(slot, Tag);
    if (value) return deliver(*value, Value, capacity, Length);
    *Length = given;  // pcscd has some attributes itself, and needs to know the room for them.
    return RESPONSECODE{IFD_ERROR_TAG};
  });
}

RESPONSECODE IFDHSetCapabilities(DWORD /*Lun*/, DWORD /*Tag*/, DWORD /*Length*/, PUCHAR /*Value*/) {
  return IFD_ERROR_TAG;
}

RESPONSECODE IFDHSetProtocolParameters(DWORD Lun, DWORD Protocol, UCHAR /*Flags*/, UCHAR /*PTS1*/,
                                       UCHAR /*PTS2*/, UCHAR /*PTS3*/) {
  return with_slot(Lun, [&](Slot& slot) {
    const bool selected =
        (Protocol == SCARD_PROTOCOL_T0 && slot.select_protocol(ifd::Protocol::t0)) ||
        (Protocol == SCARD_PROTOCOL_T1 && slot.select_protocol(ifd::Protocol::t1));
    return selected ? IFD_SUCCESS : IFD_PROTOCOL_NOT_SUPPORTED;
  });
}

RESPONSECODE IFDHPowerICC(DWORD Lun, DWORD Action, PUCHAR Atr, PDWORD AtrLength) {
  *AtrLength = 0;  // Not every host sets it on entry, so it cannot serve as the capacity.
  return with_slot(Lun, [&](Slot& slot) -> RESPONSECODE {
    if (Action == IFD_POWER_DOWN) {
      slot.power_down();
      return IFD_SUCCESS;
    }
    if (Action != IFD_POWER_UP && Action != IFD_RESET) return IFD_NOT_SUPPORTED;
    const wire::Buffer atr = Action == IFD_RESET ? slot.reset() : slot.power_up();
    return atr.empty() ? IFD_ERROR_POWER_ACTION : deliver(atr, Atr, MAX_ATR_SIZE, AtrLength);
  });
}

// Never answers IFD_ICC_NOT_PRESENT. pcscd would mark the slot empty behind the back of its
// status loop, and so hide a card that had come in meanwhile.
RESPONSECODE IFDHTransmitToICC(DWORD Lun, SCARD_IO_HEADER SendPci, PUCHAR TxBuffer, DWORD TxLength,
                               PUCHAR RxBuffer, PDWORD RxLength, PSCARD_IO_HEADER RecvPci) {
  std::span<std::uint8_t> response(RxBuffer, std::exchange(*RxLength, 0));
  return with_slot(Lun, [&](Slot& slot) -> RESPONSECODE {
    switch (slot.transmit({TxBuffer, TxLength}, response, SendPci.Protocol == SCARD_PROTOCOL_RAW)) {
      case Slot::Outcome::answered: break;
      case Slot::Outcome::mute: return IFD_RESPONSE_TIMEOUT;
      case Slot::Outcome::failed: return failure_in(slot, IFD_COMMUNICATION_ERROR);
      case Slot::Outcome::response_too_long: return IFD_ERROR_INSUFFICIENT_BUFFER;
    }
    *RxLength = static_cast<DWORD>(response.size());
    if (RecvPci != nullptr) RecvPci->Protocol = SendPci.Protocol;
    return IFD_SUCCESS;
  });
}

RESPONSECODE IFDHControl(DWORD Lun, DWORD dwControlCode, PUCHAR TxBuffer, DWORD TxLength,
                         PUCHAR RxBuffer, DWORD RxLength, LPDWORD pdwBytesReturned) {
  *pdwBytesReturned = 0;
  return with_slot(Lun, [&](Slot& slot) {
    const auto [result, answer] = control(slot, dwControlCode, {TxBuffer, TxLength});
    if (result != IFD_SUCCESS) return failure_in(slot, result);
    return deliver(answer, RxBuffer, RxLength, pdwBytesReturned);
  });
}

RESPONSECODE IFDHICCPresence(DWORD Lun) {
  return with_slot(
      Lun, [](Slot& slot) { return slot.card_present() ? IFD_ICC_PRESENT : IFD_ICC_NOT_PRESENT; });
}
