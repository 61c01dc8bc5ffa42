// Sequences of commands. An input is a byte that chooses the card, and then commands, each after a
// byte with its length and one that says how to send it.
#include <fmt/format.h>

#include <sstream>
#include <utility>

#include "driver/script/parser.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/templates.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace softcard::fuzz {
namespace {

/// No input knows these, so no command may give them away, or get past them.
const std::string key = "9E3779B97F4A7C15F39CC0605CEDC834";
const std::string content = "B7E151628AED2A6ABF7158809CF4F3C7";
const Path guarded{0x6E6E};

struct Subject {
  Memory memory;
  bool locked;  // The input cannot come by the right to the guarded file.
};

std::vector<Subject> make_subjects(std::string_view family) {
  std::vector<Subject> subjects;
  const auto add = [&](const std::string& yaml, bool locked) {
    subjects.push_back(
        {Template::described_by(Node::from_yaml(yaml, "subject")).build({}), locked});
  };
  const bool is_cardos = family == "cardos";
  for (const std::string_view name : Template::names()) {
    if (Template::named(name).family().name != family) continue;
    const bool has_ki = !is_cardos && family != "geomem";
    add(fmt::format("template: {}\nsettings: {{{}}}", name, has_ki ? "ki: " + key : ""), false);
    if (is_cardos)
      add(fmt::format("template: {}\nsettings: {{phase: manufacturing}}", name), false);
    if (is_cardos) {
      add(fmt::format(R"(
template: {0}
settings: {{start_key: {1}}}
files:
  3F00: {{update: never, admin: never, pins: {{7E: {{value: {1}}}}}, keys: {{7E: {{algorithm: mac3, value: {1}}}}}}}
  6E6E: {{data: {2}, read: 7E, update: 7E, delete: 7E, admin: 7E, deactivate: 7E}})",
                      name, key, content),
          true);
    } else {
      add(fmt::format("template: {}\ncodes: {{adm1: {{value: {}, level: 10, max_tries: 3, "
                      "tries_left: 3}}}}\n"
                      "files: {{6E6E: {{data: {}, read: A, update: A}}, 9F00: {{size: 16}}}}",
                      name, key.substr(16), content),
          true);
    }
  }
  return subjects;
}

const std::vector<Subject>& subjects_of(std::string_view family) {
  static const std::vector<Subject> subjects = make_subjects(family);
  return subjects;
}

/// A fuzzer cannot find a MAC, so the input may ask for its command to be wrapped.
const std::vector<SecuredSend>& wrappers() {
  const Family& cardos = family_named("cardos");
  const auto wrapper = [&](const char* mode, const Settings& options) {
    return cardos.dialect.secured_send(mode, options).value_or(nullptr);
  };
  static const std::vector<SecuredSend> all{nullptr,
                                            wrapper("x4h", {{"key", std::string(32, 'F')}}),
                                            wrapper("xCh", {{"sig", "mac:0123456789ABCDEF"}}),
                                            wrapper("xCh", {{"sig", "mac:0123456789ABCDEF"},
                                                            {"enc", "des-cbc:0123456789ABCDEF"},
                                                            {"challenge", "8"}})};
  return all;
}

bool contains_part_of(ByteView bytes, const std::string& secret) {
  const std::string hex = to_hex(bytes);
  return hex.find(secret.substr(0, 16)) != hex.npos || hex.find(secret.substr(16)) != hex.npos;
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

void add_seed(std::vector<Bytes>& seeds, std::size_t subject, const std::string& script) {
  Bytes& seed = seeds.emplace_back(1, low_byte(subject));
  ScriptParser parser;
  std::istringstream lines(script);
  std::uint8_t how = 0;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('[')) line.erase(0, line.find(']') + 1);
    if (line.starts_with("#sm")) how = line.find("x4h") != line.npos ? 1 : 2;
    for (const Step& step : parser.feed(line, "seed")) {
      const auto* command = std::get_if<Step::Send>(&step.action);
      if (std::holds_alternative<Step::Reset>(step.action)) append(seed, Bytes(2));
      if (command != nullptr && command->apdu.size() <= 0xFF)
        append(seed,
               join(Bytes{low_byte(command->apdu.size()), std::exchange(how, 0)}, command->apdu));
    }
  }
}

}  // namespace

void commands(std::string_view family, ByteView input) {
  if (input.empty()) return;
  const Subject& subject = subjects_of(family)[input[0] % subjects_of(family).size()];
  // The comparisons that guide the fuzzer can teach it a secret.
  const bool knows_secret = contains_part_of(input, key) || contains_part_of(input, content) ||
                            contains_part_of(input, to_hex(to_bytes(key)).substr(0, 32));
  const std::unique_ptr<LocalCard> card = play(Nvm(subject.memory));
  for (ByteView rest = input.subspan(1); rest.size() >= 2;) {
    const ByteView command = rest.subspan(2, std::min<std::size_t>(rest[0], rest.size() - 2));
    Bytes answer;
    try {
      answer = send(*card, family == "cardos" ? wrappers()[rest[1] % wrappers().size()] : nullptr,
                    command);
    } catch (const Error& failure) {
      require(false, failure.what());
    }
    rest = rest.subspan(2 + command.size());
    if (knows_secret) continue;
    require(!contains_part_of(answer, key) && !contains_part_of(answer, content),
            "no answer holds a secret");
    const File* file = card->memory().files.find(guarded);
    require(!subject.locked || (file != nullptr && *file == subject.memory.file(guarded)),
            "a guarded file stays as it is");
  }
  if (input.size() % 16 != 0) return;
  const Memory copy =
      Template::described_by(description_of(card->memory(), Secrets::shown)).build({});
  require(differences(copy, card->memory()).empty(), "an export gives the same card");
}

std::vector<Bytes> command_seeds(std::string_view family) {
  std::vector<Bytes> seeds;
  for (const char* folder : {"tests/scenarios", "examples"}) {
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(test::source_dir / folder)) {
      const std::string group = entry.path().parent_path().filename();
      const bool suits = entry.path().extension() == ".apdu" &&
                         (group.starts_with(family) || (group == "ts-102.221" && family == "uicc"));
      const std::string text = suits ? test::read_file(entry.path()) : "";
      for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
        end = std::min(text.find("# card:", start + 1), text.size());
        for (std::size_t subject = 0; subject < subjects_of(family).size(); ++subject)
          add_seed(seeds, subject, text.substr(start, end - start));
      }
    }
  }
  return seeds;
}

}  // namespace softcard::fuzz
