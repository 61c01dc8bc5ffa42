// A small application that reads the messages on a SIM. It knows nothing of softcard.
#pragma once

#ifdef __APPLE__
#include <PCSC/winscard.h>
#include <PCSC/wintypes.h>
#else
#include <winscard.h>
#endif

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

struct CardError : std::runtime_error {
  using runtime_error::runtime_error;
};
struct NoCard : CardError {
  using CardError::CardError;
};
struct WrongPin : CardError {
  using CardError::CardError;
};
struct PinBlocked : CardError {
  using CardError::CardError;
};

class Inbox {
 public:
  explicit Inbox(const std::string& reader);
  Inbox(const Inbox&) = delete;
  ~Inbox();

  void unlock(const std::string& pin) const;

  /// The unread messages, which it marks as read.
  std::vector<std::string> fetch() const;

 private:
  using Bytes = std::vector<std::uint8_t>;

  Bytes send(Bytes command, const Bytes& data = {}) const;

  SCARDCONTEXT context_ = 0;
  SCARDHANDLE card_ = 0;
};
