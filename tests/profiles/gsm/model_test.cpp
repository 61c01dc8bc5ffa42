// Random commands against the card and against a model that shares no code with it.
#include <fmt/format.h>

#include <deque>

#include "tests/support/cards.hpp"
#include "tests/support/files.hpp"
#include "tests/support/property.hpp"

namespace softcard::test {
namespace {

struct Code {
  std::string value;
  int limit;
  int left = limit;

  std::string present(const std::string& candidate) {
    if (left == 0) return "9840";
    left = candidate == value ? limit : left - 1;
    if (candidate == value) return "9000";
    return left == 0 ? "9840" : "9804";
  }
};

struct Holder {
  Code pin;
  Code puk;
  bool enabled = true;
  bool granted = false;

  std::string present(const std::string& candidate, bool wants_enabled) {
    if (pin.left > 0 && enabled != wants_enabled) return "9808";
    std::string status = pin.present(candidate);
    granted = status == "9000" || (granted && pin.left > 0);
    return status;
  }
};

const std::array<std::string, 3> pins{"31323334FFFFFFFF", "35363738FFFFFFFF", "3132333435363738"};

/// MBI has been made 4 records of 4 bytes, linear. ACM has 10 of 3, cyclic, updated under CHV2.
class Model {
 public:
  struct Exchange {
    std::string command;
    std::string answer;
  };

  void end_session() {
    for (Holder& holder : holders_) holder.granted = false;
  }

  Exchange select(bool cyclic) {
    cyclic_ = cyclic;
    pointer_ = cyclic ? 1 : 0;
    return {cyclic ? "A0A40000026F39" : "A0A40000026FC9", "9F0F"};
  }

  Exchange next() {
    switch (any_below(12)) {
      case 0: return select(any_below(2) == 1);
      case 1:
      case 2: return use_pin();
      case 3: return unblock();
      case 4: return switch_pin();
      case 5: return seek();
      default: return use_record(any_below(2) == 1);
    }
  }

  std::string counters() const {
    return fmt::format("8{:X}8{:X}8{:X}8{:X}9000", holders_[0].pin.left, holders_[0].puk.left,
                       holders_[1].pin.left, holders_[1].puk.left);
  }

 private:
  static std::string guess(const Code& code) {
    return any_below(2) == 0 ? code.value : pins[any_below(3)];
  }
  bool may(int number) const {
    return holders_[number - 1].granted || !holders_[number - 1].enabled;
  }
  std::deque<std::string>& records() { return files_[cyclic_ ? 1 : 0]; }

  Exchange use_pin() {
    const int number = 1 + any_below(2);
    Holder& holder = holders_[number - 1];
    const std::string candidate = guess(holder.pin);
    const std::string status = holder.present(candidate, true);
    if (any_below(3) != 0) return {fmt::format("A020000{}08{}", number, candidate), status};
    const std::string& replacement = pins[any_below(3)];
    if (status == "9000") holder.pin.value = replacement;
    return {fmt::format("A024000{}10{}{}", number, candidate, replacement), status};
  }

  Exchange switch_pin() {
    const bool enable = any_below(2) == 1;
    const std::string candidate = guess(holders_[0].pin);
    const std::string status = holders_[0].present(candidate, !enable);
    if (status == "9000") holders_[0].enabled = enable;
    return {(enable ? "A028000108" : "A026000108") + candidate, status};
  }

  Exchange unblock() {
    const int index = any_below(2);
    Holder& holder = holders_[index];
    const std::string& candidate = pins[any_below(3)];
    const std::string& replacement = pins[any_below(3)];
    const std::string status = holder.puk.present(candidate);
    if (status == "9000") holder = {{replacement, 3}, holder.puk, true, true};
    return {fmt::format("A02C000{}10{}{}", 2 * index, candidate, replacement), status};
  }

  int address(int mode, int p1) {
    const int count = static_cast<int>(records().size());
    if (mode == 4) return p1 != 0 ? p1 : pointer_;
    if (cyclic_) return (pointer_ - 1 + (mode == 2 ? 1 : count - 1)) % count + 1;
    if (pointer_ == 0) return mode == 2 ? 1 : count;
    return pointer_ + (mode == 2 ? 1 : -1);
  }

  Exchange use_record(bool update) {
    const int mode = 2 + any_below(3);
    const int p1 = any_below(cyclic_ ? 12 : 6);
    const std::string data =
        fmt::format("0{}{:0{}X}", any_below(3), any_below(1000), cyclic_ ? 4 : 6);
    const std::string command = fmt::format("A0{}{:02X}0{}0{}{}", update ? "DC" : "B2", p1, mode,
                                            data.size() / 2, update ? data : "");
    if (!may(update && cyclic_ ? 2 : 1)) return {command, "9804"};
    if (update && cyclic_) {
      if (mode != 3) return {command, "6B00"};
      records().pop_back();
      records().push_front(data);
      pointer_ = 1;
      return {command, "9000"};
    }
    const int number = address(mode, p1);
    if (number < 1 || number > std::ssize(records())) return {command, "9402"};
    if (mode != 4) pointer_ = number;
    if (update) records()[number - 1] = data;
    return {command, (update ? "" : records()[number - 1]) + "9000"};
  }

  Exchange seek() {
    const int mode = any_below(4);
    const std::string pattern = fmt::format("0{}", any_below(3));
    const std::string command = fmt::format("A0A2000{}01{}", mode, pattern);
    if (cyclic_) return {command, "9408"};
    if (!may(1)) return {command, "9804"};
    const bool backwards = mode % 2 == 1;
    for (const int number : backwards ? std::array{4, 3, 2, 1} : std::array{1, 2, 3, 4}) {
      const bool passed =
          mode >= 2 && pointer_ != 0 && (backwards ? number >= pointer_ : number <= pointer_);
      if (passed || !records()[number - 1].starts_with(pattern)) continue;
      pointer_ = number;
      return {command, "9000"};
    }
    return {command, "9404"};
  }

  std::array<Holder, 2> holders_{Holder{{pins[0], 3}, {pins[2], 10}},
                                 Holder{{pins[1], 3}, {pins[2], 10}}};
  std::array<std::deque<std::string>, 2> files_{
      std::deque<std::string>{"00000000", "FFFFFFFF", "FFFFFFFF", "FFFFFFFF"},
      std::deque<std::string>(10, "000000")};
  bool cyclic_ = false;
  int pointer_ = 0;
};

TEST(GsmModel, AgreesWithTheCardThroughResetsAndReopening) {
  check_property(40, [] {
    const TempFolder folder;
    make_image(folder / "sim", "gsm-sim", {{"pin1_enabled", "true"}});
    auto card = open_card(folder / "sim");
    RC_ASSERT(send(*card, {"A020000A083838383838383838", "A0A40000027F20",
                           "80D400000A620883026FC980020010"}) == "9000");
    Model model;
    for (int step = 0; step < 250; ++step) {
      const int event = step == 0 ? 0 : any_below(40);
      if (event == 0) card->reset();
      if (event == 1) {
        card.reset();
        card = open_card(folder / "sim");
      }
      if (event <= 1) {
        model.end_session();
        send(*card, "A0A40000027F20");
      }
      const auto [command, answer] = event <= 1 ? model.select(any_below(2) == 1) : model.next();
      RC_LOG() << command << '\n';
      RC_ASSERT(send(*card, command) == answer);
      RC_ASSERT(send(*card, "A0F2000016").substr(36) == model.counters());
    }
  });
}

TEST(GsmKeys, NoCommandGivesThemAwayEvenToTheAdministrator) {
  const auto card =
      make_card("gsm-sim", {{"ki", std::string(32, 'D')}, {"opc", std::string(32, 'D')}});
  send(*card, {"A020000A083838383838383838", "A02000020835363738FFFFFFFF"});
  for (const char* file : {"00FF", "00F7"}) {
    for (int header = 0; header < 2 * 256; ++header) {
      for (const char* rest : {"000010", "010410", "000001DD", "020010"}) {
        const std::string command =
            fmt::format("{}{:02X}{}", header < 256 ? "A0" : "80", header % 256, rest);
        ASSERT_EQ(send(*card, {"A0A40000027F20", std::string("A0A4000002") + file}), "9F0F");
        const std::string answer = send(*card, command);
        EXPECT_EQ((answer + send(*card, "A0C000000C")).find("DDDD"), std::string::npos) << command;
      }
    }
  }
}

}  // namespace
}  // namespace softcard::test
