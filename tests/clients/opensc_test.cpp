// Unmodified OpenSC against CardOS, with OpenSSL as the reference.
#include "tests/support/reference.hpp"

namespace softcard::test {
namespace {

const std::string life_cycle_script = source_dir / "tests/clients/opensc_life.sh";

class OpenSc : public ShellTest, public testing::WithParamInterface<std::string> {
 protected:
  void make(const std::string& options = "") const {
    ok(fmt::format("softcard new {} token.card {}", GetParam(), options));
  }

  void live() const { ok("HOME=$PWD " + life_cycle_script + " 1024"); }

  /// The answers to an example script, without spaces.
  std::vector<std::string> personalize(const std::string& example) const {
    make("--set phase=manufacturing");
    std::istringstream lines(ok(fmt::format("softcard send token.card --script {} | tr -d ' '",
                                            (source_dir / "examples/cardos" / example).string())));
    return {std::istream_iterator<std::string>(lines), {}};
  }

  void verify_hello(const std::string& modulus, const std::string& exponent,
                    const std::string& answer) const {
    write_file(
        folder / "key.conf",
        fmt::format("asn1=SEQUENCE:k\n[k]\nn=INTEGER:0x{}\ne=INTEGER:0x{}\n", modulus, exponent));
    EXPECT_EQ(ok(fmt::format(R"(openssl asn1parse -genconf key.conf -noout -out key.der
      printf {} | basenc -d --base16 >signature
      printf Hello | openssl sha1 -verify key.der -signature signature)",
                             answer.substr(0, 256))),
              "Verified OK\n");
  }
};

TEST_P(OpenSc, TakesACardThroughItsLife) {
  make();
  live();
}

TEST_P(OpenSc, TakesACardThatWasFormattedFromManufacturing) {
  make("--set phase=manufacturing");
  EXPECT_EQ(ok("softcard send token.card '84400001 20 E8C221A3C0053A6F 29BD82D16D943520 "
               "8B2E39BFC2EE8854 D2E34E9BFA1DF6E0'"),
            "90 00\n");
  live();
}

TEST_P(OpenSc, ListsMoreFilesThanOneAnswerHolds) {
  make();
  ok(R"(for id in $(seq 1000 1039); do
          echo 00E00000 17 6F15 81020001 8203012100 8302$id 8503010000 860100
        done | softcard send token.card)");
  EXPECT_EQ(ok("softcard run --card token.card -- opensc-tool -f | grep -c '3f0010.. type'"),
            "40\n");
}

TEST_P(OpenSc, TheWalkThroughSignsAFile) {
  EXPECT_THAT(ok(fmt::format("HOME=$PWD {} {}",
                             (source_dir / "examples/cardos/sign-a-file.sh").string(), GetParam())),
              HasSubstr("Verified OK"));
  const std::string shown = ok("softcard show token.card --raw");
  EXPECT_THAT(shown, HasSubstr("rsa-pure-sig; 1024 bits"));
  EXPECT_THAT(shown, Not(HasSubstr("31323334")));
}

TEST_P(OpenSc, TheLogicalPersonalizationEndsInAValidSignature) {
  const std::vector<std::string> answers = personalize("logical.apdu");
  ASSERT_GT(answers.size(), 4U);
  verify_hello(answers.rbegin()[3].substr(8, 256), answers.rbegin()[2].substr(8, 6),
               answers.back());
}

TEST_P(OpenSc, ThePhysicalPersonalizationEndsInAValidSignature) {
  const std::string signature = personalize("physical.apdu").back();
  const std::string modulus = ok(R"(grep -A4 '^80 08 02 00 82 0001' )" +
                                 (source_dir / "examples/cardos/physical.apdu").string() +
                                 R"( | tail -n 4 | tr -dc 0-9A-F)");
  verify_hello(modulus, "010001", signature);
}

using OpenScOnV43b = ShellTest;

// The commands are those that cardos-tool -f would send.
TEST_F(OpenScOnV43b, TakesAFormattedCardThroughItsLife) {
  EXPECT_EQ(ok("softcard new cardos-4.3b token.card\n"
               "softcard send token.card '84060000 10 0600000800000000 F76AFC09E6D5F465' "
               "'84400001 20 748CA3A848200B0C 752DD82D5BE35CE1 DE98AEBB1B485439 0235B60B35A0CC19'"),
            "90 00\n90 00\n");
  ok("HOME=$PWD " + life_cycle_script + " 2048");
}

INSTANTIATE_TEST_SUITE_P(CardOs, OpenSc, testing::Values("cardos-m4.00", "cardos-m4.01"),
                         [](const auto& item) { return "M4" + item.param.substr(10); });

}  // namespace
}  // namespace softcard::test
