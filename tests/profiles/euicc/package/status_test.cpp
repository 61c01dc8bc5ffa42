// What a refusal tells a server. The numbers are those of PEStatus in SAIP's module.
#include <gtest/gtest.h>

#include "profiles/euicc/card/package/package.hpp"

namespace softcard::test {
namespace {

using Verdict = std::pair<int, std::optional<unsigned>>;

/// The package has a header of this major version, the element, and an end.
Verdict verdict_on(const std::string& major, const std::string& element) {
  const std::string header = "A016 8001" + major + "810103 830A8900100000000000010F A500 A600";
  try {
    euicc::package::unpack(from_hex(header + element + "AA07 A005 8000 810163"));
  } catch (const euicc::package::Failure& failure) {
    return {failure.status, failure.element};
  }
  return {0, std::nullopt};
}

TEST(ProfilePackage, ARefusalHasItsStatusAndItsElement) {
  EXPECT_EQ(verdict_on("04", ""), Verdict(31, std::nullopt));
  // An element of the future, a template of the future, and PUKs without their list.
  EXPECT_EQ(verdict_on("02", "AB07 A005 8000 810107"), Verdict(1, 7));
  EXPECT_EQ(verdict_on("02", "B00F A005 8000 810108 8106 67810F010263"), Verdict(9, 8));
  EXPECT_EQ(verdict_on("02", "A308 A006 8000 81020100"), Verdict(5, 256));
  // A PIN whose PUK is missing.
  EXPECT_EQ(
      verdict_on("02", "A21D A005 8000 810109 A114 A012 3010 800101 810831323334FFFFFFFF 820101"),
      Verdict(11, 9));
}

}  // namespace
}  // namespace softcard::test
