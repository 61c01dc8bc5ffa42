// The words `lpa` and `authenticate`, on a card whose answers are bent.
#include <array>

#include "driver/script/parser.hpp"
#include "driver/script/script_runner.hpp"
#include "profiles/euicc/card/protocol/metadata.hpp"
#include "profiles/euicc/host/package/packer.hpp"
#include "tests/fuzz/bent_card.hpp"
#include "tests/fuzz/small_usim.hpp"
#include "tests/fuzz/targets.hpp"

namespace softcard::fuzz {
namespace {

struct Dialogue {
  Memory card;
  std::vector<std::string> lines;
};

std::string download_line() {
  const Memory& profile = small_usim();
  const euicc::Metadata metadata{.iccid = profile.file(Path{0x2FE2}).content, .name = "Home"};
  const Bytes package = euicc::package::pack(profile, ignore_warning);
  return "lpa download " + to_hex(join(metadata.encode(), package));
}

const Dialogue& dialogue_for(std::uint8_t choice) {
  static const std::string ones(32, '1');
  static const Settings keys{{"ki", ones}, {"opc", ones}, {"sqn", "1000"}};
  static const std::string authenticate = "authenticate ki=" + ones + " opc=" + ones;
  static const std::array<Dialogue, 4> dialogues{{
      {Template::named("euicc").build({}),
       {download_line(), "lpa enable Home", "lpa nickname Home Mine", "lpa list", "lpa disable"}},
      {Template::named("euicc").build({}), {"lpa authenticate", download_line()}},
      {Template::named("usim").build(keys), {authenticate, authenticate + " algorithm=xor"}},
      {Template::named("gsm-sim").build({{"ki", ones}}), {authenticate}},
  }};
  return dialogues.at(choice % dialogues.size());
}

}  // namespace

void words_on_bent_card(ByteView input) {
  if (input.empty()) return;
  const Dialogue& dialogue = *surely([&] { return &dialogue_for(input[0]); });
  BentCard card(dialogue.card, input.subspan(1));
  ScriptRunner runner(card, [](const Step&, const ScriptRunner::Outcome&) {});
  ScriptParser parser;
  for (const std::string& line : dialogue.lines) runner.run(parser.feed(line, "the line"));
}

}  // namespace softcard::fuzz
