#include "profiles/gsm/family.hpp"

#include "card-core/stored_card.hpp"
#include "profiles/chv_settings.hpp"
#include "profiles/description/files.hpp"
#include "profiles/gsm/commands/fcp.hpp"
#include "profiles/gsm/decoders.hpp"
#include "profiles/gsm/dispatch.hpp"
#include "profiles/text/values.hpp"

namespace softcard::gsm {
namespace {

class Sim final : public StoredCard<Session> {
  using StoredCard::StoredCard;

  Session start_session(const Memory& memory) const override { return gsm::start_session(memory); }

  Response execute(const Command& command, Memory& memory, Session& session) override {
    return dispatch({command, memory, session});
  }

  StatusWord memory_failure(Session& session) const override {
    session.waiting.clear();
    return sw::memory_problem;
  }
};

std::string parse_key_name(std::string_view text) {
  const std::vector<std::string_view> keys{value::ki, value::opc};
  return std::string(keys[parse_choice(text, keys)]);
}

}  // namespace

void SimFamily::describe_file(Memory& memory, const Path& path, const Node& entry) const {
  FileRules rules{.own_keys = en726::action_names(), .fill = erased};
  rules.own_keys.insert(rules.own_keys.end(), {key_attribute, en726::usable_when_inactive});
  File& file = describe_common(memory, path, entry, rules);

  const en726::Level admin =
      phase_of(memory) == Phase::two ? administrator(memory) : en726::level::never;
  en726::describe_access(memory, file, entry,
                         {.read = en726::level::chv1,
                          .update = en726::level::chv1,
                          .rehabilitate = admin,
                          .invalidate = admin});
  if (const Node* key = entry.find(key_attribute)) {
    file.attributes[key_attribute] = to_bytes(key->as(parse_key_name));
  }
  if (const Node* usable = entry.find(en726::usable_when_inactive)) {
    file.attributes.erase(en726::usable_when_inactive);
    if (usable->as(parse_flag)) file.attributes[en726::usable_when_inactive] = {};
  }
}

std::unique_ptr<Card> SimFamily::card(Nvm nvm) const {
  return std::make_unique<Sim>(std::move(nvm));
}

void SimFamily::complete(CardView& view, const Memory& memory, Secrets secrets) const {
  view.state.push_back({"free memory", std::to_string(free_memory(memory)) + " bytes"});
  for (FileView& shown : view.files) {
    shown.access = en726::access_facts(memory, memory.files.at(shown.path));
    if (secrets == Secrets::masked && holds_session_key(shown.path)) {
      shown.content.reset();
    } else {
      shown.decoded = decode_file(memory, shown.path);
      shown.explained = !shown.decoded.empty();
    }
  }
}

const Family& family() {
  static const SimFamily instance;
  return instance;
}

}  // namespace softcard::gsm
