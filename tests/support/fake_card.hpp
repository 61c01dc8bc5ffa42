#pragma once

#include <functional>
#include <mutex>
#include <thread>

#include "driver/links/slots/slot_server.hpp"

namespace softcard::test {

inline const std::string t0_atr = "3B021450";
inline const std::string t1_atr = "3BE200FFC11031FE55C8029C";
inline const std::string dual_atr = "3B80800101";

/// Answers a command with the command itself, and its own status word. Keeps a log of the rest.
class EchoCard : public Card {
 public:
  struct Log {
    std::mutex mutex;
    std::string events;  // R for a reset, O for power off, C for a command.
  };

  EchoCard(std::string atr, std::string status, std::shared_ptr<Log> log = std::make_shared<Log>());

  Bytes reset() override;
  void power_off() override;
  Bytes transmit(ByteView command) override;

 private:
  void note(char event);

  std::string atr_;
  std::string status_;
  std::shared_ptr<Log> log_;
};

std::unique_ptr<SlotServer> insert_echo(const ReaderConfig& reader, unsigned slot,
                                        const std::string& atr = t0_atr,
                                        const std::string& status = "9000");

/// A card process that writes the wire format by hand, as docs/internals/wire-protocol.md gives it.
/// It serves one connection, and then keeps it open until it is destroyed.
class RawPeer {
 public:
  class Line {
   public:
    explicit Line(int socket) : socket_(socket) {}
    void write(const std::string& hex) const;
    void greet() const { write("534F465443415244 00000001"); }

    /// The next request in hex, or nothing at the end.
    std::string read() const;
    void answer(const std::string& request, const std::string& payload) const;

    /// Greets, answers power requests, and gives the first command.
    std::string behave_until_command() const;
    void close() const;

   private:
    int socket_;
  };

  RawPeer(const ReaderConfig& reader, unsigned slot, std::function<void(const Line&)> behaviour);
  ~RawPeer();

 private:
  SlotSocket slot_;
  std::mutex mutex_;
  Descriptor connection_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace softcard::test
