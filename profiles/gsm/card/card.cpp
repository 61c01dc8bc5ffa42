#include "profiles/gsm/card/card.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/stored_card.hpp"
#include "card-core/t1.hpp"
#include "profiles/gsm/card/card_rules.hpp"
#include "profiles/telecom/card/sim/dispatch.hpp"
#include "profiles/telecom/card/toolkit/toolkit.hpp"

namespace softcard::gsm {
namespace {

class Sim final : public StoredCard<Session>, public telecom::ToolkitCard {
  using StoredCard::StoredCard;

  Session start_session(const Memory& memory) const override {
    return {.common = telecom::session_after_reset(memory)};
  }

  Response execute(const Command& command, Memory& memory, Session& session) override {
    const auto under_t0 = [&](const Command& each) {
      return gsm::execute(each, {nvm(), memory, proactive_queue()}, session);
    };
    return protocol() == Protocol::t0 ? under_t0(command) : execute_under_t1(command, under_t0);
  }

  StatusWord memory_failure(const Command& /*command*/, Session& session) const override {
    session.common.response_data.clear();
    return en726::sw::memory_problem;
  }

  Path selected_file(const Session& session, std::uint8_t /*cla*/) const override {
    return session.selection.name();
  }

  std::vector<std::string> right_names(const Memory& memory,
                                       const Session& session) const override {
    return en726::right_names(memory, session.common.rights);
  }

  void follow_change(const Memory& before, const Memory& memory, Session& session) const override {
    session.common.rights = en726::lasting_rights(before, memory, session.common.rights);
    session.selection.keep_within(memory);
    telecom::toolkit::follow_change(before, memory, session.common);
  }
};

}  // namespace

Response execute(const Command& command, telecom::Chip chip, Session& session) {
  const SimRules rules;
  return telecom::sim::dispatch({.command = command,
                                 .chip = chip,
                                 .memory = chip.memory,
                                 .session = session.common,
                                 .selection = session.selection,
                                 .rules = rules,
                                 .status_words = telecom::sim::status_words()});
}

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<Sim>(std::move(nvm));
}

}  // namespace softcard::gsm
