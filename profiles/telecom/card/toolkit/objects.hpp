// The data objects of the toolkit. Section numbers in this folder are those of TS 102 223.
#pragma once

#include <string>

#include "card-core/tlv.hpp"

namespace softcard::telecom::toolkit {

namespace tag {
enum : std::uint8_t {
  details = 0x01,
  devices = 0x02,
  result = 0x03,
  duration = 0x04,
  alpha = 0x05,
  address = 0x06,
  ussd = 0x0A,
  tpdu = 0x0B,
  text = 0x0D,
  tone = 0x0E,
  item = 0x0F,
  item_id = 0x10,
  response_length = 0x11,
  files = 0x12,
  default_text = 0x17,
  url = 0x31,

  must_understand = 0x80,  // This bit may be added to any tag above.

  proactive = 0xD0,
  sms_download = 0xD1,
  menu_selection = 0xD3,
};
}

/// 9.4
enum class Type : std::uint8_t {
  refresh = 0x01,
  set_up_call = 0x10,
  send_ussd = 0x12,
  send_sms = 0x13,
  launch_browser = 0x15,
  play_tone = 0x20,
  display_text = 0x21,
  get_inkey = 0x22,
  get_input = 0x23,
  select_item = 0x24,
  set_up_menu = 0x25,
};

/// 8.12
namespace result {
enum : std::uint8_t {
  done = 0x00,
  ended = 0x10,
  back = 0x11,
  help = 0x13,
  terminal_unable = 0x20,
  data_not_understood = 0x32,
  sms_error = 0x35,
  ussd_error = 0x37,
};
}

/// 8.12.2. This may follow `terminal_unable`.
inline constexpr std::uint8_t no_service = 0x04;

/// 8.6
namespace qualifier {
enum : std::uint8_t {
  start_anew = 0x00,  // Of REFRESH
  files_changed = 0x01,
  reset = 0x04,
  profile_state_change = 0x09,
  letters = 0x01,  // Of GET INKEY and GET INPUT
  ucs2 = 0x02,
  yes_or_no = 0x04,
  hidden = 0x04,
  wait_for_user = 0x80,  // Of DISPLAY TEXT
};
}

/// A command's details are its number, its type and its qualifier (8.6).
inline constexpr std::size_t details_size = 3;

inline constexpr std::size_t max_command_size = 255;

/// Gives the COMPREHENSION-TLV objects in these bytes, or none if they are malformed.
inline TlvList parse_objects(std::optional<ByteView> bytes) {
  return objects_in(bytes, TlvForm::one_byte_tags);
}

/// Codes an object that the terminal must understand.
Bytes object(std::uint8_t tag, ByteView value);

/// Finds an object with or without that demand. Gives no bytes if there is none.
ByteView value_of(const TlvList& objects, std::uint8_t tag);

/// Codes a proactive command. Throws UsageError if it gets too long.
Bytes command(Type type, std::uint8_t qualifier, ByteView objects);

/// These read a proactive command. Without details, its type and its qualifier are 0.
TlvList objects_of(ByteView command);
Type type_in(const TlvList& objects);
std::uint8_t qualifier_in(const TlvList& objects);

/// Gives a TERMINAL RESPONSE's data for this command.
Bytes response_to(ByteView command, ByteView result);

/// A text string is a coding scheme and then the text (8.15).
Bytes encode_text(std::string_view text);
std::string decode_text(ByteView value);

}  // namespace softcard::telecom::toolkit
