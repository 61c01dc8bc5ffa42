#include "profiles/kit/chv_script.hpp"

#include <fmt/format.h>

#include "card-core/en726/chv.hpp"
#include "softcard/error.hpp"

namespace softcard::en726 {

namespace {

std::string plain_name(const std::string& code) {
  const std::string number = code.substr(code.size() - 1);
  if (code.starts_with("adm")) return "the issuer's code ADM" + number;
  if (code.starts_with("pin")) return "PIN" + number;
  return code;
}

}  // namespace

void refuse_physical(Scheme scheme) {
  if (scheme == Scheme::physical)
    throw UsageError("this card has no physical personalization; leave out --physical");
}

void select_path(ScriptWriter& script, std::uint8_t cla, const Path& path) {
  if (!path.is_root()) select_path(script, cla, path.parent());
  script.send(make_apdu({cla, ins::select, 0, 0}, from_number(path.id(), 2)));
}

void present_codes(ScriptWriter& script, std::uint8_t cla) {
  const Memory blank = script.memory();
  for (const auto& [name, code] : blank.codes) {
    const bool is_chv1 = name == chv_names(blank, 1).chv;
    const bool is_issuers = code.level >= level::first_administrative;
    const bool grants_a_level = is_chv1 || code.level == level::chv2 || is_issuers;
    if (!code.enabled || !grants_a_level) continue;
    const char* purpose = is_issuers ? "for the right to write" : "which some files ask for";
    script.explain(fmt::format("Give {}, {}.", plain_name(name), purpose));
    script.send(make_apdu({cla, ins::verify, 0, is_chv1 ? level::chv1 : code.level}, code.value));
  }
}

void change_chv(ScriptWriter& script, std::uint8_t cla, const Memory& target, std::uint8_t number) {
  const std::string name = chv_names(number).chv;
  const SecretCode* wanted = target.codes.find(name);
  if (wanted == nullptr) return;
  const SecretCode now = script.memory().codes.at(name);
  const bool changes = now.value != wanted->value;
  const bool enables = !now.enabled && (changes || wanted->enabled);
  script.explain(fmt::format("Set {}, and leave it switched {}.", plain_name(name),
                             wanted->enabled ? "on" : "off"));
  if (enables) script.send(make_apdu({cla, ins::enable_verification, 0, number}, now.value));
  if (changes)
    script.send(
        make_apdu({cla, ins::change_reference_data, 0, number}, join(now.value, wanted->value)));
  if (!wanted->enabled && (now.enabled || enables))
    script.send(make_apdu({cla, ins::disable_verification, 0, number}, wanted->value));
}

void change_chvs(ScriptWriter& script, std::uint8_t cla, const Memory& target) {
  for (const std::uint8_t number : {level::chv1, level::chv2})
    change_chv(script, cla, target, number);
}

}  // namespace softcard::en726
