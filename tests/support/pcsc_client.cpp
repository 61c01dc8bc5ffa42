#include <utility>

#include "driver/pcsc/context.hpp"
#include "ifd-handler/wire/deadline.hpp"
#include "tests/support/pcscd.hpp"

namespace softcard::test {
namespace {

/// On a Mac, a DWORD is shorter than a size_t.
DWORD length_of(const auto& buffer) {
  return static_cast<DWORD>(buffer.size());
}

std::string result_text(LONG result, const Bytes& buffer, DWORD size) {
  return result == SCARD_S_SUCCESS ? to_hex(ByteView(buffer).first(size)) : error_text(result);
}

}  // namespace

Client::Client() {
  const LONG result = SCardEstablishContext(SCARD_SCOPE_SYSTEM, nullptr, nullptr, &context_);
  if (result != SCARD_S_SUCCESS) throw std::runtime_error(error_text(result));
}

Client::~Client() {
  if (handle_ != 0) SCardDisconnect(handle_, SCARD_LEAVE_CARD);
  SCardReleaseContext(context_);
}

std::vector<std::string> Client::readers() const {
  std::string names(4096, '\0');
  DWORD size = length_of(names);
  SCardListReaders(context_, nullptr, names.data(), &size);
  std::vector<std::string> found;
  for (const char* name = names.c_str(); *name != '\0'; name += found.back().size() + 1)
    found.emplace_back(name);
  return found;
}

DWORD Client::state(unsigned slot) const {
  return await(slot, SCARD_STATE_PRESENT | SCARD_STATE_EMPTY);
}

DWORD Client::await(unsigned slot, DWORD flag, DWORD events) const {
  const std::string name = reader_name(slot);
  SCARD_READERSTATE state{.szReader = name.c_str(), .dwCurrentState = SCARD_STATE_UNAWARE};
  const Deadline deadline = Clock::now() + std::chrono::seconds(30);
  while ((state.dwCurrentState & flag) == 0 || state.dwCurrentState >> 16 < events) {
    // pcsc-lite takes a count of 0 for none, and would sleep through a first swap that is fast.
    if (events > 0 && state.dwCurrentState >> 16 == 0) {
      if (Clock::now() > deadline) throw std::runtime_error(name + ": no event for 30 seconds");
      state.dwCurrentState = SCARD_STATE_UNAWARE;
    }
    const LONG result = status_change(context_, 30'000, state);
    if (result != SCARD_S_SUCCESS) throw std::runtime_error(name + ": " + error_text(result));
    state.dwCurrentState = state.dwEventState;
  }
  return state.dwCurrentState;
}

LONG Client::connect(unsigned slot, DWORD protocols, DWORD share) {
  if (handle_ != 0) SCardDisconnect(std::exchange(handle_, 0), SCARD_LEAVE_CARD);
  return SCardConnect(context_, reader_name(slot).c_str(), share, protocols, &handle_, &protocol_);
}

LONG Client::reconnect(DWORD how) {
  return SCardReconnect(handle_, SCARD_SHARE_SHARED, protocol_, how, &protocol_);
}

std::string Client::transmit(const std::string& hex) const {
  const Bytes command = from_hex(hex);
  Bytes answer(65548);
  DWORD size = length_of(answer);
  const LONG result =
      SCardTransmit(handle_, protocol_ == SCARD_PROTOCOL_T0 ? SCARD_PCI_T0 : SCARD_PCI_T1,
                    command.data(), length_of(command), nullptr, answer.data(), &size);
  return result_text(result, answer, size);
}

std::string Client::attribute(DWORD id) const {
  Bytes value(264);
  DWORD size = length_of(value);
  const LONG result = SCardGetAttrib(handle_, id, value.data(), &size);
  return result_text(result, value, size);
}

std::string Client::control(DWORD code, const std::string& hex) const {
  const Bytes input = from_hex(hex);
  Bytes value(264);
  DWORD size = 0;
  const LONG result = SCardControl(handle_, code, input.data(), length_of(input), value.data(),
                                   length_of(value), &size);
  return result_text(result, value, size);
}

}  // namespace softcard::test
