// The entries under `files` in the description of a SIM or a UICC.
#include <fmt/format.h>

#include "card-core/text/values.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/kit/description/files.hpp"
#include "profiles/telecom/card/levels.hpp"
#include "profiles/telecom/card/ota/keys.hpp"
#include "profiles/telecom/card/toolkit/program.hpp"
#include "profiles/telecom/host/tools.hpp"

namespace softcard::telecom {
namespace {

std::string parse_key_name(std::string_view text) {
  const std::vector<std::string_view> keys{value::ki, value::opc};
  return std::string(keys[parse_choice(text, keys)]);
}

constexpr const char* standard_key = "standard";

/// Gives the file the name, the structure and the conditions of its row.
void start_from_row(const StandardFiles& files, Memory& memory, const Path& path,
                    const Node& given) {
  const ElementaryFile* row = files.find(memory, path);
  if (row == nullptr)
    given.fail("softcard knows no standard file at " + path.text() + "; give it a 'name' instead");
  if (!is_word(given.scalar(), row->name))
    given.fail(fmt::format("the standard file at {} is {}", path.text(), row->name));
  const File* existing = memory.files.find(path);
  if (existing == nullptr || existing->structure != row->structure)
    memory.files.put(path, {.structure = row->structure});
  File& file = memory.files.edit(path);
  file.name = row->name;
  file.access = row->access(administrator(memory));
}

}  // namespace

void describe_file(const StandardFiles& files, Memory& memory, const Path& path, const Node& entry,
                   FileRules further) {
  if (const Node* standard = entry.find(standard_key))
    start_from_row(files, memory, path, *standard);
  std::vector<std::string_view>& keys = further.own_keys;
  keys.insert(keys.begin(), {attribute::key, en726::usable_when_inactive});
  keys.insert(keys.begin(), en726::action_names().begin(), en726::action_names().end());
  keys.emplace_back(standard_key);
  File& file = describe_common(memory, path, entry, further);
  if (file.structure == Structure::linear_tlv) entry.fail("a SIM has no linear-tlv files");
  const en726::Level admin =
      phase_of(memory) == Phase::two ? administrator(memory) : en726::level::never;
  en726::describe_access(memory, file, entry,
                         {.read = en726::level::chv1,
                          .update = en726::level::chv1,
                          .rehabilitate = admin,
                          .invalidate = admin});
  if (const Node* key = entry.find(attribute::key))
    file.attributes[attribute::key] = to_bytes(key->as(parse_key_name));
  if (file.attributes.contains(attribute::key) && !all_equal(file.content, erased)) {
    entry.fail("a key is not kept in its file; give it under 'settings:', as ki or opc");
  }
  if (const Node* usable = entry.find(en726::usable_when_inactive)) {
    file.attributes.erase(en726::usable_when_inactive);
    if (usable->as(parse_flag)) file.attributes[en726::usable_when_inactive] = {};
  }
}

Node file_keys(const Memory& memory, const Path& path, Secrets /*secrets*/) {
  return en726::access_keys(memory, memory.file(path));
}

std::vector<std::string_view> public_values() {
  static const std::vector<std::string> of_key_sets = [] {
    std::vector<std::string> names;
    for (unsigned set = 1; set <= ota::key_sets; ++set) {
      names.push_back(ota::value::counter(set));
      names.push_back(ota::value::other_algorithm(set));
    }
    return names;
  }();
  std::vector<std::string_view> names{value::phase,           value::characteristics,
                                      value::memory,          value::algorithm,
                                      toolkit::program_value, ota::value::instances};
  names.insert(names.end(), of_key_sets.begin(), of_key_sets.end());
  return names;
}

void finish(Memory& memory) {
  for (const char* needed : {value::phase, value::characteristics, value::algorithm, value::ki,
                             value::opc, value::memory}) {
    if (memory.values.find(needed) == nullptr)
      throw UsageError(fmt::format("a SIM needs the value {}", needed));
  }
  if (memory.files.find(Path()) == nullptr) throw UsageError("a SIM needs its MF");
  if (used_memory(memory) > to_number(memory.value(value::memory))) {
    throw UsageError(
        fmt::format("these take {0} bytes, more than the card has; add the setting 'memory: {0}'",
                    used_memory(memory)));
  }
}

}  // namespace softcard::telecom
