#include <fmt/format.h>

#include "driver/links/modem/commands.hpp"

namespace softcard::modem {
namespace {

enum CodeInstruction : std::uint8_t {
  verify_code = 0x20,
  change_code = 0x24,
  disable_code = 0x26,
  enable_code = 0x28,
  unblock_code = 0x2C
};

void tell_lock(Context& context, const AtCommand& /*command*/) {
  const Lock lock = context.card().lock();
  if (lock == Lock::dead) throw Refused(Failure::card_failure);
  std::string state = lock == Lock::pin ? "SIM PIN" : lock == Lock::puk ? "SIM PUK" : "READY";
  if (lock == Lock::open && context.profile.needs_pin2)
    state = context.card().tries_left(2, false) > 0 ? "SIM PIN2" : "SIM PUK2";
  context.lines.push_back("+CPIN: " + state);
}

void enter_code(Context& context, const AtCommand& command) {
  Terminal& card = context.card();
  const bool is_open = card.lock() == Lock::open;
  const unsigned number = is_open && context.profile.needs_pin2 ? 2 : 1;
  if (command.has(1)) {
    card.present(unblock_code, number, {command.text(0), command.text(1)});
  } else if (is_open && number == 1) {
    throw Refused(Failure::not_allowed);
  } else {
    card.present(verify_code, number, {command.text(0)});
  }
  context.profile.needs_pin2 = false;
}

void lock_facility(Context& context, const AtCommand& command) {
  constexpr unsigned query = 2;
  command.choice(0, {"SC"});
  const unsigned mode = command.number(1, query);
  if (mode == query)
    return context.lines.push_back(fmt::format("+CLCK: {:d}", context.card().pin_is_enabled()));
  context.card().present(mode == 1 ? enable_code : disable_code, 1, {command.text(2)});
}

void change_password(Context& context, const AtCommand& command) {
  const unsigned number = command.choice(0, {"SC", "P2"}) == 0 ? 1 : 2;
  try {
    context.card().present(change_code, number, {command.text(1), command.text(2)});
  } catch (const Refused& refused) {
    if (refused.failure == Failure::puk2_needed) context.profile.needs_pin2 = true;
    throw;
  }
}

void tell_tries(Context& context, const AtCommand& command) {
  const std::string wanted = command.has(0) ? command.text(0) : "*";
  for (const std::string code : {"SIM PIN", "SIM PUK", "SIM PIN2", "SIM PUK2"}) {
    const bool is_puk = code.find("PUK") != code.npos;
    if (wanted.ends_with('*') ? code.starts_with(wanted.substr(0, wanted.size() - 1))
                              : code == wanted)
      context.lines.push_back(fmt::format(
          "+CPINR: {},{},{}", code, context.card().tries_left(code.ends_with('2') ? 2 : 1, is_puk),
          is_puk ? 10 : 3));
  }
}

}  // namespace

Rows pin_commands() {
  return {{"+CPIN", nullptr, tell_lock, enter_code},
          {"+CLCK", nullptr, nullptr, lock_facility, R"(("SC"))"},
          {"+CPWD", nullptr, nullptr, change_password, R"(("SC",8),("P2",8))"},
          {"+CPINR", tell_tries, nullptr, tell_tries}};
}

}  // namespace softcard::modem
