#include <fmt/format.h>
#include <fmt/ranges.h>

#include "driver/links/modem/commands.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"
#include "profiles/gsm/card/codings/sms.hpp"
#include "softcard/error.hpp"

namespace softcard::modem {
namespace {

/// TS 27.005 3.1, and the status bytes of EF SMS that they stand for.
const std::vector<std::string_view> state_names{"REC UNREAD", "REC READ", "STO UNSENT", "STO SENT",
                                                "ALL"};
constexpr std::array<std::uint8_t, 4> status_bytes{3, 1, 7, 5};
enum State : std::size_t { unread, read, unsent, sent, any_state };

bool is_in_text_mode(const Context& context) {
  return context.kept_number("+CMGF") == 1;
}

class Store {
 public:
  explicit Store(Context& context)
      : card_(context.card()), shape_(card_.open(card_.place_of(0x6F3C, telecom))) {
    if (shape_.record_length < 2) throw Refused(Failure::card_failure);
  }

  std::size_t size() const { return shape_.record_count(); }

  /// Empty for a free one.
  Bytes record(std::size_t number) {
    const Bytes stored = card_.read_record(shape_, number);
    return stored[0] % 2 == 0 || stored[0] == 0xFF ? Bytes() : stored;
  }

  std::size_t used() {
    std::size_t count = 0;
    for (std::size_t number = 1; number <= size(); ++number)
      count += record(number).empty() ? 0 : 1;
    return count;
  }

  void write(std::size_t number, ByteView content) {
    card_.write_record(number, padded(content, shape_.record_length, 0xFF));
  }

  std::size_t add(ByteView content) {
    if (content.size() > shape_.record_length) throw Refused(Failure::bad_pdu);
    std::size_t number = 1;
    while (number <= size() && !record(number).empty()) ++number;
    if (number > size()) throw Refused(Failure::full);
    write(number, content);
    return number;
  }

 private:
  Terminal& card_;
  const File shape_;
};

std::size_t state_of(ByteView record) {
  return std::ranges::find(status_bytes, record[0] & 7) - status_bytes.begin();
}

std::size_t state_in(const Context& context, const AtCommand& command, std::size_t position,
                     State otherwise) {
  if (!command.has(position)) return otherwise;
  return is_in_text_mode(context) ? command.choice(position, state_names)
                                  : command.number(position, any_state);
}

/// "24/05/17,09:30:00+08" from "2024-05-17 09:30:00 +02:00"
std::string stamp_of(const std::string& time) {
  const std::size_t sign = time.rfind(' ') + 1;
  const int quarters =
      4 * std::stoi(time.substr(sign + 1)) + std::stoi(time.substr(time.size() - 2)) / 15;
  std::string stamp = time.substr(2, sign - 3);
  std::ranges::replace(stamp, '-', '/');
  std::ranges::replace(stamp, ' ', ',');
  return fmt::format(",\"{}{}{:02}\"", stamp, time[sign], quarters);
}

/// What +CSDH adds (3.4.2 and 3.4.3), of a record that is well-formed.
std::string header_fields(const gsm::Sms& sms, ByteView record, bool is_listed) {
  const ByteView tpdu = record.subspan(2 + (record[1] == 0xFF ? 0 : record[1]));
  const ByteView party = tpdu.subspan(sms.incoming ? 1 : 2);
  const ByteView rest = party.subspan(2 + (party[0] + 1) / 2);
  const auto length =
      std::ranges::count_if(sms.text, [](char byte) { return (byte & 0xC0) != 0x80; });
  if (is_listed) return fmt::format(",{},{}", party[1], length);
  const bool has_period = (tpdu[0] & 0x18) == 0x10;
  const std::string validity = sms.incoming ? "" : has_period ? fmt::format("{},", rest[2]) : ",";
  return fmt::format(",{},{},{},{},{}\"{}\",{},{}", party[1], tpdu[0], rest[0], rest[1], validity,
                     sms.service_centre,
                     sms.service_centre.starts_with('+') ? international_number : national_number,
                     length);
}

/// Two lines. The message then counts as read.
void tell_message(Context& context, Store& store, std::size_t number, Bytes record,
                  const std::string& start) {
  const Charset charset = context.profile.charset;
  if (is_in_text_mode(context)) {
    const std::optional<gsm::Sms> decoded = gsm::decode_sms(record);
    if (!decoded) throw Refused(Failure::not_supported);
    const gsm::Sms& sms = *decoded;
    const bool is_listed = start.starts_with("+CMGL");
    const std::string more =
        context.kept_number("+CSDH") == 1 ? header_fields(sms, record, is_listed) : "";
    context.lines.push_back(fmt::format("{}\"{}\",{},{}{}", start, state_names.at(state_of(record)),
                                        quoted(charset, sms.party),
                                        !sms.time.empty()            ? stamp_of(sms.time)
                                        : is_listed && !more.empty() ? ","
                                                                     : "",
                                        more));
    context.lines.push_back(to_line(charset, sms.text));
  } else {
    Bytes pdu = to_bytes(gsm::pdu_in(record));
    if (pdu.empty() || pdu[0] == 0xFF)
      pdu = join(Bytes{0}, ByteView(pdu).subspan(pdu.empty() ? 0 : 1));
    context.lines.push_back(
        fmt::format("{}{},,{}", start, state_of(record),
                    pdu.size() - std::min<std::size_t>(pdu.size(), 1 + pdu[0])));
    context.lines.push_back(to_hex(pdu));
  }
  if (state_of(record) != unread) return;
  record[0] = status_bytes[read];
  store.write(number, record);
}

void list_messages(Context& context, const AtCommand& command) {
  const std::size_t wanted = state_in(context, command, 0, unread);
  Store store(context);
  for (std::size_t number = 1; number <= store.size(); ++number) {
    const Bytes record = store.record(number);
    if (record.empty() || (is_in_text_mode(context) && !gsm::decode_sms(record))) continue;
    if (wanted == any_state || wanted == state_of(record))
      tell_message(context, store, number, record, fmt::format("+CMGL: {},", number));
  }
}

void list_states(Context& context, const AtCommand& /*command*/) {
  context.lines.push_back(is_in_text_mode(context)
                              ? fmt::format("+CMGL: (\"{}\")", fmt::join(state_names, "\",\""))
                              : "+CMGL: (0-4)");
}

void read_message(Context& context, const AtCommand& command) {
  Store store(context);
  const Bytes record = store.record(command.number(0, 0xFFFF));
  if (record.empty()) throw Refused(Failure::bad_index);
  tell_message(context, store, command.number(0, 0xFFFF), record, "+CMGR: ");
}

// The second value deletes all that are read; and sent; and unsent; or all.
void delete_messages(Context& context, const AtCommand& command) {
  constexpr std::array<unsigned, 4> least_flag{4, 1, 3, 2};
  const unsigned flag = command.has(1) ? command.number(1, 4) : 0;
  Store store(context);
  const std::size_t first = flag == 0 ? command.number(0, 0xFFFF) : 1;
  for (std::size_t number = first; number <= (flag == 0 ? first : store.size()); ++number) {
    const Bytes record = store.record(number);
    if (!record.empty() && (flag == 0 || flag >= least_flag.at(state_of(record))))
      store.write(number, Bytes{0});
  }
}

Bytes record_from_pdu(const AtCommand& command, const std::string& written) {
  const Bytes pdu = hex_value({.values = {written}}, 0);
  if (pdu.empty() || pdu.size() != 1 + pdu[0] + command.number(0, 255))
    throw Refused(Failure::bad_pdu);
  return join(Bytes{0}, pdu);
}

/// Clients differ on whether the character set holds for numbers too.
gsm::DiallingNumber number_in(const Context& context, const AtCommand& command) try {
  const std::string& given = command.text(0);
  const bool is_in_ucs2 =
      context.profile.charset == Charset::ucs2 && given.starts_with("00") && given.size() % 4 == 0;
  gsm::DiallingNumber number =
      gsm::DiallingNumber::parse(is_in_ucs2 ? from_line(Charset::ucs2, given) : given);
  if (command.has(1) && command.number(1, 255) == international_number) number.international = true;
  return number;
} catch (const UsageError&) {
  throw Refused(Failure::bad_number);
}

// 3.1: with the coding UCS2 in +CSMP, the text is in hex whatever the character set.
Bytes record_from_text(const Context& context, const AtCommand& command, std::size_t state,
                       const std::string& written) try {
  constexpr unsigned ucs2_coding = 8;
  const unsigned coding = context.kept_number("+CSMP", 3);
  if (coding != 0 && coding != ucs2_coding) throw Refused(Failure::not_supported);
  const std::vector<Bytes> parts = gsm::encode_sms(
      {.incoming = state <= read,
       .party = number_in(context, command).text(),
       .text = from_line(coding == 0 ? context.profile.charset : Charset::ucs2, written)},
      0);
  if (parts.size() != 1) throw Refused(Failure::text_too_long);
  return parts[0];
} catch (const UsageError&) {
  throw Refused(Failure::bad_number);
}

void write_message(Context& context, const AtCommand& command) {
  const std::size_t state = state_in(context, command, is_in_text_mode(context) ? 2 : 1, unsent);
  if (state == any_state) throw Refused(Failure::bad_parameter);
  context.after_prompt = [command, state](Context& later, const std::string& written) {
    Bytes record = is_in_text_mode(later) ? record_from_text(later, command, state, written)
                                          : record_from_pdu(command, written);
    record[0] = status_bytes.at(state);
    later.lines.push_back(fmt::format("+CMGW: {}", Store(later).add(record)));
  };
}

void send_message(Context& context, const AtCommand& command) {
  if (command.name == "+CMSS") throw Refused(Failure::no_network);
  context.after_prompt = [](Context&, const std::string&) { throw Refused(Failure::no_network); };
}

void tell_storage(Context& context, const AtCommand& command) {
  for (std::size_t i = 0; i < command.values.size(); ++i) command.choice(i, {"SM"});
  Store store(context);
  const std::string each =
      fmt::format("{}{},{}", command.values.empty() ? "\"SM\"," : "", store.used(), store.size());
  context.lines.push_back(fmt::format("+CPMS: {0},{0},{0}", each));
}

Bytes sms_parameters(Terminal& card) {
  const File shape = card.open(card.place_of(0x6F42, telecom));
  if (shape.record_length < gsm::sms_parameters_size) throw Refused(Failure::card_failure);
  return card.read_record(shape, 1);
}

void tell_service_centre(Context& context, const AtCommand& /*command*/) {
  const std::string number =
      gsm::decode_service_centre(sms_parameters(context.card())).value_or("");
  context.lines.push_back(
      fmt::format("+CSCA: \"{}\",{}", number,
                  number.starts_with('+') ? international_number : national_number));
}

void set_service_centre(Context& context, const AtCommand& command) try {
  const gsm::DiallingNumber number = number_in(context, command);
  context.card().write_record(1, gsm::with_service_centre(sms_parameters(context.card()), number));
} catch (const UsageError&) {
  throw Refused(Failure::bad_number);
}

void tell_service(Context& context, const AtCommand& command) {
  if (!command.values.empty()) command.number(0, 0);
  context.lines.emplace_back(command.values.empty() ? "+CSMS: 0,1,1,1" : "+CSMS: 1,1,1");
}

}  // namespace

Rows message_commands() {
  return {{"+CSMS", nullptr, tell_service, tell_service, "(0)"},
          {"+CPMS", nullptr, tell_storage, tell_storage, R"(("SM"),("SM"),("SM"))"},
          {"+CSCA", nullptr, tell_service_centre, set_service_centre},
          {.name = "+CMGL", .run = list_messages, .set = list_messages, .test = list_states},
          {.name = "+CMGR", .set = read_message},
          {.name = "+CMGD", .set = delete_messages},
          {.name = "+CMGW", .set = write_message},
          {.name = "+CMGS", .set = send_message},
          {.name = "+CMSS", .set = send_message}};
}

}  // namespace softcard::modem
