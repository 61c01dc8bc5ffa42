// The SIM's commands on files, after a short file id has been taken out of P1 or P2.
#include "profiles/gsm/card/commands/commands.hpp"
#include "profiles/uicc/card/addressing.hpp"
#include "profiles/uicc/card/commands/commands.hpp"

namespace softcard::uicc {
namespace {

using gsm::Action;
using gsm::Needs;
using Handler = Response (*)(const gsm::Call&);

/// Tables 11.10 and 11.14. Nothing for a P1 that is reserved.
std::optional<unsigned> short_id_in(const Call& call) {
  const std::uint8_t p1 = call.command.p1;
  if (p1 >= 0xA0 || (p1 == 0x80 && !call.tolerates("TS 102 221 8.3: a short file id is 1 to 30")))
    return std::nullopt;
  return p1 >= 0x80 ? p1 & 0x1F : 0;
}

Response on_binary(const Call& call, Action action, Handler handler) {
  const std::optional<unsigned> short_id = short_id_in(call);
  if (!short_id) return sw::wrong_p1_p2;
  if (const Refusal refusal = prepare_ef(call, *short_id, Needs::transparent, action))
    return *refusal;
  Command plain = call.command;
  if (plain.p1 >= 0x80) plain.p1 = 0;
  return handler(call.as(plain));
}

Response on_record(const Call& call, Action action, Handler handler) {
  Command plain = call.command;
  if (const Refusal refusal = prepare_ef(call, plain.p2 >> 3, Needs::records, action))
    return *refusal;
  plain.p2 &= 7;
  const bool reads_current =
      action == Action::read && plain.p1p2() == 4 && call.selection.record == 0;
  if (reads_current && call.ef().structure == Structure::cyclic &&
      call.tolerates("TS 102 221 11.1.1.1: after a selection there is no current record"))
    plain.p1 = 1;
  Response response = handler(call.as(plain));
  return response.status == sw::wrong_parameters ? sw::wrong_p1_p2 : std::move(response);
}

struct Search {
  enum Mode : std::uint8_t { forwards = 4, backwards = 5, after_pointer = 6, before_pointer = 7 };

  unsigned mode = forwards;
  ByteView pattern;
  std::size_t offset = 0;
  std::optional<std::uint8_t> after_byte;

  bool finds_in(ByteView record) const {
    const std::size_t start =
        after_byte ? std::ranges::find(record, *after_byte) - record.begin() + 1 : offset;
    return contains(record.subspan(std::min(start, record.size())), pattern);
  }

  std::size_t first_record(std::size_t p1, std::size_t pointer, std::size_t count) const {
    if (mode == after_pointer) return pointer + 1;
    if (mode == before_pointer) return pointer == 0 ? count : pointer - 1;
    return p1 != 0 ? p1 : pointer;
  }
};

}  // namespace

// 11.1.3
Response read_binary(const Call& call) {
  return on_binary(call, Action::read, gsm::read_binary);
}

// 11.1.4
Response update_binary(const Call& call) {
  if (!has_data(call)) return sw::wrong_length;
  return on_binary(call, Action::update, gsm::update_binary);
}

// 11.1.5
Response read_record(const Call& call) {
  return on_record(call, Action::read, gsm::read_record);
}

// 11.1.6
Response update_record(const Call& call) {
  return on_record(call, Action::update, gsm::update_record);
}

// 11.1.7
Response search_record(const Call& call) {
  constexpr unsigned enhanced = 6;
  const ByteView data = call.command.data;
  Search search{.mode = call.command.p2 & 7U, .pattern = data};
  if (search.mode < Search::forwards || search.mode > enhanced) return sw::wrong_p1_p2;
  if (data.size() < (search.mode == enhanced ? 3 : 1)) return sw::wrong_length;
  if (search.mode == enhanced) {
    search = {.mode = data[0] & 7U, .pattern = data.subspan(2), .offset = data[1]};
    if ((data[0] & 0x08) != 0) search.after_byte = data[1];
    if (search.mode < Search::forwards) return sw::wrong_data;
    if (high_nibble(data[0]) != 0 &&
        !call.tolerates("TS 102 221 table 11.13: the top bits of the search indication are 0"))
      return sw::wrong_data;
  }
  if (const Refusal refusal = prepare_ef(call, call.command.p2 >> 3, Needs::records, Action::read))
    return *refusal;

  const File& file = call.ef();
  std::size_t& pointer = call.selection.record;
  const bool up = search.mode % 2 == 0;
  std::size_t number = search.first_record(call.command.p1, pointer, file.record_count());
  if (search.mode < Search::after_pointer && (number == 0 || number > file.record_count()))
    return sw::record_not_found;
  Bytes found;
  for (; number >= 1 && number <= file.record_count(); up ? ++number : --number) {
    if (search.finds_in(file.record(number))) found.push_back(low_byte(number));
  }
  if (found.empty()) return sw::nothing_found;
  pointer = found[0];
  return call.announce(found);
}

// 11.1.8
Response increase(const Call& call) {
  constexpr std::size_t longest = 127;
  const std::optional<unsigned> short_id = short_id_in(call);
  if (!short_id || call.command.p2 != 0 || (call.command.p1 != 0 && call.command.p1 < 0x80))
    return sw::wrong_p1_p2;
  if (const Refusal refusal = prepare_ef(call, *short_id, Needs::cyclic, Action::increase))
    return *refusal;
  const std::size_t size = call.command.data.size();
  if (size == 0 || size > std::min(longest, call.ef().record_length)) return sw::wrong_length;
  if (call.ef().record_length > longest &&
      !call.tolerates("TS 102 221 11.1.8.2: INCREASE takes records of up to 127 bytes"))
    return sw::wrong_structure;
  return gsm::increase(call);
}

}  // namespace softcard::uicc
