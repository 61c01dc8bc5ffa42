#include "profiles/uicc/card/card.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/stored_card.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/toolkit/toolkit.hpp"
#include "profiles/uicc/card/dispatch.hpp"
#include "profiles/uicc/card/sysmocom.hpp"

namespace softcard::uicc {
namespace {

constexpr std::uint8_t status_instruction = 0xF2;
constexpr std::uint8_t update_binary_instruction = 0xD6;

/// A command on another channel, or a change from outside, may have taken what a channel had.
void leave_lost_files(const Memory& memory, Session& session) {
  for (std::optional<Channel>& channel : session.channels) {
    if (!channel) continue;
    gsm::Selection& selection = channel->selection;
    selection.keep_within(memory);
    const Path named = selection.directory.child(selection.id);
    if (selection.ef &&
        (memory.files.find(named) == nullptr || memory.resolved(named) != selection.ef))
      selection = {.directory = selection.directory};
    if (!selection.ef) channel->transfer.reset();
    if (channel->application &&
        memory.nearest_directory(*channel->application) != channel->application)
      channel->application.reset();
  }
}

// 12.1.1.1: an answer waits only for its own channel, and for its own class of the two.
bool shares_answers(std::uint8_t cla, std::uint8_t earlier) {
  const bool for_sim = cla == gsm::gsm_class || earlier == gsm::gsm_class;
  return for_sim ? cla == earlier : (cla & 0x7F) == (earlier & 0x7F);
}

void follow_vendor_file(const Call& call) {
  if (!call.selection.ef || sysmocom::find(call.memory, call.ef_path()) == nullptr) return;
  const Command& command = call.command;
  sysmocom::follow_update(call.memory, call.ef_path(),
                          command.p1 >= 0x80 ? command.p2 : command.p1p2(), command.data);
}

class Uicc final : public StoredCard<Session> {
  using StoredCard::StoredCard;

  Session start_session(const Memory& memory) const override {
    return {.sim = gsm::start_session(memory)};
  }

  Response execute(const Command& command, Memory& /*memory*/, Session& session) override {
    return uicc::execute(command, {nvm(), mailbox()}, session);
  }

  StatusWord memory_failure(const Command& command, Session& session) const override {
    session.sim.waiting.clear();
    return write_failure(command);
  }

  Path selected_file(const Session& session, std::uint8_t cla) const override {
    const std::optional<Channel>& channel =
        session.channels[ClassByte::parse(cla).value_or(ClassByte()).channel];
    return channel ? channel->selection.file() : Path();
  }

  std::vector<std::string> right_names(const Memory& memory,
                                       const Session& session) const override {
    return en726::right_names(memory, session.sim.rights);
  }

  void follow_change(const Memory& before, const Memory& memory, Session& session) const override {
    session.sim.rights = en726::lasting_rights(before, memory, session.sim.rights);
    leave_lost_files(memory, session);
    gsm::toolkit::follow_change(before, memory, session.sim);
  }
};

}  // namespace

Response execute(const Command& command, gsm::Chip chip, Session& session) {
  Memory& memory = chip.nvm.memory();
  if (memory.values.find(terminated_value) != nullptr && command.ins != status_instruction)
    return sw::unknown_instruction;
  const std::optional<ClassByte> cla = ClassByte::parse(command.cla);
  // A foreign class leaves the SIM's state alone.
  if (!cla && session.waiting_class != gsm::gsm_class) session.sim.waiting.clear();
  if (!cla) return sw::unknown_class;
  if (!shares_answers(command.cla, session.waiting_class)) session.sim.waiting.clear();
  if (cla->secured) return sw::no_secure_messaging;
  std::optional<Channel>& channel = session.channels[cla->channel];
  if (!channel) return sw::no_such_channel;

  const Call call(command, chip, session, *channel);
  Response response = command.cla == gsm::gsm_class ? gsm::dispatch(call) : dispatch(call);
  session.waiting_class = command.cla;
  if (command.ins == update_binary_instruction && !response.status.is_error())
    follow_vendor_file(call);
  if (!memory.files.originals().empty()) leave_lost_files(memory, session);
  return response;
}

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<Uicc>(std::move(nvm));
}

}  // namespace softcard::uicc
