#include <fmt/format.h>
#include <fmt/ranges.h>

#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/model/edition.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/names.hpp"
#include "profiles/cardos/host/pkcs15/pkcs15.hpp"

namespace softcard::cardos {
namespace {

Fact fact_of(const Object& object, Secrets secrets) {
  std::vector<std::string> parts{name_of(object.algorithm)};
  const std::size_t bits = key_bits_of(object);
  if (bits != 0) parts.push_back(fmt::format("{} bits", bits));
  if (object.max_tries() != 0)
    parts.push_back(fmt::format("{} of {} tries left", object.tries_left(), object.max_tries()));
  if (object.uses_left != Object::unlimited)
    parts.push_back(fmt::format("{} uses left", object.uses_left));
  parts.push_back(fmt::format(
      "use {}, change {}, unblock {}", right_name(object.access[object_ac::use]),
      right_name(object.access[object_ac::change]), right_name(object.access[object_ac::unblock])));
  const bool is_shown = secrets == Secrets::shown || object.algorithm == Algorithm::logical;
  parts.push_back(is_shown ? to_hex(object.data) : masked_text);
  return {.label = label_of(object.address), .value = fmt::format("{}", fmt::join(parts, "; "))};
}

std::string summary_of(const StoredEnvironment& stored) {
  std::string summary = "restore " + right_name(stored.restore);
  for (std::size_t i = 0; i < Environment::count; ++i) {
    if (stored.environment.ids[i] != 0)
      summary += fmt::format("; {} {:02X}", component_names()[i], stored.environment.ids[i]);
  }
  return summary;
}

void add_objects(CardView& view, FileView& shown, const File& directory, Secrets secrets) {
  shown.decoded.push_back(
      {"body", fmt::format("{} of {} bytes free", free_body(directory), capacity_of(directory))});
  for (const auto& [key, label] : {std::pair{attribute::df_name, "DF name"},
                                   {attribute::dsi, "DSI"},
                                   {attribute::atr, "ATR"}}) {
    if (directory.attributes.contains(key))
      shown.decoded.push_back({label, to_hex(directory.attribute(key))});
  }
  for (const Object& object : security_objects_in(directory)) {
    shown.decoded.push_back(fact_of(object, secrets));
    if (object.max_tries() == 0) continue;
    view.codes.push_back({shown.path.text() + ' ' + label_of(object.address), object.tries_left(),
                          object.max_tries()});
  }
  for (const StoredEnvironment& stored : environments_in(directory)) {
    shown.decoded.push_back({fmt::format("environment {:02X}", stored.id), summary_of(stored)});
  }
}

bool applies_to(const Path& path, const File& file, ac::Position position) {
  if (file.is_directory()) return position != ac::execute || path.is_root();
  if (position == ac::append) return is_record_file(file);
  if (position == ac::increase || position == ac::decrease)
    return file.structure == Structure::cyclic;
  return true;
}

Facts access_of(const Path& path, const File& file) {
  Facts facts;
  for (std::size_t i = 0; i < ac::count; ++i) {
    const auto position = static_cast<ac::Position>(i);
    if (!applies_to(path, file, position)) continue;
    facts.push_back({std::string(ac_names(file)[i]), right_name(right_for(file, position))});
  }
  return facts;
}

}  // namespace

std::size_t key_bits_of(const Object& object) {
  const AlgorithmInfo* info = info_of(object.algorithm);
  if (info == nullptr || !info->is_asymmetric()) return 0;
  const std::size_t size = object.data.size();
  if (info->form != KeyForm::rsa_crt) return 8 * (size - std::min(size, ccms_header_size));
  const bool is_first_prime = object.address.component == 0;
  return is_first_prime ? 2 * 8 * size : 0;
}

void complete_view(CardView& view, const Memory& memory, Secrets secrets) {
  for (const Phase phase : all_phases) view.life_cycle.emplace_back(name_of(phase));
  view.stage = name_of(stored_phase(memory));
  view.state.push_back({"phase", std::string(name_of(stored_phase(memory)))});
  view.state.push_back({"largest free block", fmt::format("{} bytes", largest_free_block(memory))});
  for (const Package* package : active_packages(memory)) {
    const std::string file = memory.text(package->value_name());
    if (!file.empty()) view.state.push_back({fmt::format("package {}", package->name), file});
  }
  for (const Area& area : areas_of(memory)) {
    view.state.push_back({fmt::format("area {:04X}", area.offset),
                          fmt::format("tag {:02X}, {} bytes", area.tag, area.content.size())});
  }
  for (FileView& shown : view.files) {
    const File& file = memory.file(shown.path);
    shown.access = access_of(shown.path, file);
    if ((flags_of(file) & flag::terminated) != 0) shown.decoded.push_back({"state", "terminated"});
    if (is_code(file)) shown.decoded.push_back({"type", "CODE"});
    if (file.attributes.contains(attribute::sm))
      shown.decoded.push_back({"SM", to_hex(file.attribute(attribute::sm))});
    if (is_record_file(file))
      shown.decoded.push_back({"room", fmt::format("{} bytes", capacity_of(file))});
    if (file.is_directory()) add_objects(view, shown, file, secrets);
  }
  pkcs15::decode_files(view, memory);
}

}  // namespace softcard::cardos
