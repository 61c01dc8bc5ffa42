// The commands that concern the link with the terminal, and no file.
#include "card-core/atr.hpp"
#include "card-core/tlv.hpp"
#include "profiles/gsm/card/toolkit/toolkit.hpp"
#include "profiles/uicc/card/commands/commands.hpp"

namespace softcard::uicc {
namespace {

constexpr std::size_t standard_channels = 4;

Response close_channel(const Call& call, std::size_t number) {
  std::optional<Channel>& closing = call.card.channels[number];
  if (!closing) return sw::no_such_channel;
  Call(call.command, call.chip, call.card, *closing).change_application(std::nullopt);
  closing.reset();
  return sw::ok;
}

bool may_open(const Call& call, std::size_t number, const ChannelOffer& offer) {
  if (number >= offer.count)
    return number < standard_channels &&
           call.tolerates("TS 102 221 10.1.1: the card has the channels that its ATR announces");
  return number < standard_channels || call.card.terminal_has_extended_channels ||
         call.tolerates(
             "TS 102 221 11.1.17.1: channels 4 to 19 need TERMINAL CAPABILITY with tag 81");
}

// 8.7. With P2 the terminal chooses the number, as ISO 7816-4 has it and physical cards allow.
Response open_channel(const Call& call) {
  auto& channels = call.card.channels;
  const ChannelOffer offer = channels_offered(call.memory.value(value_name::atr));
  const bool chosen = call.command.p2 != 0;
  if (chosen && !offer.numbered_by_terminal &&
      !call.tolerates("TS 102 221 table 11.20: the card chooses the channel"))
    return sw::wrong_p1_p2;
  if (!chosen && call.command.le != 1U) return sw::wrong_le.with(1);
  const std::size_t number =
      chosen ? call.command.p2
             : std::ranges::find_if(channels, std::logical_not()) - channels.begin();
  if (number == most_channels || !may_open(call, number, offer))
    return chosen ? sw::no_such_channel : sw::unsupported;
  if (channels[number]) return sw::wrong_p1_p2;

  // Table 8.3
  Channel opened;
  if (channels[0] && &call.channel != &*channels[0]) {
    if (call.memory.file(call.selection.directory).attributes.contains(attribute::unshareable) &&
        !call.tolerates("TS 102 221 8.7: no channel is opened from a DF that is not shareable"))
      return sw::not_now;
    opened = {{.directory = call.selection.directory},
              call.channel.application,
              call.channel.application_came_by_id};
  }
  channels[number] = std::move(opened);
  return chosen ? Bytes() : Bytes{low_byte(number)};
}

bool takes_parameters(const Call& call) {
  return call.command.p1p2() == 0 ||
         call.tolerates("TS 102 221 10.1.3: parameters that are not used are 00");
}

}  // namespace

// 12.1.1. An answer may be fetched in pieces (7.3.1.1).
Response get_response(const Call& call) {
  Bytes& waiting = call.session.waiting;
  const std::size_t wanted = call.command.le.value_or(256);
  if (call.command.p1p2() != 0) return sw::wrong_p1_p2;
  if (waiting.empty()) return sw::technical_problem;
  if (wanted > waiting.size()) return sw::wrong_le.with(waiting.size());
  Bytes piece = to_bytes(ByteView(waiting).first(wanted));
  waiting = to_bytes(ByteView(waiting).subspan(wanted));
  return {std::move(piece),
          waiting.empty() ? call.card.waiting_status
                          : sw::response_waiting.with(std::min<std::size_t>(waiting.size(), 256))};
}

// 11.1.17
Response manage_channel(const Call& call) {
  enum : std::uint8_t { open = 0x00, close = 0x80 };
  const std::uint8_t number = call.command.p2;
  if (number >= most_channels) return sw::wrong_p1_p2;
  if (call.command.p1 == close && number != 0) return close_channel(call, number);
  return call.command.p1 == open ? open_channel(call) : sw::wrong_p1_p2;
}

// 11.1.19
Response terminal_capability(const Call& call) {
  enum : std::uint8_t { capabilities = 0xA9, extended_channels = 0x81 };
  if (!takes_parameters(call)) return sw::wrong_p1_p2;
  const auto whole = objects_in(call.command.data).find(capabilities);
  if (!(whole && TlvList::parse(*whole)) &&
      !call.tolerates("TS 102 221 11.1.19.2: the capabilities are a data object A9"))
    return sw::wrong_data;
  if (objects_in(whole).find(extended_channels)) call.card.terminal_has_extended_channels = true;
  return sw::ok;
}

// 11.2.1
Response terminal_profile(const Call& call) {
  if (const Refusal refusal = check_toolkit_form(call)) return *refusal;
  return has_data(call) ? gsm::toolkit::terminal_profile(call) : sw::wrong_length;
}

Refusal check_toolkit_form(const Call& call) {
  if (call.command.cla != 0x80 &&
      !call.tolerates("TS 102 221 table 10.5: the toolkit uses the basic channel"))
    return sw::unknown_class;
  return takes_parameters(call) ? Refusal() : sw::wrong_p1_p2;
}

}  // namespace softcard::uicc
