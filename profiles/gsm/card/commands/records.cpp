#include "profiles/gsm/card/commands/commands.hpp"

namespace softcard::gsm {
namespace {

namespace mode {
enum : std::uint8_t { from_start, from_end, next, previous, absolute };
}

constexpr std::size_t no_record = 0;

bool is_record_mode(std::uint8_t p2) {
  return p2 == mode::next || p2 == mode::previous || p2 == mode::absolute;
}

/// The record that P1 and P2 address (8.5). Only a cyclic file wraps around.
std::size_t addressed_record(const Call& call) {
  const std::size_t count = call.ef().record_count();
  const std::size_t pointer = call.selection.record;
  const bool wraps = call.ef().structure == Structure::cyclic;
  std::size_t number = call.command.p1 != 0 ? call.command.p1 : pointer;
  if (call.command.p2 == mode::next) number = wraps && pointer == count ? 1 : pointer + 1;
  if (call.command.p2 == mode::previous) {
    number = pointer == no_record || (wraps && pointer == 1) ? count : pointer - 1;
  }
  return number <= count ? number : no_record;
}

void follow_with_pointer(const Call& call, std::size_t number) {
  if (call.command.p2 != mode::absolute) call.selection.record = number;
}

void add_newest_record(const Call& call, ByteView record) {
  call.edit_ef().rotate_in(record);
  call.selection.record = 1;
}

}  // namespace

// 8.5
Response read_record(const Call& call) {
  const File& file = call.ef();
  if (!is_record_mode(call.command.p2)) return sw::wrong_parameters;
  if (call.command.le != file.record_length) return sw::wrong_length.with(file.record_length);
  const std::size_t number = addressed_record(call);
  if (number == no_record) return sw::out_of_range;
  follow_with_pointer(call, number);
  return to_bytes(file.record(number));
}

// 8.6
Response update_record(const Call& call) {
  const File& file = call.ef();
  const ByteView record = call.command.data;
  const bool cyclic = file.structure == Structure::cyclic;
  if (cyclic ? call.command.p2 != mode::previous : !is_record_mode(call.command.p2)) {
    return sw::wrong_parameters;
  }
  if (record.size() != file.record_length) return sw::wrong_length.with(file.record_length);
  if (cyclic) {
    add_newest_record(call, record);
    return sw::ok;
  }
  const std::size_t number = addressed_record(call);
  if (number == no_record) return sw::out_of_range;
  call.edit_ef().write_record(number, record);
  follow_with_pointer(call, number);
  return sw::ok;
}

// 8.7
Response seek(const Call& call) {
  const File& file = call.ef();
  const ByteView pattern = call.command.data;
  const std::uint8_t how = low_nibble(call.command.p2);
  const unsigned type = high_nibble(call.command.p2) + 1;
  if (call.command.p1 != 0 || how > mode::previous || type > (call.phase() == Phase::one ? 1 : 2)) {
    return sw::wrong_parameters;
  }
  if (pattern.empty() || pattern.size() > file.record_length) return sw::wrong_length;

  const bool forwards = how == mode::from_start || how == mode::next;
  const auto step = [forwards](std::size_t number) { return forwards ? number + 1 : number - 1; };
  std::size_t& pointer = call.selection.record;
  const bool from_pointer = how >= mode::next && pointer != no_record;
  const std::size_t edge = forwards ? 1 : file.record_count();
  for (std::size_t number = from_pointer ? step(pointer) : edge;
       number >= 1 && number <= file.record_count(); number = step(number)) {
    if (!starts_with(file.record(number), pattern)) continue;
    pointer = number;
    return type == 1 ? sw::ok : call.announce({low_byte(number)});
  }
  return sw::not_found;
}

// 8.8
Response increase(const Call& call) {
  const ByteView addend = call.command.data;
  if (call.ef().record_length + addend.size() > 256) return sw::wrong_file_type;
  Bytes sum = to_bytes(call.ef().record(1));
  unsigned carry = 0;
  for (std::size_t place = 1; place <= std::max(sum.size(), addend.size()); ++place) {
    if (place <= addend.size()) carry += addend[addend.size() - place];
    if (place > sum.size()) continue;
    carry += sum[sum.size() - place];
    sum[sum.size() - place] = low_byte(carry);
    carry >>= 8;
  }
  if (carry != 0) return sw::maximum_reached;
  add_newest_record(call, sum);
  return call.announce(join(sum, addend));
}

}  // namespace softcard::gsm
