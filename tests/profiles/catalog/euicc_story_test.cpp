#include <gmock/gmock.h>

#include <any>
#include <sstream>
#include <string>
#include <vector>

#include "driver/script/parser.hpp"
#include "driver/script/script_runner.hpp"
#include "profiles/catalog/profiles/profile_comparison.hpp"
#include "profiles/catalog/story/euicc.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/profiles.hpp"

namespace softcard {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Takes the keys that each of two profiles has beside its files.
Template esim_of_two(const std::string& first, const std::string& second) {
  const std::string start = "- {template: usim, settings: {iccid: ";
  const std::string yaml = "template: euicc\nprofiles:\n" + start + "89001010000000000018}, " +
                           first + "}\n" + start + "89999700000000000026}, " + second + "}\n";
  return Template::described_by(Node::from_yaml(yaml, "esim.yaml"));
}

/// A sentence starts each step.
std::vector<Steps> steps_of_story(const Story& story) {
  std::vector<Steps> steps;
  ScriptParser parser;
  std::istringstream lines(story.script);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("# ")) steps.emplace_back();
    for (Step& step : parser.feed(line, "story")) steps.back().push_back(std::move(step));
  }
  return steps;
}

/// Takes each step, takes it back as the page does, and takes it again.
Memory told_with_back(const Story& story) {
  const std::unique_ptr<LocalCard> card = powered_card(Nvm(story.blank));
  ScriptRunner runner(*card, [](const Step&, const ScriptRunner::Outcome&) {});
  for (const Steps& step : steps_of_story(story)) {
    const Memory memory = card->memory();
    const std::any session = card->save_session();
    runner.run(step);
    card->rewrite(memory);
    card->resume(session, memory);
    runner.words().forget_card_state();
    runner.run(step);
  }
  EXPECT_EQ(card->transmit(from_hex("0070000001")), from_hex("019000")) << "a channel is open";
  return card->memory();
}

std::vector<std::string> names_and_states(const Memory& chip) {
  std::vector<std::string> found;
  for (const euicc::Profile& profile : euicc::profiles_in(chip))
    found.push_back(profile.metadata.name + (euicc::is_enabled(chip, profile) ? " on" : " off"));
  return found;
}

TEST(EuiccStory, LeadsFromTheEmptyChipToTheDescribedProfiles) {
  for (const std::string enabled : {"true", "false"}) {
    const Template description =
        esim_of_two("name: Work, nickname: 'No. #1 \\', enabled: " + enabled,
                    "name: Trip, provider: Far, nickname: Holidays");
    const std::string eid = "89049032123451234512345678901235";
    const Story story = euicc_story(description, {{"eid", eid}});
    EXPECT_THAT(story.blank.parts, IsEmpty());
    EXPECT_EQ(story.blank.value(euicc::value::eid), from_hex(eid));
    EXPECT_LE(steps_of_story(story).size(), 8U);
    EXPECT_THAT(compare_profiles(description.build({}), told_with_back(story)), IsEmpty());
  }
}

TEST(EuiccStory, GivesAnEmptyChipTwoExamples) {
  const Story story = euicc_story(Template::named("euicc"), {});
  EXPECT_THAT(story.script, testing::StartsWith("## An eSIM gets two example profiles\n"));
  EXPECT_THAT(story.blank.parts, IsEmpty());
  EXPECT_THAT(names_and_states(told_with_back(story)), ElementsAre("Home off", "Travel on"));
}

TEST(EuiccStory, BringsAProfileThatCannotBeDisabledFirstAndEnablesItLast) {
  const Template description =
      esim_of_two("name: Free", "name: Bound, rules: [no_disabling], enabled: true");
  EXPECT_THAT(names_and_states(told_with_back(euicc_story(description, {}))),
              ElementsAre("Bound on", "Free off"));
}

TEST(EuiccStory, SaysWhyTheChipWouldRefuseADownload) {
  const Template description = esim_of_two("rules: [no_disabling]", "rules: [no_disabling]");
  EXPECT_THAT(
      [&] { euicc_story(description, {}); },
      testing::ThrowsMessage<Error>(HasSubstr("does not allow the profile's policy rules")));
}

}  // namespace
}  // namespace softcard
