// The commands that carry the others: logical channels, and the fetching of answers.
#include "card-core/atr.hpp"
#include "profiles/uicc/card/commands/commands.hpp"

namespace softcard::uicc {
namespace {

Response close_channel(Session& session, std::size_t number) {
  std::optional<Channel>& channel = session.channels[number];
  if (!channel) return sw::logical_channel_not_supported;
  Context{session, *channel}.change_application(std::nullopt);
  channel.reset();
  return sw::ok;
}

/// Gives `most_channels` if all are open.
std::size_t first_closed_channel(const Session& session) {
  std::size_t number = 0;
  while (number < most_channels && session.channels[number]) ++number;
  return number;
}

bool may_open(const Call& call, const Session& session, std::size_t number,
              const ChannelOffer& offer) {
  if (number == most_channels) return false;
  if (number >= offer.count)
    return number < standard_channels &&
           call.tolerates("TS 102 221 10.1.1: the card has the channels that its ATR announces");
  if (number < standard_channels || session.terminal_has_extended_channels) return true;
  return call.tolerates(
      "TS 102 221 11.1.17.1: channels 4 to 19 need TERMINAL CAPABILITY with tag 81");
}

// Table 8.3: a channel starts at the MF, unless it is opened from another than the basic one.
std::optional<Channel> new_channel(const Call& call, const Context& context) {
  const std::optional<Channel>& basic = context.session.channels[0];
  if (!basic || &*basic == &context.channel) return Channel();
  const Path& directory = call.selection.directory;
  if (call.memory.file(directory).attributes.contains(attribute::unshareable) &&
      !call.tolerates("TS 102 221 8.7: no channel is opened from a DF that is not shareable"))
    return std::nullopt;
  return Channel{.selection = {.directory = directory},
                 .application = context.channel.application,
                 .application_came_by_id = context.channel.application_came_by_id,
                 .routing = {.selected = context.channel.routing.selected}};
}

// 8.7. With P2 the terminal chooses the number, as ISO 7816-4 has it and physical cards allow.
Response open_channel(const Call& call, const Context& context) {
  Session& session = context.session;
  const ChannelOffer offer = channels_offered(call.chip.nvm.memory().value(value_name::atr));
  const bool terminal_chooses = call.command.p2 != 0;
  if (terminal_chooses && !offer.numbered_by_terminal &&
      !call.tolerates("TS 102 221 table 11.20: the card chooses the channel"))
    return sw::incorrect_p1_p2;
  if (!terminal_chooses && call.command.le != 1U) return sw::wrong_le.with(1);
  const std::size_t number = terminal_chooses ? call.command.p2 : first_closed_channel(session);
  if (!may_open(call, session, number, offer))
    return terminal_chooses ? sw::logical_channel_not_supported : sw::function_not_supported;
  if (session.channels[number]) return sw::incorrect_p1_p2;

  std::optional<Channel> opened = new_channel(call, context);
  if (!opened) return sw::conditions_of_use_not_satisfied;
  session.channels[number] = std::move(opened);
  if (terminal_chooses) return sw::ok;
  return Bytes{low_byte(number)};
}

}  // namespace

// 11.1.17
Response manage_channel(const Call& call, const Context& context) {
  enum : std::uint8_t { open = 0x00, close = 0x80 };
  const std::uint8_t number = call.command.p2;
  if (number >= most_channels) return sw::incorrect_p1_p2;
  if (call.command.p1 == open) return open_channel(call, context);
  if (call.command.p1 == close && number != 0) return close_channel(context.session, number);
  return sw::incorrect_p1_p2;
}

// 12.1.1. An answer may be fetched in pieces (7.3.1.1).
Response get_response(const Call& call, const Context& context) {
  Bytes& waiting = call.session.response_data;
  const std::size_t wanted = call.command.le.value_or(max_short_le);
  if (call.command.p1p2() != 0) return sw::incorrect_p1_p2;
  if (waiting.empty()) return sw::technical_problem;
  if (wanted > waiting.size()) return sw::wrong_le.with(waiting.size());
  Bytes piece = to_bytes(ByteView(waiting).first(wanted));
  Bytes rest = to_bytes(ByteView(waiting).subspan(wanted));
  waiting.clear();
  if (rest.empty()) return {std::move(piece), context.session.status_after_data};
  return {std::move(piece), call.keep_for_get_response(std::move(rest))};
}

}  // namespace softcard::uicc
