#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <sstream>

namespace softcard::test {

/// Checks a RapidCheck property with a fixed seed, and reports a shrunk counterexample.
template <class Property>
void check_property(int cases, Property property) {
  const rc::detail::TestParams parameters{.seed = 1111, .maxSuccess = cases, .maxSize = 200};
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << report.str();
}

/// A number below `limit`, whatever the size of the test case.
inline int any_below(int limit) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, limit));
}

}  // namespace softcard::test
