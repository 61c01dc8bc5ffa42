#include "profiles/telecom/card/ota/scripts.hpp"

#include <utility>

#include "profiles/telecom/card/ota/instances.hpp"
#include "profiles/telecom/card/ota/remote_commands.hpp"
#include "profiles/telecom/card/toolkit/objects.hpp"

namespace softcard::telecom::ota {
namespace {

// 5.1
Bytes run_compact(const RemoteCard& card, ByteView script, std::size_t room) {
  constexpr std::size_t header_size = 5;
  std::size_t count = 0;
  Response last = sw::ok;
  while (!script.empty() && !last.status.is_error()) {
    ++count;
    const bool has_data = script.size() >= header_size && !gives_data(script[1]);
    const std::size_t size = header_size + (has_data ? script[header_size - 1] : 0);
    if (size > script.size()) {
      last = sw::wrong_length;
      break;
    }
    last = run_command(card, script.first(size), room);
    script = script.subspan(size);
  }
  last = cut_to_fit(std::move(last), room - compact_head_size);
  return join(Bytes{low_byte(count)}, from_number(last.status.value, 2), last.data);
}

/// 5.2
class ExpandedScript {
 public:
  ExpandedScript(const RemoteCard& card, std::size_t room) : card_(card), room_(room - overhead) {}

  ScriptResult run(ByteView script) {
    const Bytes indefinite_start{script_tag::indefinite_script, indefinite_length};
    is_indefinite_ = starts_with(script, indefinite_start);
    const TlvList whole = toolkit::parse_objects(script);
    const bool is_definite = script[0] == script_tag::definite_script;
    if (is_indefinite_) {
      run_objects(script.subspan(indefinite_start.size()));
    } else if (is_definite && whole.size() == 1) {
      run_objects(whole.begin()->value);
    } else {
      append(answers_, bad_format(is_definite ? wrong_length : unknown_tag));
    }
    return {response(), std::move(proactive_)};
  }

 private:
  enum Fault : std::uint8_t { unknown_tag = 1, wrong_length = 2, no_length = 3 };
  static constexpr std::size_t overhead = 20;
  static constexpr std::uint8_t indefinite_length = 0x80;

  static Bytes bad_format(Fault fault) { return tlv(script_tag::bad_format, Bytes{fault}); }

  /// A script's length has at most two further bytes, and 80 counts as a plain one.
  static std::optional<std::size_t> take_script_length(ByteView& rest) {
    constexpr std::uint8_t longest_form = 0x82;
    if (rest[0] > longest_form) return std::nullopt;
    return take_length(rest, rest[0] == indefinite_length ? TlvForm::simple : TlvForm::ber);
  }

  void run_objects(ByteView rest) {
    while (!rest.empty()) {
      const std::uint8_t tag = rest[0];
      if (is_indefinite_ && tag == 0) break;
      ++count_;
      rest = rest.subspan(1);
      const Fault if_malformed = rest.empty() ? no_length : wrong_length;
      const std::optional<std::size_t> size =
          rest.empty() ? std::nullopt : take_script_length(rest);
      if (!size || *size > rest.size()) {
        last_answer_ = bad_format(if_malformed);
        break;
      }
      if (!run_object(tag, rest.first(*size))) break;
      rest = rest.subspan(*size);
    }
    append(answers_, last_answer_);
  }

  /// Gives whether the script goes on.
  bool run_object(std::uint8_t tag, ByteView value) {
    constexpr std::uint8_t chaining_not_supported = 2;
    switch (tag) {
      case script_tag::command:
      case script_tag::command_to_understand: return run_apdu(value);
      case script_tag::error_action: on_error_ = to_bytes(value); return true;
      case script_tag::immediate_action: act(value); return true;
      case script_tag::chaining:
        last_answer_ = tlv(script_tag::chaining, Bytes{chaining_not_supported});
        return false;
      default: last_answer_ = bad_format(unknown_tag); return false;
    }
  }

  bool run_apdu(ByteView apdu) {
    const std::optional<Command> command = Command::parse(apdu);
    if (!command) {
      last_answer_ = bad_format(wrong_length);
      return false;
    }
    const std::size_t room_left = room_ - std::min(room_, answers_.size());
    const Response response = cut_to_fit(run_and_fetch(*command, apdu), room_left);
    last_answer_ = tlv(script_tag::answer, Response(response).encode());
    if (command->le || is_indefinite_) append(answers_, std::exchange(last_answer_, {}));
    if (response.status.is_error()) {
      act(on_error_);
      return false;
    }
    return response.status != more_data_available && answers_.size() <= room_;
  }

  // There is no GET RESPONSE in this format, so the card fetches for itself.
  Response run_and_fetch(const Command& command, ByteView apdu) const {
    Response response = run_command(card_, apdu, room_);
    if (!response.status.has_response_data()) return response;
    if (!command.le) return sw::ok;
    const Bytes get_response{command.cla, ins::get_response, 0, 0, response.status.sw2()};
    return run_command(card_, get_response, room_);
  }

  /// An action of one byte would only say when to respond, which this card does at the end.
  void act(ByteView objects) {
    Bytes whole = tlv(toolkit::tag::proactive, objects);
    if (objects.size() > 1 && whole.size() <= toolkit::max_command_size)
      proactive_.push_back(std::move(whole));
  }

  Bytes response() const {
    const Bytes end_of_content(2);
    if (is_indefinite_) {
      const Bytes start{script_tag::indefinite_response, indefinite_length};
      return join(start, answers_, end_of_content);
    }
    // The count is a signed integer.
    const std::size_t count_size = count_ < 0x80 ? 1 : 2;
    TlvBuilder objects;
    objects.add_number(script_tag::executed, count_, count_size).add_coded(answers_);
    return objects.wrapped_in(script_tag::definite_response);
  }

  const RemoteCard& card_;
  const std::size_t room_;
  bool is_indefinite_ = false;
  std::size_t count_ = 0;
  Bytes answers_;
  Bytes last_answer_;  // The answer to a command without Le is reported only if no other follows.
  Bytes on_error_;
  std::vector<Bytes> proactive_;
};

std::optional<Application> standard_application(std::uint32_t tar) {
  using enum RemoteScope;
  struct Range {
    std::uint32_t last;
    RemoteScope scope;
    bool takes_expanded = false;
  };
  constexpr std::uint32_t first = 0xB00000;
  // sysmocom's cards have the USIM at B00011, and people's scripts count on that.
  constexpr Range ranges[] = {
      {0xB00000, master_file}, {0xB00001, application},
      {0xB0000F, master_file}, {0xB00010, sim},
      {0xB00011, application}, {0xB0001F, sim},
      {0xB0011F, application}, {0xB0012F, master_file, true},
      {0xB0013F, sim, true},   {0xB001FF, application, true},
  };
  for (const Range& range : ranges) {
    if (tar >= first && tar <= range.last)
      return Application{.access = {.scope = range.scope}, .takes_expanded = range.takes_expanded};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Application> application_at(const Memory& memory, std::uint32_t tar) {
  const std::optional<Application> standard = standard_application(tar);
  const std::optional<std::vector<Instance>> instances = instances_of(memory);
  if (!instances) return standard;
  for (const Instance& instance : *instances) {
    if (std::ranges::count(instance.tars, tar) == 0) continue;
    return Application{.access = instance.access,
                       .takes_expanded = !standard || standard->takes_expanded,
                       .minimum = instance.minimum};
  }
  return std::nullopt;
}

ScriptResult run_script(const RemoteCard& card, ByteView script, bool takes_expanded,
                        std::size_t room) {
  // A compact script starts with a class byte on the basic channel, whose last two bits are 0.
  constexpr std::uint8_t channel_bits = 0x03;
  const bool is_expanded = takes_expanded && !script.empty() && (script[0] & channel_bits) != 0;
  if (is_expanded) return ExpandedScript(card, room).run(script);
  return {run_compact(card, script, room)};
}

}  // namespace softcard::telecom::ota
