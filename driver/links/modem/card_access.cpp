// The commands that take APDUs, or their parts, from the client.
#include <fmt/format.h>

#include "driver/links/modem/commands.hpp"

namespace softcard::modem {
namespace {

constexpr unsigned last_channel = 19;

/// The length comes first, and counts hex digits.
Bytes counted_apdu(const AtCommand& command, std::size_t position) {
  Bytes apdu = hex_value(command, position + 1);
  if (command.number(position, 0xFFFF) != 2 * apdu.size() || apdu.size() < 4)
    throw Refused(Failure::bad_parameter);
  return apdu;
}

// The client fetches what is announced, so 61xx, 6Cxx and 91xx go through.
void pass_through(Context& context, const AtCommand& command, ByteView apdu) {
  const std::string answer = to_hex(context.card().exchange(apdu).encode());
  context.lines.push_back(fmt::format("{}: {},\"{}\"", command.name, answer.size(), answer));
}

void generic_access(Context& context, const AtCommand& command) {
  enum : std::uint8_t { profile = 0x10, fetch = 0x12, response = 0x14, envelope = 0xC2 };
  const Bytes apdu = counted_apdu(command, 0);
  const std::uint8_t instruction = apdu[1];
  if (instruction == profile || instruction == fetch || instruction == response ||
      instruction == envelope)
    context.client_fetches = !context.client_has_toolkit;
  if (instruction == profile || instruction == response) context.proactive.clear();
  pass_through(context, command, apdu);
}

/// Without a path, the modem looks where such files usually are.
Response find_file(Terminal& card, const AtCommand& command) {
  const auto id = static_cast<FileId>(command.number(1, 0xFFFF));
  if (id == master_file_id) return card.select({});
  std::vector<Path> places{card.place_of(id, df_gsm), {telecom, id}, {id}};
  if (command.has(6)) {
    const Bytes ids = hex_value(command, 6);
    if (ids.size() % 2 != 0 || ids.size() >= 2 * Path::max_depth)
      throw Refused(Failure::bad_parameter);
    places = {Path()};
    for (std::size_t at = 0; at < ids.size(); at += 2) {
      if (word(ids[at], ids[at + 1]) != master_file_id)
        places[0] = places[0].child(word(ids[at], ids[at + 1]));
    }
    places[0] = places[0].child(id);
  }
  Response header = sw::ok;
  for (const Path& place : places) {
    if (header = card.select(place); header.status == sw::ok) break;
  }
  return header;
}

Response restricted_response(Terminal& card, const AtCommand& command) {
  enum : std::uint8_t {
    binary_in = 176,
    record_in = 178,
    header_in = 192,
    binary_out = 214,
    record_out = 220,
    status = 242
  };
  const auto parameter = [&](std::size_t position) {
    return low_byte(command.has(position) ? command.number(position, position == 4 ? 256 : 255)
                                          : 0);
  };
  const std::uint8_t instruction = parameter(0);
  if (instruction == status)
    return card.ask({card.toolkit_class(), status, parameter(2), parameter(3)}, parameter(4));
  const bool writes = instruction == binary_out || instruction == record_out;
  if (!writes && instruction != binary_in && instruction != record_in && instruction != header_in)
    throw Refused(Failure::not_supported);
  const Bytes data = writes ? hex_value(command, 5) : Bytes();
  if (writes && data.size() != parameter(4)) throw Refused(Failure::bad_parameter);
  Response header = find_file(card, command);
  if (header.status != sw::ok || instruction == header_in) return header;
  const std::array start{card.file_class(), instruction, parameter(2), parameter(3)};
  return writes ? card.run(make_apdu(start, data)) : card.ask(start, parameter(4));
}

void restricted_access(Context& context, const AtCommand& command) {
  const Response response = restricted_response(context.card(), command);
  context.lines.push_back(
      fmt::format("+CRSM: {},{}{}", response.status.sw1(), response.status.sw2(),
                  response.data.empty() ? "" : ",\"" + to_hex(response.data) + '"'));
}

/// TS 102 221 10.1.1
std::uint8_t on_channel(std::uint8_t cla, unsigned channel) {
  return low_byte(channel < 4 ? (cla & ((cla & 0x40) != 0 ? 0x80 : 0x8C)) | channel
                              : (cla & 0x80) | 0x40 | (channel - 4));
}

StatusWord close_channel(Terminal& card, unsigned channel) {
  return card.run(Bytes{0, 0x70, 0x80, low_byte(channel), 0}).status;
}

void open_application(Context& context, const AtCommand& command) {
  Terminal& card = context.card();
  const Bytes name = hex_value(command, 0);
  if (name.size() > 16) throw Refused(Failure::bad_parameter);
  const Response opened = card.run(Bytes{0, 0x70, 0, 0, 1});
  if (opened.data.size() != 1)
    throw Refused(card.is_usim() ? Failure::full : Failure::not_supported);
  if (card.run(make_apdu({on_channel(0, opened.data[0]), 0xA4, 4, 0x0C}, name)).status.is_error()) {
    close_channel(card, opened.data[0]);
    throw Refused(Failure::not_found);
  }
  context.lines.push_back(fmt::format("+CCHO: {}", opened.data[0]));
}

void channel_access(Context& context, const AtCommand& command) {
  Bytes apdu = counted_apdu(command, 1);
  apdu[0] = on_channel(apdu[0], command.number(0, last_channel));
  pass_through(context, command, apdu);
}

void close_application(Context& context, const AtCommand& command) {
  if (close_channel(context.card(), command.number(0, last_channel)) != sw::ok)
    throw Refused(Failure::bad_parameter);
}

}  // namespace

Rows card_access_commands() {
  return {{.name = "+CSIM", .set = generic_access},
          {.name = "+CRSM", .set = restricted_access},
          {.name = "+CCHO", .set = open_application},
          {.name = "+CGLA", .set = channel_access},
          {.name = "+CCHC", .set = close_application}};
}

}  // namespace softcard::modem
