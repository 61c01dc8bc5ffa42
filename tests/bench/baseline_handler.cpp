// The two readers to measure against. With the device name "self:", it answers by itself. With
// "hop:PATH", it makes one blocking write and one blocking read on that Unix socket.
#include <array>
#include <cstring>
#include <string_view>

#include "ifd-handler/pcsc_driver_api.hpp"
#include "ifd-handler/wire/sockets.hpp"

namespace {

constexpr std::array<UCHAR, 2> atr{0x3B, 0x00};
constexpr std::array<UCHAR, 2> done{0x90, 0x00};

std::array<int, 16> sockets{};

RESPONSECODE give(const std::array<UCHAR, 2>& bytes, PUCHAR buffer, PDWORD length) {
  std::memcpy(buffer, bytes.data(), *length = bytes.size());
  return IFD_SUCCESS;
}

}  // namespace

RESPONSECODE IFDHCreateChannelByName(DWORD Lun, LPSTR DeviceName) {
  const std::string_view name = DeviceName;
  std::error_code error;
  sockets.at(Lun >> 16) = name.starts_with("hop:")
                              ? softcard::connect_to({std::string(name.substr(4))}, error).release()
                              : -1;
  return error ? IFD_COMMUNICATION_ERROR : IFD_SUCCESS;
}

RESPONSECODE IFDHTransmitToICC(DWORD Lun, SCARD_IO_HEADER /*SendPci*/, PUCHAR TxBuffer,
                               DWORD TxLength, PUCHAR RxBuffer, PDWORD RxLength,
                               PSCARD_IO_HEADER /*RecvPci*/) {
  const int socket = sockets.at(Lun >> 16);
  if (socket < 0) return give(done, RxBuffer, RxLength);
  if (::write(socket, TxBuffer, TxLength) < 0) return IFD_COMMUNICATION_ERROR;
  *RxLength = ::read(socket, RxBuffer, *RxLength);
  return IFD_SUCCESS;
}

RESPONSECODE IFDHGetCapabilities(DWORD /*Lun*/, DWORD Tag, PDWORD Length, PUCHAR Value) {
  if (Tag != TAG_IFD_SIMULTANEOUS_ACCESS) return IFD_ERROR_TAG;
  *Length = 1;
  *Value = sockets.size();
  return IFD_SUCCESS;
}

RESPONSECODE IFDHPowerICC(DWORD /*Lun*/, DWORD /*Action*/, PUCHAR Atr, PDWORD AtrLength) {
  return give(atr, Atr, AtrLength);
}

RESPONSECODE IFDHICCPresence(DWORD /*Lun*/) {
  return IFD_ICC_PRESENT;
}

RESPONSECODE IFDHSetProtocolParameters(DWORD /*Lun*/, DWORD /*Protocol*/, UCHAR /*Flags*/,
                                       UCHAR /*PTS1*/, UCHAR /*PTS2*/, UCHAR /*PTS3*/) {
  return IFD_SUCCESS;
}

RESPONSECODE IFDHCreateChannel(DWORD /*Lun*/, DWORD /*Channel*/) {
  return IFD_NOT_SUPPORTED;
}

RESPONSECODE IFDHCloseChannel(DWORD /*Lun*/) {
  return IFD_SUCCESS;
}

RESPONSECODE IFDHSetCapabilities(DWORD /*Lun*/, DWORD /*Tag*/, DWORD /*Length*/, PUCHAR /*Value*/) {
  return IFD_ERROR_TAG;
}

RESPONSECODE IFDHControl(DWORD /*Lun*/, DWORD /*dwControlCode*/, PUCHAR /*TxBuffer*/,
                         DWORD /*TxLength*/, PUCHAR /*RxBuffer*/, DWORD /*RxLength*/,
                         LPDWORD /*pdwBytesReturned*/) {
  return IFD_ERROR_NOT_SUPPORTED;
}
