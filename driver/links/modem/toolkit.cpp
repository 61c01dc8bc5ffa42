// The toolkit on the line, as TS 27.007 clause 12 and ofono have it.
#include "driver/links/modem/commands.hpp"
#include "profiles/gsm/card/toolkit/objects.hpp"

namespace softcard::modem {
namespace {

namespace toolkit = gsm::toolkit;
using toolkit::Type;

void respond(Context& context, ByteView response) {
  Terminal& card = context.card();
  if (card.run(make_apdu({card.toolkit_class(), 0x14, 0, 0}, response)).status != sw::ok)
    throw Refused(Failure::not_allowed);
  context.proactive.clear();
  context.toolkit_has_ended = context.client_has_toolkit;
}

/// What needs no user is done even without a client. The rest waits for one.
void answer_alone(Context& context) {
  const Type type = toolkit::type_in(toolkit::objects_of(context.proactive));
  constexpr std::uint8_t no_service = 4;
  if (type == Type::send_sms)
    return respond(context, toolkit::response_to(context.proactive,
                                                 Bytes{toolkit::result::not_now, no_service}));
  if (type == Type::refresh || type == Type::set_up_menu)
    respond(context, toolkit::response_to(context.proactive, Bytes{toolkit::result::done}));
}

Bytes toolkit_data(const AtCommand& command) {
  Bytes data = hex_value(command, 0);
  if (data.size() > 0xFF) throw Refused(Failure::bad_parameter);
  return data;
}

void take_response(Context& context, const AtCommand& command) {
  respond(context, toolkit_data(command));
}

void take_envelope(Context& context, const AtCommand& command) {
  Terminal& card = context.card();
  Response response =
      card.run(make_apdu({card.toolkit_class(), 0xC2, 0, 0}, toolkit_data(command)));
  if (response.status.value == 0x6200) response = card.ask({0, 0xC0, 0, 0}, 0);
  if (response.status != sw::ok)
    throw Refused(response.status == sw::unknown_instruction ? Failure::not_supported
                                                             : Failure::not_allowed);
  if (!response.data.empty()) context.lines.push_back("+CUSATER: " + to_hex(response.data));
  context.client_has_toolkit = true;
}

void activate(Context& context, const AtCommand& command) {
  if (command.has(0) && command.number(0, 3) == 0) {
    context.client_has_toolkit = false;
  } else {
    offer_toolkit(context);
  }
}

}  // namespace

void offer_toolkit(Context& context) {
  context.client_has_toolkit = true;
  context.client_fetches = false;
  context.proactive.clear();
  if (context.terminal) context.card().send_profile();
}

void serve_toolkit(Context& context) {
  constexpr int most_in_a_row = 64;  // A menu may reset the card for ever.
  if (std::exchange(context.command_is_orphaned, false) && !context.proactive.empty())
    respond(context, toolkit::response_to(context.proactive, Bytes{toolkit::result::ended}));
  if (context.client_fetches) return;
  for (int turn = 0; turn < most_in_a_row && context.terminal && context.proactive.empty();
       ++turn) {
    Terminal& card = *context.terminal;
    const std::uint8_t size = card.take_announcement();
    if (size == 0) break;
    context.toolkit_has_ended = false;
    context.proactive = card.run(Bytes{card.toolkit_class(), 0x12, 0, 0, size}).data;
    const TlvList objects = toolkit::objects_of(context.proactive);
    if (toolkit::type_in(objects) == Type::refresh &&
        toolkit::qualifier_in(objects) == toolkit::qualifier::reset) {
      context.proactive.clear();
      context.toolkit_has_ended = context.client_has_toolkit;
      card.start();
    } else if (!context.client_has_toolkit) {
      answer_alone(context);
    } else if (!context.proactive.empty()) {
      context.news.push_back("+CUSATP: " + to_hex(context.proactive));
    }
  }
  if (std::exchange(context.toolkit_has_ended, false)) context.news.emplace_back("+CUSATEND");
}

Rows toolkit_commands() {
  return {{"+CUSATA", activate, nullptr, activate, "(0-3)"},
          {.name = "+CUSATT", .set = take_response},
          {.name = "+CUSATE", .set = take_envelope}};
}

}  // namespace softcard::modem
