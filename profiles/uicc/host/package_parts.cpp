#include "profiles/uicc/host/package_parts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bytes.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/ota/instances.hpp"
#include "profiles/telecom/card/ota/keys.hpp"
#include "profiles/uicc/card/aka_parameters.hpp"
#include "profiles/uicc/card/kept_elements.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "softcard/error.hpp"

namespace softcard::uicc {
namespace {

std::vector<Path> applications_with_parameters(const Memory& memory) {
  std::vector<Path> found;
  for (const auto* entry : memory.children(Path())) {
    const bool has_some = is_application(entry->second) &&
                          memory.values.find(AkaParameters::value_name(entry->first)) != nullptr;
    if (has_some) found.push_back(entry->first);
  }
  return found;
}

void copy_to_own_keys(Memory& memory, const Path& application, const std::string& setting) {
  AkaParameters parameters = AkaParameters::of(memory, application);
  const telecom::Keys settings = telecom::keys_of(memory);
  if (application == path::usim) parameters.can_authenticate = true;
  if (parameters.is_for_tuak()) {
    if (setting != telecom::value::algorithm)
      throw UsageError(application.text() +
                       " has keys for TUAK; first set only the algorithm, to end that");
    parameters.own_keys.reset();
  }
  if (std::optional<telecom::Keys>& keys = parameters.own_keys) {
    if (setting == telecom::value::ki) keys->ki = settings.ki;
    if (setting == telecom::value::opc) keys->opc = settings.opc;
    if (setting == telecom::value::algorithm) keys->algorithm = settings.algorithm;
  }
  parameters.store(memory, application);
}

std::string authentication_text(const Memory& memory, const AkaParameters& parameters) {
  if (!parameters.can_authenticate) return "none";
  const telecom::Keys keys = parameters.keys(memory);
  std::string text = keys.algorithm;
  if (parameters.is_for_tuak()) {
    const crypto::TuakParameters& tuak = parameters.tuak;
    text += fmt::format("; bits: K {}, RES {}, MAC {}, CK and IK {}; iterations: {}",
                        8 * keys.ki.size(), 8 * tuak.res_size, 8 * tuak.mac_size,
                        8 * tuak.ck_ik_size, tuak.iterations);
  } else if (parameters.own_keys) {
    text += ", keys of its own";
  }
  if (keys.algorithm == "xor") text += fmt::format(", RES of {} bits", 8 * parameters.xor_res_size);
  if (keys.algorithm == "xor" && !parameters.xor_checks_sqn) text += ", any SQN";
  if (parameters.constants != crypto::MilenageConstants()) text += ", own constants";
  if (!parameters.conceals_sqn) text += ", SQN not concealed";
  if (const auto left = parameters.authentications_left) text += fmt::format(", {} left", *left);
  return text;
}

std::string instance_text(const telecom::ota::Instance& instance) {
  const telecom::RemoteAccess& access = instance.access;
  std::string text = access.application ? Path{*access.application}.text() : Path().text();
  if (instance.minimum) text += ", at least " + byte_to_hex(*instance.minimum);
  const bool is_limited = access.on_card.files || access.on_card.administration ||
                          access.in_application.files || access.in_application.administration;
  return is_limited ? text + ", with limited rights" : text;
}

void add_ota_facts(Facts& facts, const Memory& memory) {
  namespace ota = telecom::ota;
  for (unsigned set = 1; set <= ota::key_sets; ++set) {
    if (memory.values.find(ota::value::other_algorithm(set)) == nullptr) continue;
    facts.push_back(
        {fmt::format("OTA algorithm {}", set), ota::key_set(memory, set).is_aes ? "aes" : "3des"});
  }
  const std::optional<std::vector<ota::Instance>> instances = ota::instances_of(memory);
  if (!instances) return;
  if (instances->empty()) facts.push_back({"OTA TARs", "none"});
  for (const ota::Instance& instance : *instances) {
    for (const std::uint32_t tar : instance.tars)
      facts.push_back({fmt::format("OTA TAR {:06X}", tar), instance_text(instance)});
  }
}

}  // namespace

void reach_own_keys(Setting& setting) {
  const std::string name = setting.name;
  if (name != telecom::value::ki && name != telecom::value::opc &&
      name != telecom::value::algorithm)
    return;
  setting.write = [name, write = setting.write](Memory& memory, std::string_view text) {
    write(memory, text);
    for (const Path& application : applications_with_parameters(memory))
      copy_to_own_keys(memory, application, name);
  };
  setting.read = [read = setting.read](const Memory& memory) {
    const AkaParameters usim = AkaParameters::of(memory, path::usim);
    return usim.is_for_tuak() || !usim.can_authenticate ? std::nullopt : read(memory);
  };
}

std::string kept_elements_text(const Memory& memory) {
  std::vector<std::string> summaries;
  for (KeptElement& element : kept_elements(memory))
    summaries.push_back(std::move(element.summary));
  return fmt::to_string(fmt::join(summaries, "; "));
}

Facts package_facts(const Memory& memory) {
  Facts facts;
  add_ota_facts(facts, memory);
  for (const Path& application : applications_with_parameters(memory)) {
    facts.push_back({"AKA in " + application.text(),
                     authentication_text(memory, AkaParameters::of(memory, application))});
  }
  const std::string kept = kept_elements_text(memory);
  if (!kept.empty()) facts.push_back({"stored, not run", kept});
  return facts;
}

}  // namespace softcard::uicc
