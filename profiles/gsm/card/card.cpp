#include "profiles/gsm/card/card.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/stored_card.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/toolkit/toolkit.hpp"

namespace softcard::gsm {
namespace {

struct SimSession : Session {
  Selection selection;
};

class Sim final : public StoredCard<SimSession> {
  using StoredCard::StoredCard;

  SimSession start_session(const Memory& memory) const override {
    return {gsm::start_session(memory), {}};
  }

  Response execute(const Command& command, Memory& /*memory*/, SimSession& session) override {
    return dispatch(Call(command, {nvm(), mailbox()}, session, session.selection));
  }

  StatusWord memory_failure(const Command& /*command*/, SimSession& session) const override {
    session.waiting.clear();
    return sw::memory_problem;
  }

  Path selected_file(const SimSession& session, std::uint8_t /*cla*/) const override {
    return session.selection.file();
  }

  std::vector<std::string> right_names(const Memory& memory,
                                       const SimSession& session) const override {
    return en726::right_names(memory, session.rights);
  }

  void follow_change(const Memory& before, const Memory& memory,
                     SimSession& session) const override {
    session.rights = en726::lasting_rights(before, memory, session.rights);
    session.selection.keep_within(memory);
    toolkit::follow_change(before, memory, session);
  }
};

}  // namespace

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<Sim>(std::move(nvm));
}

}  // namespace softcard::gsm
