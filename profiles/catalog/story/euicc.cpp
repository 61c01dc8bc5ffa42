#include "profiles/catalog/story/euicc.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "profiles/catalog/profiles/section.hpp"
#include "profiles/catalog/profiles/source.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/profiles.hpp"
#include "profiles/euicc/host/package/packer.hpp"
#include "profiles/euicc/server/local_management.hpp"
#include "profiles/euicc/server/lpa.hpp"
#include "profiles/kit/script_writer.hpp"

namespace softcard {
namespace {

void add_example_profile(Memory& chip, std::string_view name, const Settings& settings) {
  const LoadedProfile example =
      build_profile(Template::named("usim"), name, ignore_warning, settings);
  const std::string part = euicc::free_part(chip).value();
  euicc::install(chip, {.part = part, .metadata = example.metadata}, example.content);
  chip.values.put(euicc::value::enabled, to_bytes(part));
}

void add_example_profiles(Memory& chip) {
  add_example_profile(
      chip, "Home",
      {{"iccid", "89001010000000000018"}, {"imsi", "001010000000001"}, {"spn", "Home Mobile"}});
  add_example_profile(
      chip, "Travel",
      {{"iccid", "89999700000000000026"}, {"imsi", "999700000000002"}, {"spn", "Travel Mobile"}});
}

/// An export may also say what earlier switches have left.
Memory empty_chip(const Memory& chip) {
  Memory blank = without_profiles(chip);
  for (const char* name :
       {euicc::value::enabled_before_test, euicc::value::switch_to, euicc::value::notifications})
    blank.values.erase(name);
  return blank;
}

bool cannot_be_disabled(const euicc::Profile& profile) {
  return profile.has_rule(euicc::policy_rule::no_disabling);
}

std::string quoted_name(const euicc::Profile& profile) {
  const euicc::Metadata& metadata = profile.metadata;
  return "“" + (metadata.name.empty() ? euicc::iccid_text(metadata.iccid) : metadata.name) + "”";
}

std::string quoted_nickname(const euicc::Profile& profile) {
  return profile.nickname.empty() ? quoted_name(profile) : "“" + profile.nickname + "”";
}

/// Gives hex unless the text surely comes through a script's line as it is.
std::string nickname_argument(const std::string& text) {
  const auto is_letter = [](char each) {
    return (each >= 'A' && each <= 'Z') || (each >= 'a' && each <= 'z');
  };
  return std::ranges::all_of(text, is_letter) ? text : "0x" + to_hex(to_bytes(text));
}

std::string continued_hex(ByteView bytes) {
  constexpr std::size_t bytes_on_line = 48;
  std::string lines;
  for (std::size_t at = 0; at < bytes.size(); at += bytes_on_line)
    lines += " \\\n  " + to_hex(bytes.subspan(at, std::min(bytes_on_line, bytes.size() - at)));
  return lines;
}

/// Writes the script's steps while it takes a blank through them, so that none is refused later.
class EsimScript {
 public:
  explicit EsimScript(const Memory& blank) : card_(powered_card(Nvm(blank))) {}

  const std::string& text() const { return text_; }

  void step(const std::string& sentence) { text_ += '\n' + comment_line(sentence); }

  void authenticate() {
    euicc::server::begin_download(*card_, session_);
    text_ += "reset\nlpa authenticate\n";
  }

  void download(const euicc::Profile& profile, const Memory& content) {
    const Bytes package = euicc::package::pack(content, ignore_warning);
    euicc::server::finish_download(*card_, session_, package, profile.metadata);
    text_ += "lpa download" + continued_hex(profile.metadata.encode());
    text_ += continued_hex(package) + '\n';
    if (profile.nickname.empty()) return;
    text_ += fmt::format("lpa nickname {} {}\n", euicc::iccid_text(profile.metadata.iccid),
                         nickname_argument(profile.nickname));
  }

  /// With no profile, it switches the enabled one off. Where nothing changes, it writes no step.
  void switch_to(const std::optional<euicc::Profile>& next) {
    const std::optional<euicc::Profile> old = euicc::enabled_profile(card_->memory());
    if (next && (!old || old->metadata.iccid != next->metadata.iccid)) {
      enable(*next, old.has_value());
    } else if (!next && old) {
      disable(*old);
    }
  }

  void list() { text_ += "lpa list\n"; }

 private:
  void enable(const euicc::Profile& profile, bool is_switch) {
    const Bytes& iccid = profile.metadata.iccid;
    const std::string name = quoted_nickname(profile);
    if (std::ranges::count(once_enabled_, iccid) != 0) {
      step(fmt::format("The owner switches back to {}, which has stayed on the chip.", name));
    } else if (is_switch) {
      step(fmt::format("The owner switches to {}. No card has to be swapped.", name));
    } else {
      step(fmt::format("The owner switches {} on.", name));
    }
    euicc::server::with_isdr(*card_, [&](euicc::server::IsdrClient& isdr) {
      euicc::server::enable_without_refresh(isdr, iccid);
    });
    once_enabled_.push_back(iccid);
    text_ += fmt::format("lpa enable {}\n", euicc::iccid_text(iccid));
  }

  void disable(const euicc::Profile& profile) {
    step("The owner switches the profile off again. It stays on the chip.");
    euicc::server::with_isdr(*card_, [&](euicc::server::IsdrClient& isdr) {
      euicc::server::disable_without_refresh(isdr, profile.metadata.iccid);
    });
    text_ += "lpa disable\n";
  }

  std::unique_ptr<LocalCard> card_;
  euicc::server::RspSession session_;
  std::vector<Bytes> once_enabled_;
  std::string text_;
};

std::string arrival_sentence(const euicc::Profile& profile, std::size_t earlier, bool is_example) {
  const char* kind = is_example ? "example profile" : "profile";
  if (earlier == 0)
    return fmt::format("The first {}, {}, arrives. It is all that a SIM card would hold.", kind,
                       quoted_name(profile));
  return fmt::format("{} {}, {}, arrives on the same chip.", earlier == 1 ? "A second" : "Another",
                     kind, quoted_name(profile));
}

std::string esim_steps(const Memory& blank, const Memory& chip, bool is_example) {
  constexpr std::size_t most_tried_out = 2;
  constexpr std::size_t most_listed = 6;
  std::vector<euicc::Profile> profiles = euicc::profiles_in(chip);
  // SGP.22 2.9.3.1: a card takes such a profile only before any operational one.
  std::stable_partition(profiles.begin(), profiles.end(), cannot_be_disabled);
  // A test profile that has interrupted another gives way only to that one.
  const bool are_all_tests = std::ranges::all_of(profiles, &euicc::Profile::is_test);

  EsimScript script(blank);
  script.step("The empty chip and an operator's server prove themselves to each other.");
  script.authenticate();
  std::size_t tried_out = 0;
  for (std::size_t i = 0; i < profiles.size(); ++i) {
    const euicc::Profile& profile = profiles[i];
    script.step(arrival_sentence(profile, i, is_example));
    script.download(profile, chip.parts.at(profile.part));
    const bool can_be_left = !cannot_be_disabled(profile) && (!profile.is_test() || are_all_tests);
    if (!can_be_left || tried_out == most_tried_out) continue;
    script.switch_to(profile);
    ++tried_out;
  }
  script.switch_to(euicc::enabled_profile(chip));
  if (profiles.size() <= most_listed) {
    script.step("The chip lists what it now holds.");
    script.list();
  }
  return script.text();
}

}  // namespace

Story euicc_story(const Template& description, const Settings& settings) {
  Memory chip = description.build(settings);
  const bool is_example = chip.parts.empty();
  Story story{.blank = empty_chip(chip),
              .script = is_example ? "## An eSIM gets two example profiles\n"
                                   : "## An eSIM gets its profiles\n"};
  if (is_example) add_example_profiles(chip);
  try {
    story.script += esim_steps(story.blank, chip, is_example);
  } catch (const Error& failure) {
    throw Error(std::string("downloads cannot make this eUICC: ") + failure.what());
  }
  return story;
}

}  // namespace softcard
