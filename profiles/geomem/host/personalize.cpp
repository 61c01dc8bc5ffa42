#include <fmt/format.h>

#include "card-core/en726/chv.hpp"
#include "profiles/geomem/card/card.hpp"
#include "profiles/geomem/host/family.hpp"
#include "profiles/kit/chv_script.hpp"

namespace softcard::geomem {
namespace {

std::vector<Path> blocks_to_write(const Memory& blank, const Memory& target) {
  std::vector<Path> blocks;
  for (const auto& [path, file] : blank.files) {
    const File* wanted = target.files.find(path);
    if (wanted != nullptr && wanted->content != file.content) blocks.push_back(path);
  }
  return blocks;
}

void write_block(ScriptWriter& script, const Memory& target, const Path& path) {
  const File& wanted = target.file(path);
  script.explain(fmt::format("Write the block {:04X}.", path.id()), title_of(path, wanted));
  en726::select_path(script, card_class, path);
  script.update_binary(card_class, script.memory().file(path).content, wanted.content);
}

void tell_of_blocks(ScriptWriter& script, const Memory& target) {
  const std::vector<Path> blocks = blocks_to_write(script.memory(), target);
  const std::array sentences{
      "The card's memory is empty, and open to anybody. Data goes into a first block.",
      "More goes into a second block. A block keeps its data without any power.",
      "The rest of the data follows."};
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (i < sentences.size()) script.start_chapter(sentences.at(i));
    write_block(script, target, blocks[i]);
  }
}

void tell_of_lock(ScriptWriter& script, const Memory& target, std::uint8_t number) {
  const std::string name = en726::chv_names(number).chv;
  const SecretCode* wanted = target.codes.find(name);
  if (wanted != nullptr && wanted->enabled && !script.memory().codes.at(name).enabled) {
    script.start_chapter(
        number == en726::level::chv1
            ? "A PIN locks the card. Only those who know it can now read."
            : "A second PIN is the lock for writing. Without it, nobody changes a block.");
  }
  en726::change_chv(script, card_class, target, number);
}

/// Whether wrong codes and the PUK would leave the card as it is.
bool can_be_freed(const Memory& card, std::uint8_t number) {
  const en726::ChvNames names = en726::chv_names(number);
  const SecretCode* pin = card.codes.find(names.chv);
  const SecretCode* puk = card.codes.find(names.unblock);
  if (pin == nullptr || puk == nullptr) return false;
  return pin->enabled && !puk->attributes.contains(attribute::uses_left);
}

void tell_of_guessing(ScriptWriter& script, std::uint8_t number) {
  const en726::ChvNames names = en726::chv_names(number);
  const SecretCode pin = script.memory().codes.at(names.chv);
  const Bytes puk = script.memory().codes.at(names.unblock).value;
  const Bytes guess = en726::encode_code(pin.value.front() == '0' ? "9999" : "0000");
  for (unsigned tried = 1; tried <= pin.tries_left; ++tried) {
    const bool is_last = tried == pin.tries_left;
    if (tried == 1 && !is_last) {
      script.start_chapter("Somebody guesses at a PIN, and is wrong. The card counts the try.");
    } else if (tried <= 2) {
      script.start_chapter(
          "Wrong guesses use up the tries, and block the PIN. Even the right one would now fail.");
    }
    script.explain("Give a wrong PIN.");
    script.try_out(make_apdu({card_class, ins::verify, 0, number}, guess));
  }
  script.start_chapter("The owner has a longer code for this case, the PUK. It frees the card.");
  script.explain("Give the PUK, and the PIN again.");
  script.send(make_apdu({card_class, ins::reset_retry_counter, 0, number}, join(puk, pin.value)));
}

void tell_story(ScriptWriter& script, const Memory& target) {
  constexpr std::array numbers{en726::level::chv1, en726::level::chv2};
  const bool has_data = !blocks_to_write(script.memory(), target).empty();
  script.entitle(has_data ? "A memory card is filled and locked"
                          : "An empty memory card is locked");
  tell_of_blocks(script, target);
  for (const std::uint8_t number : numbers) tell_of_lock(script, target, number);
  const auto suits = [&](std::uint8_t number) { return can_be_freed(script.memory(), number); };
  if (const auto found = std::ranges::find_if(numbers, suits); found != numbers.end())
    tell_of_guessing(script, *found);
}

/// A story's blank has its locks open, where the card lets a command close them.
void open_lock(Settings& blank, const Settings& wanted, const std::string& pin) {
  const auto holds = [&](const char* option) { return wanted.at(pin + option) == "true"; };
  const bool can_reach = holds("_can_enable") && (holds("_enabled") || holds("_can_disable"));
  if (can_reach) {
    blank[pin + "_enabled"] = "false";
  } else if (wanted.at(pin + "_enabled") == "false") {
    blank[pin] = wanted.at(pin);
    blank[pin + "_enabled"] = "false";
  }
}

}  // namespace

Settings blank_settings(const Memory& target, Scheme scheme) {
  std::vector<std::string_view> names;
  const std::vector<Setting>& all = family().schema.settings;
  for (const Setting& setting : all) names.emplace_back(setting.name);
  const Settings wanted = values_of(all, target, names);
  Settings fixed = wanted;
  // The script itself changes and disables a CHV where the card allows that.
  for (const std::string pin : {"pin1", "pin2"}) {
    if (fixed[pin + "_can_change"] == "true") fixed.erase(pin);
    if (fixed[pin + "_can_disable"] == "true" && !fixed.contains(pin))
      fixed.erase(pin + "_enabled");
    if (scheme == Scheme::story) open_lock(fixed, wanted, pin);
  }
  // A CHV that the card lacks has no options.
  std::erase_if(fixed, [](const auto& entry) {
    const auto& [name, value] = entry;
    const bool is_option = name.starts_with("pin") && name != "pin1" && name != "pin2";
    return is_option && value == none;
  });
  return fixed;
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) {
  en726::refuse_physical(scheme);
  en726::present_codes(script, card_class);
  if (scheme == Scheme::story) {
    tell_story(script, target);
    return;
  }
  for (const Path& path : blocks_to_write(script.memory(), target))
    write_block(script, target, path);
  en726::change_chvs(script, card_class, target);
}

}  // namespace softcard::geomem
