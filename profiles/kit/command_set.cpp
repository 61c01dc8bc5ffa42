#include "profiles/kit/command_set.hpp"

#include <algorithm>
#include <array>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/kit/text/counts.hpp"

namespace softcard {
namespace {

constexpr Meaning iso_meanings[] = {
    {"9000", "done"},
    {"61xx", "an answer is waiting"},
    {"6282", "the end was reached, or nothing was found"},
    {"6283", "the file is deactivated"},
    {"6285", "the file is terminated"},
    {"6300", "authentication failed"},
    {"63Cx", "the last digit counts the tries left, or a write's retries"},
    {"6581", "memory failure"},
    {"67xx", "wrong length"},
    {"6881", "logical channel not available"},
    {"6882", "secure messaging not supported here"},
    {"6884", "chaining error"},
    {"6981", "the command does not suit the file"},
    {"6982", "access condition not fulfilled"},
    {"6983", "the code is blocked"},
    {"6984", "the file or code is not usable"},
    {"6985", "conditions of use not satisfied"},
    {"6986", "no EF is selected"},
    {"6987", "secure messaging key not found"},
    {"6988", "secure messaging key not valid"},
    {"6A80", "wrong data"},
    {"6A81", "function not supported"},
    {"6A82", "file not found"},
    {"6A83", "record not found"},
    {"6A84", "not enough memory"},
    {"6A85", "the length does not suit the TLV structure"},
    {"6A86", "wrong P1 or P2"},
    {"6A87", "the length does not suit P1 and P2"},
    {"6A88", "referenced data not found"},
    {"6A89", "the file exists"},
    {"6Bxx", "wrong P1 or P2"},
    {"6Cxx", "wrong Le"},
    {"6D00", "unknown instruction"},
    {"6E00", "unknown class"},
    {"6Fxx", "technical problem"},
};

constexpr std::array code_instructions{ins::verify, ins::change_reference_data,
                                       ins::disable_verification, ins::enable_verification,
                                       ins::reset_retry_counter};
constexpr std::array write_instructions{ins::update_binary, ins::update_record, ins::append_record,
                                        ins::increase};
constexpr unsigned count_bits = 0x000F;

bool has_count(StatusWord status) {
  return (status.value & ~count_bits) == sw::successful_after_retries.value;
}

std::string_view look_up(std::span<const Meaning> meanings, StatusWord status) {
  const std::string digits = to_hex(from_number(status.value, 2));
  for (const Meaning& meaning : meanings) {
    if (std::ranges::equal(meaning.pattern, digits,
                           [](char want, char got) { return want == 'x' || want == got; })) {
      return meaning.text;
    }
  }
  return {};
}

}  // namespace

std::string_view CommandSet::meaning(StatusWord status) const {
  const std::string_view own = look_up(meanings, status);
  return own.empty() ? iso_meaning(status) : own;
}

std::string_view iso_meaning(StatusWord status) {
  return look_up(iso_meanings, status);
}

bool counts_retries(const Command& command, StatusWord status) {
  return has_count(status) && std::ranges::count(write_instructions, command.ins) > 0;
}

std::string counted_meaning(const Command& command, StatusWord status) {
  const unsigned count = status.value & count_bits;
  if (counts_retries(command, status)) return "done, after " + count_of(count, "retry", "retries");
  if (!has_count(status) || std::ranges::count(code_instructions, command.ins) == 0) return {};
  const std::string tries = count_of(count, "try", "tries") + " left";
  return command.data.empty() ? tries : "wrong code; " + tries;
}

const CommandSet& iso_command_set() {
  static const CommandSet command_set{
      .cla = 0x00,
      .select_p2 = 0x0C,
      .verify =
          [](const Memory&, std::string_view code, std::string_view value) {
            return make_apdu({0x00, ins::verify, 0, parse_hex_byte(code, 0, 0xFF)},
                             to_bytes(value));
          },
      .unblock =
          [](const Memory&, std::string_view code, std::string_view puk, std::string_view pin) {
            return make_apdu({0x00, ins::reset_retry_counter, 0, parse_hex_byte(code, 0, 0xFF)},
                             join(to_bytes(puk), to_bytes(pin)));
          },
      .command_name = [](const Command&) { return std::string_view(); },
      .secrecy = [](const Command&, const Memory&, const Path&) { return Secrecy(); },
      .retried = [](const Command&,
                    unsigned retries) { return sw::successful_after_retries.with(retries); },
      .meanings = with_en726_meanings({})};
  return command_set;
}

std::vector<Meaning> with_en726_meanings(std::vector<Meaning> own) {
  own.insert(own.end(), {{"9Fxx", "an answer is waiting"},
                         {"91xx", "done, and a proactive command is waiting"},
                         {"9300", "the toolkit is busy"},
                         {"9Exx", "the download has failed, and an answer is waiting"},
                         {"920x", "done, after retries"},
                         {"9240", "memory problem"},
                         {"9400", "no EF is selected"},
                         {"9402", "out of range"},
                         {"9404", "file or pattern not found"},
                         {"9408", "the command does not suit the file"},
                         {"9802", "no such code"},
                         {"9804", "access condition not fulfilled"},
                         {"9808", "contradicts the state of the code"},
                         {"9810", "contradicts the invalidation status"},
                         {"9840", "the code is blocked"},
                         {"9850", "the maximum is reached"}});
  return own;
}

Bytes padded_verify(std::uint8_t cla, std::uint8_t reference, std::string_view value) {
  const bool is_hex = value.size() > en726::code_size;
  const Bytes code = is_hex ? parse_hex(value, en726::code_size) : en726::encode_code(value);
  return make_apdu({cla, ins::verify, 0, reference}, code);
}

Bytes padded_unblock(std::uint8_t cla, std::uint8_t reference, std::string_view puk,
                     std::string_view new_pin) {
  return make_apdu({cla, ins::reset_retry_counter, 0, reference},
                   join(en726::encode_code(parse_digits(puk, 4, 8)),
                        en726::encode_code(parse_digits(new_pin, 4, 8))));
}

std::uint8_t pin_number(std::string_view code) {
  return low_byte(1 + parse_choice(code, {"1", "2", "pin1", "pin2"}) % 2);
}

}  // namespace softcard
