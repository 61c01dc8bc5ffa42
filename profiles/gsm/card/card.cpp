#include "profiles/gsm/card/card.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/stored_card.hpp"
#include "profiles/gsm/card/dispatch.hpp"

namespace softcard::gsm {
namespace {

class Sim final : public StoredCard<Session> {
  using StoredCard::StoredCard;

  Session start_session(const Memory& memory) const override { return gsm::start_session(memory); }

  Response execute(const Command& command, Memory& memory, Session& session) override {
    return dispatch({command, memory, session});
  }

  StatusWord memory_failure(const Command& /*command*/, Session& session) const override {
    session.waiting.clear();
    return sw::memory_problem;
  }

  SessionView view(const Memory& memory, const Session& session,
                   std::uint8_t /*cla*/) const override {
    return {.current = session.selection.file(),
            .rights = en726::right_names(memory, session.rights)};
  }
};

}  // namespace

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<Sim>(std::move(nvm));
}

}  // namespace softcard::gsm
