#pragma once

#include <fmt/format.h>

#include <csignal>
#include <memory>

#include "driver/pcsc/api.hpp"
#include "driver/pcsc/private/private_pcscd.hpp"
#include "softcard/bytes.hpp"

namespace softcard::test {

inline std::string reader_name(unsigned slot) {
  return fmt::format("softcard 00 {:02X}", slot);
}

/// A private pcscd with the handler under test, to which this process's PC/SC calls go.
class Pcscd {
 public:
  explicit Pcscd(const ReaderConfig& reader = {});
  ~Pcscd();

  const ReaderConfig& reader() const { return setup_->reader(); }
  const std::filesystem::path& folder() const { return setup_->folder().path(); }
  pid_t pid() const { return pid_; }
  std::string log() const;

  void start();

  /// Gives its wait status.
  int stop(int signal = SIGKILL);

 private:
  std::shared_ptr<PrivatePcscd> setup_;  // Held so, its code is not linked on a Mac.
  pid_t pid_ = 0;
};

/// A PC/SC context, and at most one card handle.
class Client {
 public:
  Client();
  Client(const Client&) = delete;
  ~Client();

  SCARDHANDLE handle() const { return handle_; }
  DWORD protocol() const { return protocol_; }

  std::vector<std::string> readers() const;
  DWORD state(unsigned slot) const;

  /// Waits until the slot has the flag and has seen that many insertions and removals.
  DWORD await(unsigned slot, DWORD flag, DWORD events = 0) const;

  LONG connect(unsigned slot, DWORD protocols = SCARD_PROTOCOL_T0 | SCARD_PROTOCOL_T1,
               DWORD share = SCARD_SHARE_SHARED);
  LONG reconnect(DWORD how);

  /// The answer in hex, or the text of the PC/SC error.
  std::string transmit(const std::string& hex) const;
  std::string attribute(DWORD id) const;
  std::string control(DWORD code, const std::string& hex = "") const;

 private:
  SCARDCONTEXT context_ = 0;
  SCARDHANDLE handle_ = 0;
  DWORD protocol_ = 0;
};

inline std::string error_text(LONG code) {
  return pcsc_stringify_error(code);
}

}  // namespace softcard::test
