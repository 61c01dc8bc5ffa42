// The reader tells these things about itself. docs/reference/reader.md lists the values.
#pragma once

#include <optional>

#include "ifd-handler/pcsc_driver_api.hpp"
#include "ifd-handler/slot.hpp"

namespace softcard::ifd {

/// Gives the value of a capability tag or SCardGetAttrib attribute, if the reader has it.
std::optional<wire::Buffer> attribute(Slot& slot, DWORD tag);

/// Gives an object's bytes in the machine's own order, as pcscd expects pointers and numbers.
template <class Value>
wire::Buffer native_bytes(const Value& value) {
  const auto* first = reinterpret_cast<const std::uint8_t*>(&value);
  return {first, first + sizeof value};
}

}  // namespace softcard::ifd
