// No key is lost when batches run at once, or are interrupted.
#include <fmt/format.h>

#include <csignal>
#include <map>
#include <sstream>

#include "card-core/image/image.hpp"
#include "tests/support/mac.hpp"
#include "tests/support/property.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using KeysByCard = std::map<std::string, std::string>;

const std::string issue = "softcard batch usim --set ki=random --out cards --subscribers keys.csv ";

class IssuedCards : public ShellTest {
 protected:
  KeysByCard on_images() const {
    KeysByCard keys;
    if (!fs::exists(folder / "cards")) return keys;
    for (const auto& entry : fs::directory_iterator(folder / "cards")) {
      if (entry.path().extension() == ".card")
        keys[entry.path().stem()] = to_hex(read_image(entry.path()).value("ki"));
    }
    return keys;
  }

  KeysByCard in_list() const {
    KeysByCard keys;
    std::istringstream lines(fs::exists(folder / "keys.csv") ? read_file(folder / "keys.csv") : "");
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("89")) keys[line.substr(0, 19)] = line.substr(36, 32);
      if (line.starts_with("INSERT INTO card")) keys[line.substr(26, 19)] = line.substr(78, 32);
    }
    return keys;
  }
};

TEST_F(IssuedCards, OfTwoBatchesAtOnceAreAllInTheList) {
  ok(issue + "--count 300 & " + issue +
     "--count 300 --set iccid=8949000000000000091 --set imsi=001019000000000; wait $!");
  EXPECT_EQ(in_list().size(), 600);
  EXPECT_EQ(in_list(), on_images());
  EXPECT_EQ(ok("ls -A"), "cards\nkeys.csv\n");
}

/// Random steps against a record of the key that each card has been issued with.
class IssuedCardsProperty : public IssuedCards {
 protected:
  void run_batch() {
    const int count = 1 + any_below(5);
    const std::string force = any_below(3) == 0 ? " --force" : "";
    const bool renames = any_below(5) == 0;
    const bool gives_key = any_below(6) == 0;
    const std::string key = fmt::format("{:032X}", ++keys_given_);
    const std::array endings{SIGKILL, SIGTERM, 0};
    const int ending = endings.at(any_below(3));
    const int at = any_below(2) == 0 ? 1 + any_below(count + 1) : 0;
    const std::string command = fmt::format(
        "INTERRUPT='{} {}' LD_PRELOAD='{}/tests/libinterrupt.so' softcard batch gsm-sim --count {} "
        "--set ki={} --set spn={} --out cards --subscribers keys.csv{}{}",
        at, ending, build_dir.string(), count, gives_key ? key : "random", renames ? "New" : "Old",
        network_, force);
    RC_LOG() << command << '\n';
    may_lose_keys_ = gives_key && !force.empty();
    const Outcome outcome = sh(command);
    const bool was_refused = outcome.err.find("nothing was written") != std::string::npos;
    if (at == 0) RC_ASSERT(outcome.code == 0 || (was_refused && force.empty()));
    if (was_refused && !gives_key) RC_ASSERT(outcome.err.find("another spn") != std::string::npos);

    const KeysByCard images = on_images();
    for (const auto& [card, on_image] : images) {
      if (gives_key && !force.empty() && on_image == key) issued_[card] = key;
      issued_.emplace(card, on_image);
    }
    // Only a kill, or a disk without room for the list, may leave an image out of it.
    const bool list_was_stopped =
        at != 0 && (ending == SIGKILL || outcome.err.find("write keys.csv") != std::string::npos);
    if (outcome.code == 0) RC_ASSERT(std::ssize(images) >= count);
    if (list_was_stopped || was_refused) return;
    const KeysByCard listed = in_list();
    for (const auto& [card, on_image] : images) {
      const bool is_of_batch = std::stoi(card.substr(16, 2)) <= count;
      const bool list_was_whole = outcome.code == 0 || force.empty();
      if (is_of_batch && list_was_whole) RC_ASSERT(listed.contains(card));
    }
  }

  void use_or_lose_a_card() {
    const KeysByCard images = on_images();
    if (images.empty()) return;
    const std::string card =
        std::next(images.begin(), any_below(static_cast<int>(images.size())))->first;
    const std::array uses{"softcard sms {} --from 1 Hello",
                          "softcard send {} A02400021035363738FFFFFFFF39393939FFFFFFFF", "rm {}"};
    const std::string command =
        fmt::format(fmt::runtime(uses.at(any_below(3))), "cards/" + card + ".card");
    RC_LOG() << command << '\n';
    may_lose_keys_ = command.starts_with("rm");
    ok(command);
  }

  void check() {
    const KeysByCard images = on_images();
    const KeysByCard listed = in_list();
    for (const KeysByCard& place : {images, listed}) {
      for (const auto& [card, key] : place) RC_ASSERT(issued_.at(card) == key);
    }
    // A key may be gone only if the user has removed it, or has asked for another.
    for (const auto& [card, key] : issued_)
      RC_ASSERT(images.contains(card) || listed.contains(card) || may_lose_keys_);
    may_lose_keys_ = false;
    std::erase_if(issued_, [&](const auto& card) {
      return !images.contains(card.first) && !listed.contains(card.first);
    });
  }

  std::string network_;
  KeysByCard issued_;
  int keys_given_ = 0;
  bool may_lose_keys_ = false;
};

TEST_F(IssuedCardsProperty, NoSequenceOfBatchesInterruptionsAndUseChangesAKey) {
  needs_linux("LD_PRELOAD");
  check_property(25, [&] {
    ok("rm -rf cards keys*.csv");
    issued_.clear();
    network_ = any_below(2) == 0 ? "" : " --for osmo-hlr";
    for (int step = 0; step < 8; ++step) {
      const int choice = any_below(10);
      if (choice < 6) run_batch();
      if (choice >= 6 && choice < 9) use_or_lose_a_card();
      if (choice == 9) may_lose_keys_ = fs::remove(folder / "keys.csv");
      check();
    }
  });
}

}  // namespace
}  // namespace softcard::test
