#include "profiles/gsm/card/ota/scripts.hpp"

#include <utility>

#include "profiles/gsm/card/toolkit/objects.hpp"

namespace softcard::gsm::ota {
namespace {

constexpr StatusWord cut_short{0x62F1};
constexpr std::uint8_t read_binary_instruction = 0xB0;

/// The commands of 7.1 and 7.2, by the way in which their data goes.
constexpr std::array<std::uint8_t, 3> give_data{read_binary_instruction, 0xB2, 0xC0};
constexpr std::array<std::uint8_t, 17> take_data{0xA4, 0xD6, 0xDC, 0xA2, 0x32, 0x04,
                                                 0x44, 0xE0, 0xE4, 0xD4, 0x20, 0x24,
                                                 0x26, 0x28, 0x2C, 0xCB, 0xDB};

bool gives_data(std::uint8_t instruction) {
  return std::ranges::count(give_data, instruction) > 0;
}

/// A length of 00 asks for all that there is.
Response run_once(const RemoteCard& card, Command command) {
  Response response = card(command);
  if (command.le != 256U || !response.status.corrects_length()) return response;
  command.le = response.status.sw2();
  return card(command);
}

/// TS 23.048 8.2.1: in class A0, SELECT also takes a path.
Response select_path(const RemoteCard& card, const Command& command) {
  const Bytes ids = join(command.p1 == 8 ? from_number(master_file_id, 2) : Bytes(), command.data);
  Response response = sw::wrong_length;
  for (std::size_t at = 0; at + 1 < ids.size() && (at == 0 || !response.status.is_error()); at += 2)
    response = card({.cla = command.cla, .ins = command.ins, .data = ByteView(ids).subspan(at, 2)});
  return response;
}

Response run_command(const RemoteCard& card, ByteView apdu, std::size_t room) {
  constexpr std::uint8_t by_name = 4;
  const std::optional<Command> command = Command::parse(apdu);
  if (!command) return sw::wrong_length;
  if (!gives_data(command->ins) && std::ranges::count(take_data, command->ins) == 0)
    return sw::unknown_instruction;
  if (command->ins == 0xA4 && command->p1 == by_name) return sw::wrong_parameters;
  if (command->ins == 0xA4 && command->cla == 0xA0 && (command->p1 & 0xFE) == 8)
    return select_path(card, *command);
  Response response = run_once(card, *command);
  const bool reads_to_the_end = command->ins == read_binary_instruction && command->le == 256U;
  for (Command more = *command; reads_to_the_end && response.status == sw::ok &&
                                response.data.size() % 256 == 0 && response.data.size() <= room;) {
    more.p1 = low_byte((command->p1 < 0x80 ? command->p1 : 0) + response.data.size() / 256);
    const Response piece = run_once(card, more);
    if (piece.data.empty()) break;
    append(response.data, piece.data);
  }
  return response;
}

Response within(Response response, std::size_t room) {
  return response.data.size() <= room ? std::move(response)
                                      : Response(padded(response.data, room, 0), cut_short);
}

// 5.1
Bytes run_compact(const RemoteCard& card, ByteView script, std::size_t room) {
  constexpr std::size_t header_size = 5;
  std::size_t count = 0;
  Response last = sw::ok;
  while (!script.empty() && !last.status.is_error()) {
    const std::size_t size =
        header_size + (script.size() < header_size || gives_data(script[1]) ? 0 : script[4]);
    last = size <= script.size() ? run_command(card, script.first(size), room) : sw::wrong_length;
    script = script.subspan(std::min(size, script.size()));
    ++count;
  }
  last = within(std::move(last), room - 3);
  return join(Bytes{low_byte(count)}, from_number(last.status.value, 2), last.data);
}

/// 5.2
class ExpandedScript {
 public:
  ExpandedScript(const RemoteCard& card, std::size_t room) : card_(card), room_(room - overhead) {}

  ScriptResult run(ByteView script) {
    is_indefinite_ = starts_with(script, Bytes{indefinite_script, 0x80});
    const TlvList whole = objects_in(script);
    if (is_indefinite_) {
      run_objects(script.subspan(2));
    } else if (const auto objects =
                   whole.size() == 1 ? whole.find(definite_script) : std::nullopt) {
      run_objects(*objects);
    } else {
      report_bad_format(script[0] == definite_script ? wrong_length : unknown_tag);
    }
    const Bytes count = from_number(count_, count_ < 0x80 ? 1 : 2);
    result_.response = is_indefinite_
                           ? join(Bytes{indefinite_response, 0x80}, answers_, Bytes(2))
                           : tlv(definite_response, join(tlv(executed, count), answers_));
    return std::move(result_);
  }

 private:
  // TS 101 220 7.2
  enum Tag : std::uint8_t {
    definite_script = 0xAA,
    definite_response = 0xAB,
    indefinite_script = 0xAE,
    indefinite_response = 0xAF,
    command = 0x22,
    answer = 0x23,
    executed = 0x80,
    immediate_action = 0x81,
    error_action = 0x82,
    chaining = 0x83,
    bad_format = 0x90,
  };
  enum Fault : std::uint8_t { unknown_tag = 1, wrong_length = 2, no_length = 3 };

  static constexpr std::size_t overhead = 20;

  void run_objects(ByteView rest) {
    for (bool goes_on = true; goes_on && !rest.empty() && !(is_indefinite_ && rest[0] == 0);) {
      ++count_;
      if (rest.size() < 2) return report_bad_format(no_length);
      const std::size_t head = 2 + (rest[1] > 0x80 ? rest[1] & 0x7F : 0);
      if (head > std::min<std::size_t>(rest.size(), 4)) return report_bad_format(wrong_length);
      const std::size_t size = head == 2 ? rest[1] : to_number(rest.subspan(2, head - 2));
      if (size > rest.size() - head) return report_bad_format(wrong_length);
      goes_on = run_object(rest[0], rest.subspan(head, size));
      rest = rest.subspan(head + size);
    }
    append(answers_, last_answer_);
  }

  bool run_object(std::uint8_t tag, ByteView value) {
    constexpr std::uint8_t chaining_not_supported = 2;
    if ((tag & 0x7F) == command && value.size() >= 4) return run_apdu(value);
    if ((tag & 0x7F) == command) {
      last_answer_ = tlv(bad_format, Bytes{wrong_length});
    } else if (tag == error_action) {
      on_error_ = to_bytes(value);
    } else if (tag == immediate_action) {
      act(value);
    } else if (tag == chaining) {
      last_answer_ = tlv(chaining, Bytes{chaining_not_supported});
    } else {
      last_answer_ = tlv(bad_format, Bytes{unknown_tag});
    }
    return tag == error_action || tag == immediate_action;
  }

  // There is no GET RESPONSE in this form, so the card fetches for itself.
  bool run_apdu(ByteView apdu) {
    const bool wants_data = Command::parse(apdu).value_or(Command()).le.has_value();
    Response response = run_command(card_, apdu, room_);
    if (response.status.announces_answer())
      response = wants_data
                     ? run_command(card_, Bytes{apdu[0], 0xC0, 0, 0, response.status.sw2()}, room_)
                     : sw::ok;
    response = within(std::move(response), room_ - std::min(room_, answers_.size()));
    last_answer_ = tlv(answer, join(response.data, from_number(response.status.value, 2)));
    if (wants_data || is_indefinite_) append(answers_, std::exchange(last_answer_, {}));
    if (response.status.is_error()) act(on_error_);
    return !response.status.is_error() && response.status != cut_short && answers_.size() <= room_;
  }

  /// One byte would only say when to respond, which this card does at the end.
  void act(ByteView objects) {
    Bytes whole = tlv(toolkit::tag::proactive, objects);
    if (objects.size() > 1 && whole.size() <= toolkit::max_command_size)
      result_.proactive.push_back(std::move(whole));
  }

  void report_bad_format(Fault fault) { append(answers_, tlv(bad_format, Bytes{fault})); }

  const RemoteCard& card_;
  const std::size_t room_;
  bool is_indefinite_ = false;
  std::size_t count_ = 0;
  Bytes answers_;
  Bytes last_answer_;  // Of a command without Le. It is reported only if no other follows.
  Bytes on_error_;
  ScriptResult result_;
};

}  // namespace

// sysmocom's cards have the USIM at B00011, and people's scripts count on that.
std::optional<Application> application_at(std::uint32_t tar) {
  using enum RemoteScope;
  if (tar < 0xB00000 || tar > 0xB001FF) return std::nullopt;
  const std::uint32_t number = tar - 0xB00000;
  if (number >= 0x120)
    return Application{number < 0x130 ? master_file : number < 0x140 ? sim : application, true};
  if (number == 0x01 || number == 0x11 || number >= 0x20) return Application{application};
  return Application{number < 0x10 ? master_file : sim};
}

ScriptResult run_script(const RemoteCard& card, ByteView script, bool takes_expanded,
                        std::size_t room) {
  if (takes_expanded && !script.empty() && (script[0] & 3) != 0)
    return ExpandedScript(card, room).run(script);
  return {run_compact(card, script, room)};
}

}  // namespace softcard::gsm::ota
