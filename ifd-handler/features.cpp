#include "ifd-handler/features.hpp"

#include "ifd-handler/pin_pad.hpp"

namespace softcard::ifd {
namespace {

// Their tags, from 2.3.
enum Feature : std::uint8_t {
  verify_pin = 0x06,
  modify_pin = 0x07,
  pin_properties = 0x0A,
  tlv_properties = 0x12
};

constexpr std::uint8_t ends_with_ok_key = 0x02;

constexpr std::uint32_t code_of(Feature feature) {
  return SCARD_CTL_CODE(0x330000 + feature);
}

wire::Buffer feature_list(bool has_keypad) {
  wire::Buffer list;
  for (const Feature feature : {verify_pin, modify_pin, pin_properties, tlv_properties}) {
    if (!has_keypad && feature != tlv_properties) continue;
    list.insert(list.end(), {feature, 4});
    for (const int shift : {24, 16, 8, 0})
      list.push_back(static_cast<std::uint8_t>(code_of(feature) >> shift));
  }
  return list;
}

// 2.6.14. Numbers have their low byte first.
wire::Buffer property_list(bool has_keypad) {
  enum : std::uint8_t {
    display = 1,
    validation = 2,
    second_timeout = 3,
    least_digits = 6,
    most_digits = 7,
    most_data = 10
  };
  wire::Buffer list{most_data, 4, 0, 0, 1, 0};
  if (!has_keypad) return list;
  // clang-format off
  list.insert(list.begin(), {display, 2, 0, 0,  validation, 1, ends_with_ok_key,  second_timeout, 1, 0,
                             least_digits, 1, 1,  most_digits, 1, wire::max_digits});
  // clang-format on
  return list;
}

}  // namespace

std::pair<RESPONSECODE, wire::Buffer> control(Slot& slot, DWORD code, wire::View input) {
  const bool has_keypad = slot.status().has_keypad;
  if (code == CM_IOCTL_GET_FEATURE_REQUEST) return {IFD_SUCCESS, feature_list(has_keypad)};
  if (code == code_of(tlv_properties)) return {IFD_SUCCESS, property_list(has_keypad)};
  if (has_keypad && code == code_of(pin_properties))
    return {IFD_SUCCESS, {0, 0, ends_with_ok_key, 0}};
  if (!has_keypad || (code != code_of(verify_pin) && code != code_of(modify_pin)))
    return {IFD_ERROR_NOT_SUPPORTED, {}};
  const std::optional<wire::Buffer> answer = enter_pins(
      slot, code == code_of(verify_pin) ? PinEntry::to_verify(input) : PinEntry::to_modify(input));
  return {answer ? IFD_SUCCESS : IFD_COMMUNICATION_ERROR, answer.value_or(wire::Buffer())};
}

}  // namespace softcard::ifd
