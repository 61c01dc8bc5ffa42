// Sequences of commands. An input is a byte that chooses the card, and then commands, each after a
// byte with its length and one that says how to send it.
#include <fmt/format.h>

#include <cstring>
#include <deque>
#include <set>
#include <sstream>
#include <utility>

#include "driver/script/parser.hpp"
#include "profiles/catalog/differences.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/import.hpp"
#include "profiles/catalog/templates.hpp"
#include "tests/fuzz/subject.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace softcard::fuzz {
namespace {

/// No input knows these, so no command may give them away, or get past them.
const std::string key = "9E3779B97F4A7C15F39CC0605CEDC834";
const std::string content = "B7E151628AED2A6ABF7158809CF4F3C7";
const Path guarded{0x6E6E};

constexpr std::array<std::string_view, 6> fuzzed_families{"gsm",    "uicc",   "geomem",
                                                          "cardos", "custom", "euicc"};

const std::string tables = fmt::format(R"(
ara_m_rules: [{{certificate: any, aid: any, apdu: always}}]
applications:
  - aid: F000000001
    select: 6F 00
    commands:
      - {{on: 80 01, answer: [01 02 03 90 00, 04 62 82], then: set}}
      - {{on: 80 02, when: set, answer: {} 90 00}}
      - {{on: 00 A4 04 0C 01, answer: 62 83}}
  - {{aid: A000000087FFFF, commands: [{{on: xx B0 * 02, answer: AA BB 90 00}}]}}
)",
                                       std::string(600, 'A'));

/// These have the ICCIDs of the scenarios.
const std::string euicc_with_profiles = fmt::format(R"(
template: euicc
profiles:
  - {{template: usim, settings: {{iccid: 8900100000000000010, ki: {}}}, enabled: true, notify: a}}
  - {{template: usim, settings: {{iccid: 8900100000000000028}}, rules: no_disabling, notify: b}}
  - {{template: usim, settings: {{iccid: 8900100000000000036}}, class: test, rules: no_deleting}}
)",
                                                    key);

std::deque<Subject> make_subjects(std::string_view family) {
  std::deque<Subject> subjects;
  if (family == "custom") {
    subjects.emplace_back("template: custom" + tables);
    subjects.emplace_back("template: custom\nsettings: {atr: 3B00}" + tables +
                          "  - {default: true, otherwise: 01 90 00}");
    return subjects;
  }
  if (family == "euicc") {
    subjects.emplace_back("template: euicc");
    subjects.emplace_back(euicc_with_profiles);
    return subjects;
  }
  const bool is_cardos = family == "cardos";
  for (const std::string_view name : Template::names()) {
    if (Template::named(name).family().name != family) continue;
    // The seeds know ADM1, with which a sysmoISIM's keys can be read.
    const bool has_ki = !is_cardos && family != "geomem" && name != "sysmoisim";
    subjects.emplace_back(
        fmt::format("template: {}\nsettings: {{{}}}", name, has_ki ? "ki: " + key : ""));
    if (name == "cardos-token") continue;
    if (is_cardos) {
      subjects.emplace_back(fmt::format("template: {}\nsettings: {{phase: manufacturing}}", name));
      subjects.emplace_back(fmt::format(R"(
template: {0}
settings: {{start_key: {1}}}
files:
  3F00: {{update: never, admin: never, pins: {{7E: {{value: {1}}}}}, keys: {{7E: {{algorithm: mac3, value: {1}}}}}}}
  6E6E: {{data: {2}, read: 7E, update: 7E, delete: 7E, admin: 7E, deactivate: 7E}})",
                                        name, key, content));
    } else {
      subjects.emplace_back(
          fmt::format("template: {}\ncodes: {{adm1: {{value: {}, level: 10, max_tries: 3, "
                      "tries_left: 3}}}}\n"
                      "files: {{6E6E: {{data: {}, read: A, update: A}}, 9F00: {{size: 16}}}}",
                      name, key.substr(16), content));
    }
  }
  if (family == "gsm" || family == "uicc") {
    const std::string menu =
        test::read_file(test::source_dir / "examples/descriptions/toolkit.yaml");
    subjects.emplace_back(fmt::format("template: {}\n{}", family == "gsm" ? "gsm-sim" : "usim",
                                      menu.substr(menu.find("toolkit:"))));
  }
  if (family == "uicc") {
    subjects.emplace_back(R"(
template: usim
files: {1111: {structure: ber-tlv, size: 20, sfi: 17}, 2222: {structure: ber-tlv, size: 600}})");
    LineReader lines(test::source_dir / "tests/fuzz/corpus/import/sysmocom");
    subjects.emplace_back(surely([&] {
      return import_export(lines, {{"pin1_enabled", "false"}}).memory;
    }));
    subjects.emplace_back("template: usim\nsettings: {atr: 3B800181}" + tables);
  }
  return subjects;
}

std::deque<Subject>& subjects_of(std::string_view family) {
  static std::map<std::string, std::deque<Subject>, std::less<>> subjects;
  const auto found = subjects.find(family);
  return found != subjects.end() ? found->second
                                 : subjects.emplace(family, make_subjects(family)).first->second;
}

/// A fuzzer cannot find a MAC, so the input may ask for its command to be wrapped.
const std::vector<SecuredSend>& wrappers() {
  const Family& cardos = family_named("cardos");
  const auto wrapper = [&](const char* mode, const Settings& options) {
    return cardos.command_set.secured_send(mode, options).value_or(nullptr);
  };
  static const std::vector<SecuredSend> all{nullptr,
                                            wrapper("x4h", {{"key", std::string(32, 'F')}}),
                                            wrapper("xCh", {{"sig", "mac:0123456789ABCDEF"}}),
                                            wrapper("xCh", {{"sig", "mac:0123456789ABCDEF"},
                                                            {"enc", "des-cbc:0123456789ABCDEF"},
                                                            {"challenge", "8"}})};
  return all;
}

bool gives_away_a_secret(ByteView bytes) {
  static const std::vector<Bytes> parts{
      from_hex(key.substr(0, 16)),  from_hex(key.substr(16)),   from_hex(content.substr(0, 16)),
      from_hex(content.substr(16)), to_bytes(key.substr(0, 8)), to_bytes(key.substr(8, 8))};
  return !bytes.empty() && std::ranges::any_of(parts, [&](const Bytes& part) {
    return ::memmem(bytes.data(), bytes.size(), part.data(), part.size()) != nullptr;
  });
}

Bytes send(Card& card, const SecuredSend& wrapper, ByteView command) {
  if (command.empty()) return card.reset();
  if (!wrapper) return card.transmit(command);
  try {
    return wrapper(card, command);
  } catch (const Error&) {
    return {};
  }
}

void add_seeds(std::vector<Bytes>& seeds, std::size_t subject, const std::string& script) {
  seeds.emplace_back(1, low_byte(subject));
  ScriptParser parser;
  std::istringstream lines(script);
  std::uint8_t how = 0;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('[')) line.erase(0, line.find(']') + 1);
    if (line.starts_with("#sm")) how = line.find("x4h") != line.npos ? 1 : 2;
    for (const Step& step : parser.feed(line, "seed")) {
      const auto* command = std::get_if<Step::Send>(&step.action);
      if (std::holds_alternative<Step::Reset>(step.action)) append(seeds.back(), Bytes(2));
      if (command != nullptr && command->apdu.size() <= 0xFF)
        append(seeds.back(),
               join(Bytes{low_byte(command->apdu.size()), std::exchange(how, 0)}, command->apdu));
    }
  }
}

bool is_scenario_for(std::string_view family, const std::filesystem::path& file) {
  const std::string group = file.parent_path().filename();
  const bool is_sim = family == "gsm" || family == "uicc";
  return file.extension() == ".apdu" &&
         (group.starts_with(family) || (group == "ts-102.221" && family == "uicc") ||
          (is_sim && (group == "toolkit" || group == "ts-51.017")));
}

std::vector<Bytes> seeds_from_scenarios(std::string_view family) {
  std::vector<Bytes> seeds;
  for (const char* folder : {"tests/scenarios", "tests/fuzz/scripts", "examples"}) {
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(test::source_dir / folder)) {
      const std::string text =
          is_scenario_for(family, entry.path()) ? test::read_file(entry.path()) : "";
      for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
        end = std::min(text.find("# card:", start + 1), text.size());
        for (std::size_t subject = 0; subject < subjects_of(family).size(); ++subject)
          add_seeds(seeds, subject, text.substr(start, end - start));
      }
    }
  }
  return seeds;
}

Subject& subject_after(std::string_view family, ByteView input) {
  Subject& subject = subjects_of(family)[input[0] % subjects_of(family).size()];
  // The comparisons that guide the fuzzer can teach it a secret.
  const bool knows_secret = gives_away_a_secret(input);
  const File* guarded_before = subject.original().files.find(guarded);
  const bool is_cardos = family == "cardos";
  LocalCard& card = subject.fresh();
  for (ByteView rest = input.subspan(1); rest.size() >= 2;) {
    const ByteView command = rest.subspan(2, std::min<std::size_t>(rest[0], rest.size() - 2));
    const SecuredSend& wrapper = wrappers()[is_cardos ? rest[1] % wrappers().size() : 0];
    const Bytes answer = surely([&] { return send(card, wrapper, command); });
    rest = rest.subspan(2 + command.size());
    require(knows_secret || !gives_away_a_secret(answer), "no answer holds a secret");
  }
  const File* file = card.memory().files.find(guarded);
  require(
      knows_secret || guarded_before == nullptr || (file != nullptr && *file == *guarded_before),
      "a guarded file stays as it is");
  return subject;
}

}  // namespace

void commands(std::string_view family, ByteView input) {
  if (!input.empty()) subject_after(family, input);
}

void used_card_export(ByteView input) {
  if (input.size() < 2) return;
  const std::string_view family = fuzzed_families.at(input[0] % fuzzed_families.size());
  Subject& subject = subject_after(family, input.subspan(1));
  // Most inputs leave a card that an earlier one has left, and its export would be the same.
  static std::set<std::pair<const Subject*, Changes>> exported;
  if (!exported.emplace(&subject, subject.changes()).second) return;
  const Memory& used = subject.memory();
  const Memory copy = surely([&] {
    return Template::open(as_file(to_bytes(export_card(used, Secrets::shown)))).build({});
  });
  require(differences(copy, used).empty(), "an export gives the same card");
}

std::vector<Bytes> command_seeds(std::string_view target) {
  if (target == "bound") return bound_package_seeds();
  if (std::ranges::count(fuzzed_families, target) != 0) return seeds_from_scenarios(target);
  std::vector<Bytes> seeds;
  for (std::uint8_t family = 0; target == "export" && family < fuzzed_families.size(); ++family) {
    const std::vector<Bytes> all = seeds_from_scenarios(fuzzed_families.at(family));
    // A sample, since each takes long.
    for (std::size_t i = 0; i < all.size(); i += all.size() / 10 + 1)
      seeds.push_back(join(Bytes{family}, all[i]));
  }
  return seeds;
}

}  // namespace softcard::fuzz
