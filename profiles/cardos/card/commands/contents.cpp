#include "profiles/cardos/card/commands/commands.hpp"

namespace softcard::cardos {
namespace {

enum class Suits { binary, records, cyclic };

struct EfCommand {
  std::uint8_t ins;
  Suits suits;
  ac::Position right;
  sm::Position command;
  sm::Position response;
};

// clang-format off
constexpr EfCommand ef_commands[] = {  // Tables 2.2.4.2-3 and 2.5.2.1-3
  {0xB0, Suits::binary,  ac::read,     sm::read_in,     sm::read_out},
  {0xD6, Suits::binary,  ac::update,   sm::update,      sm::none},
  {0xB2, Suits::records, ac::read,     sm::read_in,     sm::read_out},
  {0xDC, Suits::records, ac::update,   sm::update,      sm::none},
  {0xE2, Suits::records, ac::append,   sm::append,      sm::none},
  {0x32, Suits::cyclic,  ac::increase, sm::increase_in, sm::increase_out},
  {0x30, Suits::cyclic,  ac::decrease, sm::decrease_in, sm::decrease_out},
};
// clang-format on

namespace mode {
enum : std::uint8_t { first, last, next, previous, absolute, mask = 7 };
}

constexpr std::uint8_t short_id_in_p1 = 0x80;

/// A short file id selects the file FE00 plus that id.
Refusal select_short_id(const Call& call, unsigned short_id) {
  if (short_id == 0x1F) return sw::invalid_p1_p2;
  const auto id = static_cast<FileId>(0xFE00 + short_id);
  const File* file = call.memory.files.find(call.df_path().child(id));
  if (file == nullptr || file->is_directory()) return sw::file_not_found;
  if (call.channel.ef != id) call.make_current(call.df_path().child(id));
  return std::nullopt;
}

bool suits(const File& file, Suits wanted) {
  if (wanted == Suits::records) return is_record_file(file);
  return file.structure == (wanted == Suits::binary ? Structure::transparent : Structure::cyclic);
}

std::size_t offset_of(const Command& command) {
  return (command.p1 & short_id_in_p1) != 0 ? command.p2 : command.p1p2();
}

/// The number of the record that P1 and P2 address (3.30). The four relative modes move the
/// pointer.
Result<std::size_t> address_record(const Call& call, const std::vector<ByteView>& records) {
  const unsigned how = call.command.p2 & mode::mask;
  const std::uint8_t p1 = call.command.p1;
  const std::size_t count = records.size();
  std::size_t& pointer = call.channel.record;
  if (pointer > count) pointer = 0;
  if (how == mode::absolute) {
    const std::size_t number = p1 != 0 ? p1 : pointer;
    return number >= 1 && number <= count ? Result(number) : sw::not_found;
  }
  if (how > mode::absolute || (p1 != 0 && call.file().has_records())) return sw::invalid_p1_p2;

  const bool forwards = how == mode::first || how == mode::next;
  const std::size_t edge = forwards ? 0 : count + 1;
  const std::size_t step = forwards ? 1 : -1;
  const bool wraps =
      call.file().structure == Structure::cyclic && pointer == (forwards ? count : 1);
  const std::size_t start = how <= mode::last || pointer == 0 || wraps ? edge : pointer;
  for (std::size_t number = start + step; number >= 1 && number <= count; number += step) {
    if (p1 == 0 || records[number - 1][0] == p1) return pointer = number;
  }
  return sw::not_found;
}

Refusal check_record(const File& file, ByteView record) {
  if (file.has_records()) return record.size() == file.record_length ? Refusal() : sw::wrong_length;
  return record.size() >= 2 && record.size() == 2U + record[1] ? Refusal() : sw::broken_tlv;
}

Response append_and_point(const Call& call, ByteView record) {
  if (const Refusal refusal = add_record(call.edit_file(), record)) return *refusal;
  call.channel.record =
      call.file().structure == Structure::cyclic ? 1 : records_of(call.file()).size();
  return sw::ok;
}

/// Adds or subtracts, and makes the result the newest record.
Response change_value(const Call& call, std::size_t number, int sign) {
  const ByteView amount = call.command.data;
  const File& file = call.file();
  if (call.command.p1 != 0) return sw::invalid_p1_p2;
  if (amount.empty() || amount.size() > file.record_length) return sw::wrong_length;
  if (number == 0 || number > file.record_count()) return sw::not_found;
  Bytes value = to_bytes(file.record(number));
  int carry = 0;
  for (std::size_t i = 1; i <= value.size(); ++i, carry >>= 8) {
    carry += value[value.size() - i] + sign * (i <= amount.size() ? amount[amount.size() - i] : 0);
    value[value.size() - i] = low_byte(carry);
  }
  if (carry != 0) return sw::overflow;
  const Response stored = append_and_point(call, value);
  return stored.status == sw::ok ? join(value, amount) : stored;
}

}  // namespace

Refusal find_ef(Call& call) {
  const EfCommand& row = *std::ranges::find(ef_commands, call.command.ins, &EfCommand::ins);
  const bool binary = row.suits == Suits::binary;
  if (binary ? (call.command.p1 & short_id_in_p1) != 0 : call.command.p2 > mode::mask) {
    if (const Refusal refusal =
            select_short_id(call, binary ? call.command.p1 & 0x1F : call.command.p2 >> 3))
      return refusal;
  }
  if (!call.channel.ef) return sw::no_current_ef;
  const File& file = call.file();
  const Refusal state = check_state(call.memory, call.file_path());
  const bool exempt = state == sw::deactivated && row.right == ac::read &&
                      (flags_of(file) & flag::readable_when_deactivated) != 0;
  if (state && !exempt) return state;
  if (!suits(file, row.suits)) return sw::wrong_structure;
  call.protection = {right_for(file, row.right), sm_keys(file, row.command),
                     sm_keys(file, row.response)};
  return std::nullopt;
}

// 3.29
Response read_binary(Call& call) {
  const ByteView content = call.file().content;
  const std::size_t offset = offset_of(call.command);
  if (offset >= content.size()) return sw::invalid_p1_p2;
  const std::size_t buffer = edition_of(call.memory).buffer_size;
  return to_bytes(content.subspan(
      offset, std::min({content.size() - offset, call.command.le.value_or(0), buffer})));
}

// 3.35
Response update_binary(Call& call) {
  const std::size_t size = call.file().content.size();
  const std::size_t offset = offset_of(call.command);
  if (offset >= size) return sw::invalid_p1_p2;
  if (call.command.data.size() > size - offset) return sw::lc_contradicts_p1_p2;
  call.edit_file().write(offset, call.command.data);
  return sw::ok;
}

// 3.30. For Le = 00 the manual has all records up to the end; OpenSC needs just the one.
Response read_record(Call& call) {
  const std::vector<ByteView> records = records_of(call.file());
  Result<std::size_t> number = address_record(call, records);
  if (!number) return number.status();
  const ByteView record = records[*number - 1];
  return to_bytes(record.first(std::min(record.size(), call.command.le.value_or(0))));
}

// 3.36
Response update_record(Call& call) {
  const File& file = call.file();
  const ByteView record = call.command.data;
  if (const Refusal refusal = check_record(file, record)) return *refusal;
  if (file.structure == Structure::cyclic && (call.command.p2 & mode::mask) == mode::previous) {
    return call.command.p1 == 0 ? append_and_point(call, record) : sw::invalid_p1_p2;
  }
  std::vector<ByteView> records = records_of(file);
  Result<std::size_t> number = address_record(call, records);
  if (!number) return number.status();
  records[*number - 1] = record;
  Bytes content;
  for (const ByteView each : records) append(content, each);
  if (content.size() > capacity_of(file)) return sw::no_room;
  call.edit_file().content = std::move(content);
  return sw::ok;
}

// 3.3
Response append_record(Call& call) {
  if (call.command.p1 != 0 || (call.command.p2 & mode::mask) != 0) return sw::invalid_p1_p2;
  return append_and_point(call, call.command.data);
}

// 3.18
Response increase(Call& call) {
  return change_value(call, call.channel.record, 1);
}

// 3.8
Response decrease(Call& call) {
  return change_value(call, 1, -1);
}

Refusal add_record(File& file, ByteView record) {
  constexpr std::size_t max_records = 254;
  if (const Refusal refusal = check_record(file, record)) return refusal;
  const bool cyclic = file.structure == Structure::cyclic;
  if (file.content.size() + record.size() > capacity_of(file)) {
    if (!cyclic || file.content.empty()) return sw::no_room;
    file.rotate_in(record);
    return std::nullopt;
  }
  if (records_of(file).size() >= max_records) return sw::technical_problem;
  file.content.insert(cyclic ? file.content.begin() : file.content.end(), record.begin(),
                      record.end());
  return std::nullopt;
}

}  // namespace softcard::cardos
