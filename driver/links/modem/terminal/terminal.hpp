#pragma once

#include <utility>

#include "card-core/apdu.hpp"
#include "card-core/file.hpp"
#include "driver/links/modem/at/failure.hpp"
#include "driver/links/modem/terminal/card_files.hpp"
#include "softcard/card.hpp"

namespace softcard::modem {

inline constexpr std::uint8_t interindustry_class = 0x00;
inline constexpr std::uint8_t uicc_class = 0x80;
inline constexpr std::uint8_t sim_class = 0xA0;

/// What the card asks for before it lets the modem use it.
enum class Lock { open, needs_pin, needs_puk, blocked_for_good };

enum class Pin { pin1, pin2 };

/// The modem as the card sees it. It knows the card only through APDUs: a USIM in classes 00 and
/// 80, and else a SIM in class A0. What cannot go on is thrown as Refused.
class Terminal {
 public:
  explicit Terminal(Card& card) : card_(card) {}

  /// Resets the card, finds its application and gives it the profile.
  void start();
  void send_profile();
  bool is_started() const { return is_started_; }

  /// Tells whether the card was reset, fell mute or got a code since the last call.
  bool take_news() { return std::exchange(has_news_, false); }

  /// Sends STATUS, by which a terminal learns that the card is there, and has something for it.
  void poll();

  bool is_usim() const { return !application_.empty(); }
  std::uint8_t file_class() const { return is_usim() ? interindustry_class : sim_class; }
  std::uint8_t toolkit_class() const { return is_usim() ? uicc_class : sim_class; }

  /// Sends the command, and gives the card's answer as it is.
  Response exchange(ByteView apdu);

  /// Also fetches response data, and gives 9000 for 91xx.
  Response run(ByteView apdu);

  /// Runs a command whose P3 is the length that it expects, where 0 means all.
  Response ask(std::array<std::uint8_t, 4> header, std::uint8_t length);

  /// Fetches the response data that a UICC holds back after a warning.
  Response fetch_after_warning();

  /// Selects an application by its AID, on the channel of this class byte.
  static Bytes select_application_command(std::uint8_t cla, ByteView aid);

  /// Gives the length of the proactive command that the card has announced, and forgets it. Gives 0
  /// if there is none.
  std::uint8_t take_proactive_length() { return std::exchange(proactive_length_, 0); }

  /// Gives the path of the USIM's file, or of the SIM's in this directory.
  Path path_of(FileId id, FileId sim_directory) const {
    return {is_usim() ? current_application : sim_directory, id};
  }

  /// Gives the file's header.
  Response select(const Path& path);

  /// Selects an EF, and gives its shape without its content.
  File open(const Path& path);

  /// Selects an EF, and gives it with its content.
  File read(const Path& path);

  bool has_file(const Path& path) { return !is_missing(select(path).status); }

  std::string imsi();

  // These work on the file that is open.
  void write_binary(std::size_t offset, ByteView bytes);
  Bytes read_record(const File& file, std::size_t number);
  void write_record(std::size_t number, ByteView record);

  /// Throws for any status word but 9000.
  void require_success(StatusWord status);

  // terminal_pins.cpp has these. The first two are about PIN1.
  Lock lock();
  bool pin_is_enabled();
  unsigned pin_tries_left(Pin pin);
  unsigned puk_tries_left(Pin pin);

  /// Sends VERIFY, or another of the commands that take codes.
  void present(std::uint8_t instruction, Pin pin, const std::vector<std::string>& codes);

 private:
  static bool is_access_denied(StatusWord status);
  static bool is_missing(StatusWord status);

  Bytes find_usim();
  bool has_isdr();
  Response select_application();
  Response select_on_usim(const Path& path);
  Response select_on_sim(const Path& path);
  Response select_and_rehabilitate(const Path& path);
  void require_written(StatusWord status);

  /// Gives P2 for a command that takes codes.
  std::uint8_t reference_of(Pin pin, std::uint8_t instruction);
  unsigned tries_left_on_sim(std::size_t offset_in_header);
  unsigned tries_left_on_usim(std::uint8_t instruction, Pin pin);

  Card& card_;
  bool is_started_ = false;
  bool has_news_ = true;
  Bytes application_;
  std::uint8_t proactive_length_ = 0;
};

}  // namespace softcard::modem
