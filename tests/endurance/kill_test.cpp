// A card process is killed at random moments while it writes, and while it counts wrong PINs.
#include <random>

#include "card-core/bytes.hpp"
#include "card-core/image/image.hpp"
#include "profiles/catalog/families.hpp"
#include "softcard/cards.hpp"
#include "tests/support/rounds.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/waiting.hpp"

namespace softcard::test {
namespace {

struct Subject {
  std::string description;
  std::string select;
  std::string update;
  std::string wrong_pin;
  Path file;
  std::string code;
};

const Subject subjects[] = {{"template: gsm-sim",
                             "A0A40000022F05",
                             "A0D6000008",
                             "A02C000210 3030303030303030 30303030FFFFFFFF",
                             {0x2F05},
                             "puk2"},
                            {"template: usim",
                             "00A4000C022F05",
                             "00D6000008",
                             "002C000110 3030303030303030 30303030FFFFFFFF",
                             {0x2F05},
                             "puk1"},
                            {"template: geomem62\nsettings: {pin2_enabled: no, pin_tries: 10}",
                             "EEA40000029F00",
                             "EED6000008",
                             "EE20000108 30303030FFFFFFFF",
                             {0x9F00},
                             "pin1"},
                            {"template: cardos-m4.01\nfiles: {3F00: {pins: {1: {value: 1234, "
                             "tries: 10}}}, 0001: {size: 8}}",
                             "00A4000C020001",
                             "00D6000008",
                             "002000010130",
                             {0x0001},
                             "3F00 test 01"}};

using Endurance = ShellTest;

TEST_F(Endurance, AKillLosesNoWriteAndWinsNoTryBack) {
  constexpr std::size_t pairs = 9;
  std::mt19937 random(1111);
  for (int round = 0; round < rounds(60); ++round) {
    const Subject& subject = subjects[round % std::size(subjects)];
    write_file(folder / "card.yaml", subject.description);
    fs::remove(folder / "card");
    make_image(folder / "card", (folder / "card.yaml").string());
    Process card("exec softcard send card", folder.path());
    card.write(subject.select + '\n' + subject.update + to_hex(Bytes(8, 0)) + '\n');
    card.read_line();
    ASSERT_EQ(card.read_line(), "90 00");
    std::string script;
    for (std::uint8_t i = 1; i <= pairs; ++i)
      script += subject.update + to_hex(Bytes(8, i)) + '\n' + subject.wrong_pin + '\n';

    const Deadline start = Clock::now();
    card.write(script);
    std::size_t answered = 1 + random() % (2 * pairs - 3);
    for (std::size_t i = 0; i < answered; ++i) card.read_line();
    await_moment(random_moment(start, answered, random));
    card.signal(SIGKILL);
    answered += std::ranges::count(card.finish().out, '\n');

    const Memory memory = hold_image(folder / "card").memory;
    const ByteView content = ByteView(memory.file(subject.file).content).first(8);
    const CardView view = view_of(memory, Secrets::masked);
    const std::size_t wrong_tries =
        10 - std::ranges::find(view.codes, subject.code, &CodeView::name)->tries_left;
    ASSERT_TRUE(all_equal(content, content[0])) << "half a write in round " << round;
    ASSERT_THAT(content[0] + wrong_tries, testing::AnyOf(answered, answered + 1))
        << "round " << round;
    ASSERT_THAT(content[0] - wrong_tries, testing::AnyOf(0U, 1U)) << "round " << round;
  }
}

TEST_F(Endurance, AKillLeavesACyclicFileWhole) {
  make_image(folder / "sim.card", "gsm-sim");
  // Each command shifts all ten records of a cyclic file, so half of one would show.
  std::string script = "A0A40000027F20\nA0A40000026F39\n";
  for (int i = 0; i < 500; ++i) script += "A032000003000001\n";
  write_file(folder / "increase.apdu", script);
  std::mt19937 random(2222);
  std::uint64_t stored = 0;
  for (int round = 0; round < rounds(40); ++round) {
    Process card("exec softcard send sim.card --script increase.apdu", folder.path());
    const std::uint64_t awaited = 10 + random() % 20;
    for (int select = 0; select < 2; ++select) card.read_line();
    const Deadline start = Clock::now();
    for (std::uint64_t line = 0; line < awaited; ++line) card.read_line();
    await_moment(random_moment(start, awaited, random));
    card.signal(SIGKILL);
    const std::uint64_t acknowledged =
        stored + awaited + std::ranges::count(card.finish().out, '\n');

    const File meter = read_image(folder / "sim.card").files.at({0x7F20, 0x6F39});
    stored = to_number(meter.record(1));
    ASSERT_THAT(stored, testing::AnyOf(acknowledged, acknowledged + 1));
    for (std::size_t record = 1; record <= 10; ++record)
      ASSERT_EQ(to_number(meter.record(record)), stored + 1 - record);
  }
}

}  // namespace
}  // namespace softcard::test
