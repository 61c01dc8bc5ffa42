// What an audience sees of a GEOMEM62. Its specification names no life cycle, so the stage says
// what can still be done with the blocks.
#include <fmt/format.h>

#include <algorithm>

#include "card-core/en726/chv.hpp"
#include "card-core/text/unicode.hpp"
#include "profiles/geomem/card/card.hpp"
#include "profiles/geomem/host/family.hpp"
#include "profiles/geomem/host/settings.hpp"
#include "profiles/kit/picture_parts.hpp"
#include "profiles/kit/text/counts.hpp"

namespace softcard::geomem {
namespace {

using en726::Action;

constexpr std::array guarding_levels{en726::level::chv1, en726::level::chv2};

std::vector<const File*> data_files(const Memory& memory) {
  std::vector<const File*> files;
  for (const auto& [path, file] : memory.files) {
    if (!file.is_directory()) files.push_back(&file);
  }
  return files;
}

struct CodeLabels {
  std::string pin;
  std::string unblock;
};

/// A description can give the CHVs other jobs than those of 7.2.
CodeLabels labels_of(const Memory& memory, en726::Level chv) {
  const bool is_usual = std::ranges::all_of(data_files(memory), [](const File* block) {
    return en726::level_for(*block, Action::read) == en726::level::chv1 &&
           en726::level_for(*block, Action::update) == en726::level::chv2;
  });
  if (!is_usual) return {fmt::format("PIN {}", chv), fmt::format("Unblock code {}", chv)};
  if (chv == en726::level::chv1) return {"Read PIN", "Unblock code for reading"};
  return {"Write PIN", "Unblock code for writing"};
}

std::optional<std::size_t> uses_left_of(const SecretCode& unblock_code) {
  const auto uses = unblock_code.attributes.find(attribute::uses_left);
  if (uses == unblock_code.attributes.end()) return std::nullopt;
  return to_number(uses->second);
}

/// Says whether a host can ever meet this access condition again (9.8).
bool is_out_of_reach(const Memory& memory, en726::Level level) {
  if (std::ranges::count(guarding_levels, level) == 0) return level != en726::level::always;
  const en726::ChvNames names = en726::chv_names(level);
  const SecretCode* chv = memory.codes.find(names.chv);
  const SecretCode* unblock_code = memory.codes.find(names.unblock);
  if (chv == nullptr) return true;
  if (unblock_code == nullptr) return chv->blocked();
  return unblock_code->blocked() || (chv->blocked() && uses_left_of(*unblock_code) == 0U);
}

Picture::Item chv_item(const Memory& memory, en726::Level level) {
  const std::string label = labels_of(memory, level).pin;
  const SecretCode* chv = memory.codes.find(en726::chv_names(level).chv);
  Picture::Item item = chv != nullptr ? code_item(label, *chv) : Picture::Item{.label = label};
  if (is_out_of_reach(memory, level)) {
    item.icon = Picture::Icon::lock;
    item.details = {chv != nullptr ? plain_stage::blocked_for_good : "missing"};
    item.state = Picture::State::alert;
  }
  return item;
}

std::vector<Picture::Item> code_items(const Memory& memory) {
  std::vector<Picture::Item> items;
  for (const en726::Level level : guarding_levels) items.push_back(chv_item(memory, level));
  for (const en726::Level level : guarding_levels) {
    const SecretCode* code = memory.codes.find(en726::chv_names(level).unblock);
    if (code == nullptr) continue;
    Picture::Item item = spare_code_item(labels_of(memory, level).unblock, *code);
    const std::optional<std::size_t> uses = uses_left_of(*code);
    if (uses && !code->blocked())
      item.details = {*uses == 0 ? "used up" : count_of(*uses, "use", "uses") + " left"};
    if (uses == 0U) item.state = Picture::State::alert;
    if (uses || has_lost_tries(item)) items.push_back(std::move(item));
  }
  return items;
}

std::size_t bytes_used(const File& block) {
  return without_trailing(block.content, erased).size();
}

/// Gives the first words of a block that starts with text, and else nothing.
std::string opening_words(const File& block) {
  constexpr std::size_t least = 4;
  constexpr std::size_t most = 32;
  constexpr std::uint8_t delete_character = 0x7F;
  const auto end = std::ranges::find_if(block.content, [](std::uint8_t byte) {
    return byte < ' ' || byte == delete_character || byte == erased;
  });
  std::string text(block.content.begin(), end);
  if (text.size() < least || !is_utf8(text)) return "";
  if (text.size() <= most) return text;
  text.resize(most);
  while (!is_utf8(text)) text.pop_back();
  return text + "…";
}

Picture::Item block_item(const File& block, std::size_t used,
                         const std::vector<Picture::Item>& earlier) {
  const Picture::Share filled{used, block.content.size()};
  Picture::Item item{.icon = Picture::Icon::block,
                     .label = numbered_label(block.name.empty() ? "Block" : block.name, earlier),
                     .details = {"empty"},
                     .filled = filled};
  if (filled.part != 0) item.details = {fmt::format("{} of {} bytes", filled.part, filled.whole)};
  const std::string words = opening_words(block);
  if (!words.empty()) item.details.push_back("“" + words + "”");
  if (!block.active) {
    item.details.emplace_back("out of use");
    item.state = Picture::State::alert;
  }
  return item;
}

bool still_allows(const Memory& memory, Action action) {
  return std::ranges::any_of(data_files(memory), [&](const File* block) {
    return block->active && !is_out_of_reach(memory, en726::level_for(*block, action));
  });
}

void add_stages(Picture& picture, const Memory& memory) {
  const bool can_be_read = still_allows(memory, Action::read);
  const bool is_read_only = can_be_read && !still_allows(memory, Action::update);
  const char* last = is_read_only ? "read only" : plain_stage::blocked_for_good;
  picture.stages = {plain_stage::blank, plain_stage::in_use, plain_stage::blocked, last};
  picture.stage = picture.is_issued ? plain_stage::in_use : plain_stage::blank;
  for (const auto& [name, code] : memory.codes) {
    if (code.blocked()) picture.stage = plain_stage::blocked;
  }
  const bool has_blocks = !data_files(memory).empty();
  if (is_read_only || (has_blocks && !can_be_read)) picture.stage = last;
}

}  // namespace

Picture draw(const CardView& /*view*/, const Memory& memory) {
  Picture picture{.kind = "GEOMEM62"};
  std::vector<Picture::Item> blocks;
  for (const File* block : data_files(memory)) {
    const std::size_t used = bytes_used(*block);
    blocks.push_back(block_item(*block, used, blocks));
    if (used != 0) picture.is_issued = true;
  }
  add_stages(picture, memory);
  add_group(picture, "Memory", std::move(blocks));
  add_group(picture, "Codes", code_items(memory));
  return picture;
}

Vocabulary vocabulary(const Memory& memory) {
  Vocabulary all;
  for (const en726::Level level : guarding_levels) {
    const en726::ChvNames names = en726::chv_names(level);
    const CodeLabels labels = labels_of(memory, level);
    all.names[names.chv] = labels.pin;
    all.names[names.unblock] = labels.unblock;
  }
  return all;
}

}  // namespace softcard::geomem
