// The USIM against osmo-auc-gen.
#include <random>

#include "tests/support/cards.hpp"
#include "tests/support/network.hpp"
#include "tests/support/reference.hpp"

namespace softcard::test {
namespace {

class Aka : public ShellTest, public testing::WithParamInterface<std::string> {
 protected:
  std::string any_key() { return random_key(random_); }

  void new_card() {
    keys_ = {{"ki", any_key()}, {"opc", any_key()}, {"algorithm", GetParam()}};
    fs::remove(folder / "card");
    make_image(folder / "card", "usim", keys_);
  }

  /// Later releases of osmo-auc-gen have two kinds of XOR.
  std::string algorithm() const {
    const bool has_kinds = sh("osmo-auc-gen --help 2>&1 | grep -q XOR-3G").code == 0;
    return has_kinds && GetParam() == std::string("xor") ? "XOR-3G" : GetParam();
  }

  std::map<std::string, std::string> network(const std::string& options) {
    return auc_gen(fmt::format("-3 -a {} -k {} -o {} -f 8000 {}", algorithm(), keys_["ki"],
                               keys_["opc"], options));
  }

  /// With the card inserted anew, so that only what was stored counts.
  std::string ask(const std::string& select, const std::string& command) const {
    const auto card = open_card(folder / "card");
    const std::string status = send(*card, {select, command});
    return status.starts_with("61") || status.starts_with("9F")
               ? send(*card, command.substr(0, 2) + "C00000" + status.substr(2))
               : status;
  }

  std::string authenticate(std::map<std::string, std::string> vector) const {
    return ask(select_usim, "00880081" + lv(lv(vector["RAND"]) + lv(vector["AUTN"])));
  }

  std::map<std::string, std::string> vector_for(std::uint64_t sqn) {
    return network(fmt::format("-r {} -s {}", any_key(), sqn));
  }

  const std::string select_usim = "00A4040C 07 A0000000871002";

 private:
  std::mt19937 random_{33102};
  Settings keys_;
};

TEST_P(Aka, AgreesInEveryContext) {
  for (int i = 0; i < 10; ++i) {
    new_card();
    auto vector = vector_for(64 + i);
    EXPECT_EQ(authenticate(vector), "DB" + lv(vector["RES"]) + lv(vector["CK"]) + lv(vector["IK"]) +
                                        lv(vector["Kc"]) + "9000");
    EXPECT_EQ(ask(select_usim, "00880080" + lv(lv(vector["RAND"]))),
              lv(vector["SRES"]) + lv(vector["Kc"]) + "9000");
    EXPECT_EQ(ask("A0A40000027F20", "A0880000" + lv(vector["RAND"])),
              vector["SRES"] + vector["Kc"] + "9000");
  }
}

TEST_P(Aka, AReplayGivesAnAutsThatTheNetworkAccepts) {
  new_card();
  auto vector = vector_for(4711);
  EXPECT_THAT(authenticate(vector), testing::StartsWith("DB"));
  const std::string answer = authenticate(vector);
  ASSERT_THAT(answer, testing::MatchesRegex("DC0E.{28}9000"));
  auto next = network(fmt::format("-r {} -A {}", vector["RAND"], answer.substr(4, 28)));
  EXPECT_EQ(next["SQN.MS"], vector["SQN"]);
}

TEST_P(Aka, FollowsAnnexC) {
  new_card();
  const auto outcome = [&](std::uint64_t seq, unsigned index) {
    return authenticate(vector_for(seq << 5 | index)).substr(0, 2);
  };
  EXPECT_EQ(outcome(9, 1), "DB");
  EXPECT_EQ(outcome(8, 1), "DC");
  EXPECT_EQ(outcome(8, 2), "DB");
  EXPECT_EQ(outcome(10 + (1 << 28), 3), "DC");
  auto forged = vector_for(1000);
  forged["RAND"] = any_key();
  EXPECT_EQ(authenticate(forged), "9862");
}

INSTANTIATE_TEST_SUITE_P(Usim, Aka, testing::Values("milenage", "xor"),
                         [](const auto& item) { return item.param; });

}  // namespace
}  // namespace softcard::test
