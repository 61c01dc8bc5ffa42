#include "tests/support/mac.hpp"

#include <gtest/gtest.h>
#include <regex.h>

#include <cstdlib>
#include <sstream>
#include <stdexcept>

#include "tests/support/files.hpp"

namespace softcard::test {
namespace {

bool matches_pattern(const std::string& text, const std::string& pattern) {
  regex_t expression{};
  if (::regcomp(&expression, pattern.c_str(), REG_EXTENDED | REG_NOSUB) != 0)
    throw std::invalid_argument("this is no regular expression: " + pattern);
  const bool matches = ::regexec(&expression, text.c_str(), 0, nullptr, 0) == 0;
  ::regfree(&expression);
  return matches;
}

bool line_needs_linux(const std::string& line) {
  std::istringstream patterns(read_file(source_dir / "tests/macos/needs_linux.txt"));
  for (std::string pattern; std::getline(patterns, pattern);) {
    if (pattern.empty() || pattern.starts_with('#')) continue;
    const bool lets_pass = pattern.starts_with('!');
    if (matches_pattern(line, lets_pass ? pattern.substr(1) : pattern)) return !lets_pass;
  }
  return false;
}

void mark_as_skipped(const std::string& what) {
  GTEST_SKIP() << "needs Linux for " << what;
}

}  // namespace

bool runs_as_on_mac() {
#ifdef __APPLE__
  return true;
#else
  return std::getenv("SOFTCARD_AS_MAC") != nullptr;
#endif
}

void needs_linux(const std::string& what) {
  if (!runs_as_on_mac()) return;
  mark_as_skipped(what);
  // GoogleTest takes this for a result that it has been told already.
  throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, ""});
}

void check_mac_can_run(const std::string& script) {
  if (!runs_as_on_mac()) return;
  std::istringstream lines(script);
  for (std::string line; std::getline(lines, line);) {
    if (line_needs_linux(line)) needs_linux(line);
  }
}

}  // namespace softcard::test
