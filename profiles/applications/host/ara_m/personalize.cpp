// The commands that give a blank its access rules.
#include "profiles/applications/card/ara_m/ara_m.hpp"
#include "profiles/applications/card/ara_m/storage.hpp"
#include "profiles/applications/card/iso_commands.hpp"
#include "profiles/applications/host/ara_m/ara_m.hpp"

namespace softcard::applications::ara_m {

Settings blank_settings(const Memory& target) {
  return {{state_value, std::string(is_installed(target) ? open_state : none)}};
}

void personalize(ScriptWriter& script, const Memory& target) {
  std::vector<Rule> rules = rules_in(target);
  if (rules.empty() && !is_locked(target)) return;
  const auto send = [&](ByteView data) {
    script.send(make_apdu({own_class, ins::store_data, whole_object, 0}, data));
  };
  script.start_chapter("The card gets rules that say which of a phone's apps may talk to it.");
  script.explain("Give ARA-M its access rules.");
  script.send(make_apdu({0, ins::select, select_by_name, 0}, own_aid));
  // The card lists the newest rule first.
  std::ranges::reverse(rules);
  for (const Rule& rule : rules) send(tlv(order::store, rule.coded()));
  if (is_locked(target)) send(Bytes{order::lock});
}

}  // namespace softcard::applications::ara_m
