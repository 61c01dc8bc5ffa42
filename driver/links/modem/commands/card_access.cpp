// The commands that take APDUs, or their parts, from the client.
#include <fmt/format.h>

#include "card-core/instructions.hpp"
#include "driver/links/modem/commands/commands.hpp"

namespace softcard::modem {
namespace {

constexpr unsigned last_channel = 19;
constexpr std::size_t max_aid_size = 16;

/// The values of +CRSM have these positions (TS 27.007 8.18).
namespace crsm {
enum : std::size_t { instruction, file_id, p1, p2, p3, data, path };
}

/// The length comes first, and counts hex digits.
Bytes counted_apdu(const AtCommand& command, std::size_t position) {
  constexpr std::size_t header_size = 4;
  Bytes apdu = command.hex(position + 1);
  const unsigned digits = command.number(position);
  if (digits != 2 * apdu.size() || apdu.size() < header_size) throw Refused(Failure::bad_parameter);
  return apdu;
}

// The client fetches what is announced, so 61xx, 6Cxx and 91xx go through.
void pass_through(Context& context, const AtCommand& command, ByteView apdu) {
  context.radio.is_in_doubt = true;
  const std::string answer = to_hex(context.card().exchange(apdu).encode());
  context.lines.push_back(fmt::format("{}: {},\"{}\"", command.name, answer.size(), answer));
}

void generic_access(Context& context, const AtCommand& command) {
  const Bytes apdu = counted_apdu(command, 0);
  const std::uint8_t instruction = apdu[1];
  const bool ends_proactive_command =
      instruction == ins::terminal_profile || instruction == ins::terminal_response;
  if (ends_proactive_command || instruction == ins::fetch || instruction == ins::envelope)
    context.client_fetches = !context.client_has_toolkit;
  if (ends_proactive_command) context.proactive.clear();
  pass_through(context, command, apdu);
}

Path given_directory(const AtCommand& command) {
  const Bytes ids = command.hex(crsm::path);
  if (ids.size() % sizeof(FileId) != 0 || ids.size() / sizeof(FileId) >= Path::max_depth)
    throw Refused(Failure::bad_parameter);
  Path directory;
  for (std::size_t at = 0; at < ids.size(); at += sizeof(FileId)) {
    const FileId id = word(ids[at], ids[at + 1]);
    if (id != master_file_id) directory = directory.child(id);
  }
  return directory;
}

/// A file of the second level has an id from 4F00 on (TS 102 221 8.6).
std::vector<Path> usual_places(const Terminal& card, FileId id) {
  constexpr std::uint8_t second_level = 0x4F;
  if (id >> 8 != second_level) return {card.path_of(id, df_gsm), {df_telecom, id}};
  if (!card.is_usim()) return {{df_telecom, df_phonebook, id}, {df_telecom, df_graphics, id}};
  return {{current_application, df_gsm_access, id},
          {df_telecom, df_phonebook, id},
          {current_application, df_phonebook, id},
          {current_application, df_5gs, id},
          {df_telecom, df_graphics, id}};
}

/// Without a path, the modem looks where such files usually are.
Response find_file(Terminal& card, const AtCommand& command) {
  const auto id = static_cast<FileId>(command.number(crsm::file_id));
  if (id == master_file_id) return card.select({});
  if (command.has(crsm::path)) return card.select(given_directory(command).child(id));
  for (const Path& path : usual_places(card, id)) {
    Response header = card.select(path);
    if (header.status == sw::ok) return header;
  }
  return card.select({id});
}

/// Gives 0 for a P3 of 256.
std::uint8_t header_byte(const AtCommand& command, std::size_t position) {
  return low_byte(command.number(position));
}

Response restricted_response(Terminal& card, const AtCommand& command) {
  const std::uint8_t instruction = header_byte(command, crsm::instruction);
  const auto header_in = [&](std::uint8_t cla) {
    return std::array{cla, instruction, header_byte(command, crsm::p1),
                      header_byte(command, crsm::p2)};
  };
  if (instruction == ins::status)
    return card.ask(header_in(card.toolkit_class()), header_byte(command, crsm::p3));

  const bool writes = instruction == ins::update_binary || instruction == ins::update_record;
  const bool reads = instruction == ins::read_binary || instruction == ins::read_record;
  const bool wants_file_header = instruction == ins::get_response;
  if (!writes && !reads && !wants_file_header) throw Refused(Failure::not_supported);
  const Bytes data = writes ? command.hex(crsm::data) : Bytes();
  if (writes && data.size() != header_byte(command, crsm::p3))
    throw Refused(Failure::bad_parameter);

  Response file_header = find_file(card, command);
  if (file_header.status != sw::ok || wants_file_header) return file_header;
  const std::array header = header_in(card.file_class());
  if (writes) return card.run(make_apdu(header, data));
  return card.ask(header, header_byte(command, crsm::p3));
}

void restricted_access(Context& context, const AtCommand& command) {
  const Response response = restricted_response(context.card(), command);
  if (command.has(crsm::data)) context.radio.is_in_doubt = true;
  std::string line = fmt::format("+CRSM: {},{}", response.status.sw1(), response.status.sw2());
  if (!response.data.empty()) line += fmt::format(",\"{}\"", to_hex(response.data));
  context.lines.push_back(line);
}

/// TS 102 221 10.1.1
std::uint8_t on_channel(std::uint8_t cla, unsigned channel) {
  constexpr unsigned first_extended_channel = 4;
  constexpr std::uint8_t proprietary_bit = 0x80;
  constexpr std::uint8_t extended_bit = 0x40;
  constexpr std::uint8_t secure_messaging_bits = 0x0C;
  const unsigned proprietary = cla & proprietary_bit;
  if (channel >= first_extended_channel)
    return low_byte(proprietary | extended_bit | (channel - first_extended_channel));
  const bool was_extended = (cla & extended_bit) != 0;
  const unsigned secure_messaging = was_extended ? 0 : cla & secure_messaging_bits;
  return low_byte(proprietary | secure_messaging | channel);
}

std::uint8_t open_channel(Terminal& card) {
  constexpr std::uint8_t expected_length = 1;
  const Response opened =
      card.run(Bytes{interindustry_class, ins::manage_channel, 0, 0, expected_length});
  if (opened.data.size() != expected_length)
    throw Refused(card.is_usim() ? Failure::full : Failure::not_supported);
  return opened.data[0];
}

StatusWord close_channel(Terminal& card, unsigned channel) {
  constexpr std::uint8_t p1_close = 0x80;
  const Bytes apdu{interindustry_class, ins::manage_channel, p1_close, low_byte(channel), 0};
  return card.run(apdu).status;
}

void open_application(Context& context, const AtCommand& command) {
  Terminal& card = context.card();
  const Bytes aid = command.hex(0);
  if (aid.size() > max_aid_size) throw Refused(Failure::bad_parameter);
  const std::uint8_t channel = open_channel(card);
  const std::uint8_t cla = on_channel(interindustry_class, channel);
  if (card.run(Terminal::select_application_command(cla, aid)).status.is_error()) {
    close_channel(card, channel);
    throw Refused(Failure::not_found);
  }
  context.lines.push_back(fmt::format("+CCHO: {}", channel));
}

void channel_access(Context& context, const AtCommand& command) {
  Bytes apdu = counted_apdu(command, 1);
  apdu[0] = on_channel(apdu[0], command.number(0));
  pass_through(context, command, apdu);
}

void close_application(Context& context, const AtCommand& command) {
  if (close_channel(context.card(), command.number(0)) != sw::ok)
    throw Refused(Failure::bad_parameter);
  // An LPA may have switched profiles on that channel, with no REFRESH.
  if (context.network != nullptr && context.network->admit_enabled_profile())
    context.radio.must_search = true;
}

}  // namespace

// clang-format off
Rows card_access_commands() {
  using namespace takes;
  const Parameter channel = range(0, last_channel).unlisted().required();
  const Parameter length = index().required();
  const Parameter hex = text().required();
  const Parameter p3 = range(0, max_short_le).unlisted().by_default(0);
  return {
    {.name = "+CSIM", .parameters = {length, hex}, .set = generic_access},
    {.name = "+CRSM", .parameters = {byte().required(), index(), byte().by_default(0), byte().by_default(0), p3, text(), text()},
     .set = restricted_access},
    {.name = "+CCHO", .parameters = {hex}, .set = open_application},
    {.name = "+CGLA", .parameters = {channel, length, hex}, .set = channel_access},
    {.name = "+CCHC", .parameters = {channel}, .set = close_application},
  };
}
// clang-format on

}  // namespace softcard::modem
