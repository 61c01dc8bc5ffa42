#include "profiles/catalog/story/story.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "profiles/applications/host/ara_m/ara_m.hpp"
#include "profiles/catalog/differences.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/catalog/story/euicc.hpp"
#include "profiles/catalog/story/exchanges.hpp"

namespace softcard {
namespace {

/// A card of a family that has no personalizer may still have ARA-M, which takes commands.
Personalizer teller_of(const Family& family) {
  return family.personalizer.value_or(Personalizer{
      [](const Memory& target, Scheme) { return applications::ara_m::blank_settings(target); },
      [](ScriptWriter& script, const Memory& target, Scheme) {
        applications::ara_m::personalize(script, target);
      }});
}

Memory blank_of_template(const Template& description, const Memory& target) {
  const Template base = Template::named(description.name());
  Settings settings = teller_of(base.family()).blank_settings(target, Scheme::story);
  std::erase_if(settings,
                [&](const auto& setting) { return base.find_setting(setting.first) == nullptr; });
  return base.build(settings);
}

ScriptWriter personalized(const Memory& blank, const Memory& target) {
  const Family& family = family_of(target);
  ScriptWriter script(powered_card(Nvm(blank)), family.command_set);
  teller_of(family).personalize(script, target, Scheme::story);
  return script;
}

/// What the commands have not reached comes with the chip: values such as applications or a menu,
/// and the headers of files, but never their content.
void add_what_comes_with_chip(Memory& blank, const Memory& reached, const Memory& target) {
  for (const auto& [name, value] : target.values) {
    const Bytes* made = reached.values.find(name);
    if (made == nullptr || *made != value) blank.values.put(name, value);
  }
  for (const auto& [path, file] : reached.files) {
    if (target.files.find(path) == nullptr) blank.files.erase(path);
  }
  for (const auto& [path, wanted] : target.files) {
    File made = reached.files.find(path) != nullptr ? reached.files.at(path) : File();
    made.name = wanted.name;
    if (made == wanted) continue;
    File empty = wanted;
    std::ranges::fill(empty.content, family_of(target).schema.fill);
    blank.files.put(path, std::move(empty));
  }
  blank.keep_changes();
}

/// No command names a file, but the page should.
void add_file_names(Memory& blank, const Memory& target) {
  for (const auto& [path, file] : target.files) {
    if (blank.files.find(path) != nullptr) blank.files.edit(path).name = file.name;
  }
  blank.keep_changes();
}

/// Any comment or empty line after a command would start a new step on the page, so a step has all
/// its notes above its commands.
std::string story_text(const ScriptWriter& script) {
  struct Step {
    std::string sentence;
    std::string notes;
    std::string commands;
  };
  std::vector<Step> steps{{.commands = "reset\n"}};
  for (const ScriptWriter::Paragraph& paragraph : script.paragraphs()) {
    if (!paragraph.chapter.empty()) {
      if (!steps.back().sentence.empty()) steps.emplace_back();
      steps.back().sentence = paragraph.chapter;
    }
    steps.back().notes += comment_line("  " + paragraph.title_and_file());
    steps.back().commands += paragraph.lines;
  }
  if (steps.front().sentence.empty()) steps.front().sentence = "The issuer prepares the card.";
  std::string text = '#' + comment_line(script.title());
  for (const Step& step : steps)
    text += '\n' + comment_line(step.sentence) + step.notes + step.commands;
  return text;
}

}  // namespace

Story story_for(const Template& description, const Settings& settings, const Warn& warn) {
  const Memory target = description.build(settings, warn);
  if (is_euicc(target)) return euicc_story(description, settings);
  Memory blank = blank_of_template(description, target);
  add_what_comes_with_chip(blank, personalized(blank, target).memory(), target);
  add_file_names(blank, target);

  ScriptWriter script = personalized(blank, target);
  if (script.title().empty()) script.entitle("A card with applications of its own");
  if (differences(blank, target).empty() && !has_applications(target)) {
    throw Error(fmt::format(
        "there is nothing to tell, since no command has to change the blank. Describe what the "
        "card is to become; {}",
        description.where_settings_are_listed()));
  }
  tell_of_applications(script);
  if (const auto left = differences(script.memory(), target); !left.empty()) {
    throw Error(
        fmt::format("commands cannot make this card: none of them sets {}", fmt::join(left, ", ")));
  }
  return {std::move(blank), story_text(script)};
}

}  // namespace softcard
