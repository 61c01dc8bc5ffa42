// An eUICC's downloads and switches under a power loss, a failing disk, a pull and a kill.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sqlite3.h>

#include <list>

#include "card-core/image/image.hpp"
#include "driver/smdp/profile.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/server/lpa.hpp"
#include "softcard/cards.hpp"
#include "tests/support/disk_model.hpp"
#include "tests/support/rounds.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/waiting.hpp"

namespace softcard::test {
namespace {

/// The card goes through these, one write at a time. A star marks the enabled profile.
const std::vector<std::string> esim_stages{"old* |",
                                           "old* new | 1 install",
                                           "old* new |",
                                           "old new* | 2 disable",
                                           "old new* marked | 2 disable",
                                           "old* new | 2 disable 3 enable",
                                           "old* | 2 disable 3 enable"};

/// Calls a function before each command, and before each reset.
class WatchedCard final : public Card {
 public:
  WatchedCard(Card& card, std::function<void()> before) : card_(card), before_(std::move(before)) {}

  Bytes reset() override {
    before_();
    return card_.reset();
  }
  void power_off() override { card_.power_off(); }
  Bytes transmit(ByteView command) override {
    before_();
    return card_.transmit(command);
  }

 private:
  Card& card_;
  std::function<void()> before_;
};

class EsimEndurance : public ShellTest {
 protected:
  EsimEndurance() {
    write_file(folder / "new.yaml", "template: usim\nsettings: {iccid: 8900100000000000028}");
    write_file(folder / "euicc.yaml", R"(
template: euicc
profiles: [{template: usim, settings: {iccid: 8900100000000000010}, name: old, enabled: true, notify: localhost}]
)");
    make_image(folder / "original", (folder / "euicc.yaml").string());
    profile = smdp::chosen_profile((folder / "new.yaml").string(), {}, {}, ignore_warning);
    whole_profile =
        to_entries(load_profile((folder / "new.yaml").string(), ignore_warning).content);
  }

  fs::path fresh_copy() const {
    fs::copy_file(folder / "original", folder / "card", fs::copy_options::overwrite_existing);
    fs::remove(folder / "card-journal");
    return folder / "card";
  }

  /// Throws Error at the first thing that the card refuses.
  void go_through_stages(Card& card) const {
    euicc::server::download(card, profile.package, profile.metadata,
                            euicc::server::Afterwards::enable);
    const auto call = [&](const std::string& store_data) {
      card.transmit(from_hex("00A4040C10A0000005591010FFFFFFFF8900000100"));
      if (to_hex(card.transmit(from_hex(store_data))) != "6106") throw Error("refused");
    };
    call("80E2910014 BF3111 A00C 5A0A980001000000000010F0 8101FF");
    card.reset();
    card.reset();  // A switch whose write has failed is tried again.
    call("80E291000F BF330C 5A0A980001000000000020F8");
  }

  /// Gives the number of the stage, and fails for a card that is in none.
  std::size_t stage_of(const Memory& card) const {
    const CardView view = view_of(card, Secrets::masked);
    std::string words;
    for (const ProfileView& one : view.profiles) words += one.name + (one.enabled ? "* " : " ");
    if (card.values.find(euicc::value::switch_to) != nullptr) words += "marked ";
    words += '|';
    for (const NotificationView& one : view.notifications)
      words += fmt::format(" {} {}", one.number, one.event);
    EXPECT_THAT(esim_stages, testing::Contains(words));
    EXPECT_EQ(card.parts.size(), view.profiles.size());
    const Memory* downloaded = card.find_part("11");
    EXPECT_TRUE(downloaded == nullptr || to_entries(*downloaded) == whole_profile) << words;
    return std::ranges::find(esim_stages, words) - esim_stages.begin();
  }

  std::size_t stage_of(Card& card) const {
    return stage_of(dynamic_cast<LocalCard&>(card).memory());
  }

  smdp::OfferedProfile profile;
  Entries whole_profile;
};

TEST_F(EsimEndurance, APowerLossLeavesEachStepWholeOrUndone) {
  struct Crash {
    TempFolder remains;
    std::size_t acknowledged = 0;
  };
  std::mt19937 random(3333);
  for (int round = 0; round < long_rounds(1); ++round) {
    std::list<Crash> crashes;
    {
      DiskModel disk;
      const auto card = open_card(fresh_copy());
      std::size_t acknowledged = 0;
      bool has_written = false;
      disk.before_step = [&] {
        has_written = true;
        crashes.emplace_back().acknowledged = acknowledged;
        disk.write_remains(crashes.back().remains.path(), random);
        return 0;
      };
      WatchedCard watched(*card, [&] {
        if (std::exchange(has_written, false)) acknowledged = stage_of(*card);
      });
      go_through_stages(watched);
      ASSERT_EQ(stage_of(*card), esim_stages.size() - 1);
      disk.before_step = [] { return 0; };
    }
    ASSERT_GT(crashes.size(), 10 * esim_stages.size());
    for (const Crash& crash : crashes) {
      ASSERT_THAT(stage_of(hold_image(crash.remains / "card").memory),
                  testing::AnyOf(crash.acknowledged, crash.acknowledged + 1));
    }
  }
}

TEST_F(EsimEndurance, AFullDiskAtAnyStepIsRefusedAndChangesNothing) {
  // A download has some hundred steps, so the short form takes every fifth.
  const int stride = long_rounds(1) > 1 ? 1 : 5;
  std::set<std::size_t> stopped_at;
  for (int failing = 1, steps = 1; failing <= steps; failing += stride) {
    steps = 0;
    DiskModel disk;
    disk.before_step = [&] { return ++steps == failing ? SQLITE_FULL : 0; };
    auto card = open_card(fresh_copy());
    try {
      go_through_stages(*card);
      ASSERT_EQ(stage_of(*card), esim_stages.size() - 1) << "step " << failing;
    } catch (const Error&) {
      stopped_at.insert(stage_of(*card));
      steps += stride;
    }
    const std::size_t stage = stage_of(*card);
    card.reset();
    // A write that fails in its very last step has reached the disk.
    ASSERT_THAT(stage_of(hold_image(folder / "card").memory), testing::AnyOf(stage, stage + 1))
        << "step " << failing;
  }
  EXPECT_THAT(stopped_at, testing::IsSupersetOf({0U, 2U, 3U, 5U}));
}

TEST_F(EsimEndurance, APullBeforeAnyCommandLeavesAStageFromWhichADownloadGoesOn) {
  const int stride = long_rounds(1) > 1 ? 1 : 7;
  int pulls = 0;
  for (int allowed = 0; allowed == pulls * stride; allowed += stride) {
    auto card = open_card(fresh_copy());
    int left = allowed;
    WatchedCard watched(*card, [&] {
      if (left-- == 0) throw Error("pulled");
    });
    try {
      go_through_stages(watched);
    } catch (const Error&) {
      ++pulls;
    }
    card->reset();
    if (stage_of(*card) == 0) go_through_stages(*card);
    EXPECT_GT(stage_of(*card), 0U);
  }
  EXPECT_GT(pulls * stride, 40);
}

TEST_F(EsimEndurance, AKillDuringADownloadLeavesTheProfileWholeOrAbsent) {
  const std::string download = "softcard download card new.yaml --enable";
  fresh_copy();
  const Deadline before = Clock::now();
  ok(download);
  const auto whole_time = Clock::now() - before;
  ASSERT_EQ(stage_of(read_image(folder / "card")), 3U);
  std::mt19937 random(4444);
  for (int round = 0; round < rounds(20); ++round) {
    fresh_copy();
    Process process("exec " + download, folder.path());
    // The writes come at the end.
    await_moment(Clock::now() + whole_time * (50 + random() % 60) / 100);
    process.signal(SIGKILL);
    const bool has_answered = !process.finish().out.empty();
    const std::size_t stage = stage_of(hold_image(folder / "card").memory);
    ASSERT_TRUE(has_answered ? stage == 3 : stage <= 3) << "round " << round;
  }
}

}  // namespace
}  // namespace softcard::test
