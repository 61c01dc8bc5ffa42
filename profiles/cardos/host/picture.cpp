// What an audience sees of a CardOS card. It goes by the objects and files themselves, since a
// token's lists of them may be missing or half written.
#include <fmt/format.h>

#include <algorithm>

#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/security/algorithms.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/names.hpp"
#include "profiles/kit/picture_parts.hpp"

namespace softcard::cardos {
namespace {

using PictureItems = std::vector<Picture::Item>;

constexpr const char* pin_label = "PIN";
constexpr const char* puk_label = "Unblock code (PUK)";
constexpr std::array<std::pair<const char*, const char*>, 2> system_key_labels{
    {{system_key::start, "Key for formatting"}, {system_key::package_load, "Key for extensions"}}};

const char* stage_of(Phase phase) {
  switch (phase) {
    case Phase::manufacturing: return plain_stage::blank;
    case Phase::operational: return plain_stage::in_use;
    case Phase::erase_in_progress: return "being erased";
    case Phase::death: return "out of use";
    default: return "being set up";
  }
}

/// The two phases that end a card's life are shown only once they have come.
void add_stages(Picture& picture, Phase phase) {
  picture.stage = stage_of(phase);
  for (const Phase usual : {Phase::manufacturing, Phase::administration, Phase::operational})
    picture.stages.emplace_back(stage_of(usual));
  if (std::ranges::count(picture.stages, picture.stage) == 0)
    picture.stages.push_back(picture.stage);
}

struct PicturedPin {
  Address address;
  bool is_spare = false;
  Picture::Item item;
};

/// A PIN that unblocks another one is a PUK.
std::vector<PicturedPin> pictured_pins(const Memory& memory) {
  std::vector<Object> objects;
  for (const auto& [path, file] : memory.files) {
    for (Object& object : security_objects_in(file, Kind::test)) {
      if (object.algorithm == Algorithm::pin) objects.push_back(std::move(object));
    }
  }
  std::vector<PicturedPin> pins;
  PictureItems earlier;
  for (const Object& pin : objects) {
    const bool is_spare = std::ranges::any_of(objects, [&](const Object& other) {
      return other.address != pin.address && other.access[object_ac::unblock] == pin.address.id;
    });
    const bool is_counted = pin.max_tries() != 0;
    const CodeView code{.name = numbered_label(is_spare ? puk_label : pin_label, earlier),
                        .tries_left = is_counted ? pin.tries_left() : 1U,
                        .max_tries = pin.max_tries()};
    earlier.push_back(is_spare ? spare_code_item(code) : code_item(code));
    if (!is_counted) earlier.back().tries.reset();
    pins.push_back({pin.address, is_spare, earlier.back()});
  }
  return pins;
}

PictureItems code_items(const Memory& memory) {
  PictureItems items;
  for (const PicturedPin& pin : pictured_pins(memory)) {
    if (!pin.is_spare || has_lost_tries(pin.item)) items.push_back(pin.item);
  }
  for (const auto& [name, label] : system_key_labels) {
    const SecretCode* key = memory.codes.find(name);
    if (key != nullptr && key->tries_left < key->max_tries)
      items.push_back(spare_code_item(label, *key));
  }
  return items;
}

/// A key is made of several objects, and `first` is the one with the component 0.
Picture::Item key_item(const File& directory, const Object& first, const AlgorithmInfo& algorithm,
                       const PictureItems& earlier) {
  const bool is_public = algorithm.is_asymmetric() &&
                         first.usages() == static_cast<unsigned>(Usage::verify_or_encipher);
  const char* asymmetric_label = is_public ? "Public key" : "Private key";
  const char* label = algorithm.is_asymmetric() ? asymmetric_label : "Secret key";
  Picture::Item item{.icon = Picture::Icon::key, .label = numbered_label(label, earlier)};
  Address last = first.address;
  last.component = low_byte(component_count(algorithm.form) - 1);
  if (first.awaits_generation() || !object_in(directory, last)) {
    item.details = {"not finished yet"};
    item.state = Picture::State::off;
  } else if (!first.usable()) {
    item.details = {first.out_of_tries() ? "blocked" : "used up"};
    item.state = Picture::State::alert;
  } else {
    if (algorithm.is_asymmetric()) item.details = {fmt::format("{} bits", key_bits_of(first))};
    if (!is_public) item.details.emplace_back("never leaves the card");
  }
  return item;
}

PictureItems key_items(const Memory& memory) {
  PictureItems items;
  for (const auto& [path, file] : memory.files) {
    for (const Object& object : security_objects_in(file)) {
      const AlgorithmInfo* algorithm = info_of(object.algorithm);
      if (algorithm == nullptr || object.address.component != 0) continue;
      const Purpose purpose = algorithm->purpose;
      if (purpose == Purpose::cipher || purpose == Purpose::mac || purpose == Purpose::signature)
        items.push_back(key_item(file, object, *algorithm, items));
    }
  }
  return items;
}

/// Gives the CN of a name in the form of RFC 4514, or else the whole name.
std::string common_name_in(const std::string& name) {
  constexpr std::string_view marker = "CN=";
  std::vector<std::string> parts(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name[i] == ',' || name[i] == '+') {
      parts.emplace_back();
      continue;
    }
    if (name[i] == '\\' && i + 1 < name.size()) ++i;
    parts.back() += name[i];
  }
  for (const std::string& part : parts) {
    if (part.starts_with(marker)) return part.substr(marker.size());
  }
  return name;
}

Picture::Item certificate_item(const Facts& facts, const PictureItems& earlier) {
  const std::string subject = fact_named(facts, "subject");
  const std::string issuer = fact_named(facts, "issuer");
  Picture::Item item{.icon = Picture::Icon::certificate,
                     .label = numbered_label("Certificate", earlier),
                     .details = {"for " + common_name_in(subject)}};
  if (issuer != subject) item.details.push_back("from " + common_name_in(issuer));
  item.details.push_back("valid until " + fact_named(facts, "valid until"));
  return item;
}

}  // namespace

Picture draw(const CardView& view, const Memory& memory) {
  Picture picture{.kind = "CardOS", .number = in_fours(fact_named(view.settings, serial_value))};
  PictureItems certificates;
  for (const FileView& file : view.files) {
    if (picture.holder.empty()) picture.holder = fact_named(file.decoded, "label");
    if (fact_named(file.decoded, "valid until").empty()) continue;
    if (certificates.empty())
      picture.identity = common_name_in(fact_named(file.decoded, "subject"));
    certificates.push_back(certificate_item(file.decoded, certificates));
  }
  picture.is_issued = !picture.holder.empty() || !certificates.empty() ||
                      stored_phase(memory) == Phase::operational;
  add_stages(picture, stored_phase(memory));
  add_group(picture, "Codes", code_items(memory));
  add_group(picture, "Keys", key_items(memory));
  add_group(picture, "Certificates", std::move(certificates));
  return picture;
}

Vocabulary vocabulary(const Memory& memory) {
  Vocabulary all{.identity = "Holder",
                 .names = {{"pin", pin_label}, {"puk", puk_label}, {"administration", "Set-up"}}};
  for (const auto& [name, label] : system_key_labels) all.names[name] = label;
  for (const PicturedPin& pin : pictured_pins(memory)) {
    // A right has the id of the test that grants it.
    all.names.emplace(right_name(pin.address.id), pin.item.label);
    all.secrets.emplace(label_of(pin.address), pin.item.label);
  }
  return all;
}

}  // namespace softcard::cardos
