#include "profiles/uicc/card/card.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/stored_card.hpp"
#include "card-core/t1.hpp"
#include "profiles/applications/card/application_card.hpp"
#include "profiles/applications/card/class_byte.hpp"
#include "profiles/telecom/card/sim/dispatch.hpp"
#include "profiles/telecom/card/toolkit/toolkit.hpp"
#include "profiles/uicc/card/addressing.hpp"
#include "profiles/uicc/card/card_rules.hpp"
#include "profiles/uicc/card/dispatch.hpp"
#include "profiles/uicc/card/phone_book.hpp"
#include "profiles/uicc/card/sysmocom.hpp"

namespace softcard::uicc {
namespace {

bool still_leads_to_ef(const Memory& memory, const telecom::Selection& selection) {
  const Path name = selection.name();
  return memory.files.find(name) != nullptr && memory.resolved(name) == selection.ef;
}

/// A command on another channel, or a change from outside, may have taken what a channel had.
void leave_lost_files(const Memory& memory, Session& session) {
  for (std::optional<Channel>& channel : session.channels) {
    if (!channel) continue;
    telecom::Selection& selection = channel->selection;
    selection.keep_within(memory);
    if (selection.ef && !still_leads_to_ef(memory, selection))
      selection = {.directory = selection.directory};
    if (!selection.ef) channel->transfer.reset();
    std::optional<Path>& application = channel->application;
    if (application && memory.nearest_directory(*application) != application) application.reset();
  }
}

// 12.1.1.1: an answer waits only for its own channel, and for its own class of the two.
bool shares_response_data(std::uint8_t cla, std::uint8_t earlier) {
  if (cla == telecom::gsm_class || earlier == telecom::gsm_class) return cla == earlier;
  return (cla | telecom::uicc_class) == (earlier | telecom::uicc_class);
}

void follow_vendor_file(const Call& call) {
  if (!call.selection.ef || sysmocom::find(call.memory, call.ef_path()) == nullptr) return;
  const Command& command = call.command;
  const std::size_t offset = has_short_id_in_p1(command) ? command.p2 : command.p1p2();
  sysmocom::follow_update(call.memory, call.ef_path(), offset, command.data);
}

/// Both command sets work under the UICC's rules.
Response run_on_channel(const Command& command, telecom::Chip chip, const Context& context) {
  const bool is_for_sim = command.cla == telecom::gsm_class;
  const UiccRules rules(context);
  const Call call{.command = command,
                  .chip = chip,
                  .memory = chip.memory,
                  .session = context.session.common,
                  .selection = context.channel.selection,
                  .rules = rules,
                  .status_words = is_for_sim ? telecom::sim::status_words() : status_words()};
  Response response = is_for_sim ? telecom::sim::dispatch(call) : dispatch(call, context);
  if (command.ins == ins::update_binary && !response.status.is_error()) follow_vendor_file(call);
  if (command.ins == ins::update_record && !response.status.is_error()) mark_modified_entry(call);
  return response;
}

std::size_t channel_of(const Command& command, const Session& session) {
  return applications::channel_of(
      command, [&](std::size_t number) { return session.channels[number].has_value(); });
}

/// An application that has answered on a channel ends what the UICC's own commands had begun there.
void leave_files(const Context& context) {
  context.session.common.response_data.clear();
  context.change_application(std::nullopt);
  context.channel.selection = {};
  context.channel.transfer.reset();
}

/// An eUICC whose profile has been terminated still opens a channel to its ISD-R.
bool outlives_termination(const Command& command, telecom::Chip chip) {
  if (command.ins == ins::status) return true;
  return command.ins == ins::manage_channel && !is_terminated_card(chip.nvm.memory());
}

std::optional<Response> offer_to_applications(const Command& command, Card::Protocol protocol,
                                              Memory& memory, const Directory& directory,
                                              Session& session) {
  const std::size_t number = channel_of(command, session);
  std::optional<Channel>& channel = session.channels[number];
  if (!channel) return std::nullopt;
  const applications::Router router(directory, command, number, channel->routing,
                                    selects_adf(command, memory));
  std::optional<Response> response = router.run(protocol, memory, channel->routing);
  if (response && channel->routing.selected) leave_files({session, *channel});
  return response;
}

bool has_usable_applications(const Memory& chip_memory, const Directory& directory) {
  return !directory.entries().empty() && !is_terminated_card(chip_memory);
}

class Uicc final : public StoredCard<Session>,
                   public telecom::ToolkitCard,
                   public applications::ApplicationCard {
 public:
  explicit Uicc(Nvm stored) : StoredCard(std::move(stored)) { directory().load(memory()); }

 private:
  void after_rewrite() override { directory().load(memory()); }

  Session start_session(const Memory& memory) const override {
    return session_after_reset(memory, directory());
  }

  Response execute(const Command& command, Memory& memory, Session& session) override {
    return route(command, protocol(), {nvm(), memory, proactive_queue()}, directory(), session);
  }

  std::optional<applications::CommandFacts> facts_of(const Command& command) const override {
    const std::optional<Session>& session = current_session();
    if (!session || !has_usable_applications(current_memory(), directory())) return std::nullopt;
    return application_facts(command, current_memory(), directory(), *session);
  }

  StatusWord memory_failure(const Command& command, Session& session) const override {
    return fail_write(command, session);
  }

  Path selected_file(const Session& session, std::uint8_t cla) const override {
    return uicc::selected_file(session, cla);
  }

  std::vector<std::string> right_names(const Memory& memory,
                                       const Session& session) const override {
    return en726::right_names(memory, session.common.rights);
  }

  void follow_change(const Memory& before, const Memory& memory, Session& session) const override {
    uicc::follow_change(before, memory, session);
  }
};

}  // namespace

Response execute(const Command& command, telecom::Chip chip, Session& session) {
  Memory& memory = chip.memory;
  if (is_terminated_card(memory) && !outlives_termination(command, chip))
    return sw::instruction_not_supported;
  const std::optional<ClassByte> cla = ClassByte::parse(command.cla);
  if (!cla) {
    // A foreign class leaves the SIM's state alone.
    if (session.last_class != telecom::gsm_class) session.common.response_data.clear();
    return sw::class_not_supported;
  }
  if (!shares_response_data(command.cla, session.last_class)) session.common.response_data.clear();
  if (cla->secured) return sw::secure_messaging_not_supported;
  std::optional<Channel>& channel = session.channels[cla->channel];
  if (!channel) return sw::logical_channel_not_supported;

  Response response = run_on_channel(command, chip, {session, *channel});
  session.last_class = command.cla;
  if (!memory.files.originals().empty()) leave_lost_files(memory, session);
  return response;
}

Session session_after_reset(const Memory& memory, const Directory& directory) {
  const Channel basic{.routing = applications::channel_after_reset(directory)};
  return {.common = telecom::session_after_reset(memory), .channels = {basic}};
}

Response route(const Command& command, Card::Protocol protocol, telecom::Chip chip,
               const Directory& directory, Session& session) {
  if (has_usable_applications(chip.nvm.memory(), directory)) {
    if (auto response = offer_to_applications(command, protocol, chip.memory, directory, session))
      return std::move(*response);
  }
  const auto under_t0 = [&](const Command& each) { return execute(each, chip, session); };
  return protocol == Card::Protocol::t0 ? under_t0(command) : execute_under_t1(command, under_t0);
}

std::optional<applications::CommandFacts> application_facts(const Command& command,
                                                            const Memory& memory,
                                                            const Directory& directory,
                                                            const Session& session) {
  const std::size_t number = channel_of(command, session);
  const std::optional<Channel>& channel = session.channels[number];
  if (!channel) return std::nullopt;
  const applications::Router router(directory, command, number, channel->routing,
                                    selects_adf(command, memory));
  return router.facts();
}

StatusWord fail_write(const Command& command, Session& session) {
  session.common.response_data.clear();
  return write_failure(command);
}

Path selected_file(const Session& session, std::uint8_t cla) {
  const std::size_t number = ClassByte::parse(cla).value_or(ClassByte()).channel;
  const std::optional<Channel>& channel = session.channels[number];
  return channel ? channel->selection.name() : Path();
}

void follow_change(const Memory& before, const Memory& memory, Session& session) {
  session.common.rights = en726::lasting_rights(before, memory, session.common.rights);
  leave_lost_files(memory, session);
  telecom::toolkit::follow_change(before, memory, session.common);
}

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<Uicc>(std::move(nvm));
}

}  // namespace softcard::uicc
