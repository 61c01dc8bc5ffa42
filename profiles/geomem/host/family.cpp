#include "profiles/geomem/host/family.hpp"

#include <fmt/format.h>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/geomem/card/card.hpp"
#include "profiles/geomem/host/settings.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/kit/description/files.hpp"

namespace softcard::geomem {
namespace {

Bytes unblock_command(const Memory& /*card*/, std::string_view code, std::string_view puk,
                      std::string_view pin) {
  return padded_unblock(card_class, pin_number(code), puk, pin);
}

Bytes verify_command(const Memory& /*card*/, std::string_view code, std::string_view value) {
  return padded_verify(card_class, pin_number(code), value);
}

bool is_own_action(std::string_view action) {
  return action == "read" || action == "update";
}

void describe_file(Memory& memory, const Path& path, const Node& entry) {
  File& file =
      describe_common(memory, path, entry, {.own_keys = {"read", "update"}, .fill = erased});
  en726::describe_access(memory, file, entry,
                         {.read = en726::level::chv1, .update = en726::level::chv2});
}

Node file_keys(const Memory& memory, const Path& path, Secrets /*secrets*/) {
  Node keys = en726::access_keys(memory, memory.file(path));
  std::erase_if(keys.children, [](const Node& key) { return !is_own_action(key.key); });
  return keys;
}

void finish(Memory& memory) {
  std::size_t used = 0;
  for (const auto& [path, file] : memory.files) used += file.content.size();
  if (used > eeprom_size)
    throw UsageError(fmt::format("these take {} bytes, and the card has {}", used, eeprom_size));
  if (memory.files.find(Path()) == nullptr) throw UsageError("the card needs its MF");
}

CommandSet command_set() {
  return {.cla = card_class,
          .select_p2 = 0,
          .verify = verify_command,
          .unblock = unblock_command,
          .command_name = command_name,
          .secrecy = iso_command_set().secrecy,
          .retried =
              [](const Command&, unsigned retries) {
                return en726::sw::successful_after_update_retries.with(retries);
              },
          .meanings = with_en726_meanings(
              {{"6B01", "wrong P1"}, {"6B02", "wrong P2"}, {"6F13", "the file has no data"}})};
}

void complete_view(CardView& view, const Memory& memory, Secrets /*secrets*/) {
  const bool is_blank = std::ranges::all_of(memory.files, [](const Memory::FileEntry& entry) {
    return all_equal(entry.second.content, erased);
  });
  en726::add_life_cycle(view, memory, is_blank);
  view.main_settings = {"block_size", "atr"};
  for (FileView& shown : view.files) {
    shown.access = en726::access_facts(memory, memory.files.at(shown.path));
    std::erase_if(shown.access, [](const Fact& fact) { return !is_own_action(fact.label); });
  }
  for (const auto& [name, code] : memory.codes) {
    const auto uses = code.attributes.find(attribute::uses_left);
    if (uses != code.attributes.end())
      view.state.push_back({name + " uses left", std::to_string(to_number(uses->second))});
  }
}

}  // namespace

const Family& family() {
  static const Family geomem{.name = "geomem",
                             .make_card = make_card,
                             .schema = {.settings = all_settings(),
                                        .fill = erased,
                                        .describe_file = describe_file,
                                        .file_keys = file_keys,
                                        .finish = finish},
                             .command_set = command_set(),
                             .complete_view = complete_view,
                             .draw = draw,
                             .vocabulary = vocabulary,
                             .personalizer = {{blank_settings, personalize}}};
  return geomem;
}

}  // namespace softcard::geomem
