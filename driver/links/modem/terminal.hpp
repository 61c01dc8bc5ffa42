#pragma once

#include <utility>

#include "card-core/apdu.hpp"
#include "card-core/file.hpp"
#include "driver/links/modem/at_line.hpp"
#include "softcard/card.hpp"

namespace softcard::modem {

inline constexpr FileId telecom = 0x7F10;
inline constexpr FileId df_gsm = 0x7F20;

enum class Lock { open, pin, puk, dead };

/// The modem as the card sees it. It knows the card only through APDUs: a USIM in classes 00 and
/// 80, and else a SIM in class A0. What cannot go on is thrown as Refused.
class Terminal {
 public:
  explicit Terminal(Card& card) : card_(card) {}

  /// Resets the card, finds its application and gives it the profile.
  void start();
  void send_profile();
  bool is_started() const { return is_started_; }

  bool is_usim() const { return !application_.empty(); }
  std::uint8_t file_class() const { return is_usim() ? 0x00 : 0xA0; }
  std::uint8_t toolkit_class() const { return is_usim() ? 0x80 : 0xA0; }

  /// As it is.
  Response exchange(ByteView apdu);

  /// Fetches an answer that is announced, and gives 9000 for 91xx.
  Response run(ByteView apdu);

  /// The same for a command whose P3 is what it expects, where 0 means all.
  Response ask(std::array<std::uint8_t, 4> header, std::uint8_t size);

  /// That of the command that the card has announced, which is then forgotten. Or 0.
  std::uint8_t take_announcement() { return std::exchange(announced_, 0); }

  /// The USIM's file, or the SIM's in this directory.
  Path place_of(FileId id, FileId sim_directory) const {
    return {is_usim() ? current_application : sim_directory, id};
  }

  /// Gives the header.
  Response select(const Path& path);

  /// Selects an EF, and gives its shape.
  File open(const Path& path);

  /// The whole content too.
  File read(const Path& path);

  // Of the file that is open.
  Bytes read_record(const File& file, std::size_t number);
  void write_record(std::size_t number, ByteView record);

  /// Of PIN1.
  Lock lock();
  bool pin_is_enabled();

  /// Of PIN 1 or 2, or of its PUK.
  unsigned tries_left(unsigned number, bool of_puk);

  /// For VERIFY and the other commands that take codes.
  void present(std::uint8_t instruction, unsigned number, const std::vector<std::string>& codes);

  /// Throws for any status word but 9000.
  void require_success(StatusWord status);

  static constexpr FileId current_application = 0x7FFF;

 private:
  Bytes find_usim();

  Card& card_;
  bool is_started_ = false;
  Bytes application_;
  std::uint8_t announced_ = 0;
};

}  // namespace softcard::modem
