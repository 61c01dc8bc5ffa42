#include "card-core/text/unicode.hpp"

#include "tests/support/cards.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

// The compiler's own encodings, at both ends of each length.
TEST(Unicode, GoesBetweenUtf8AndUtf16) {
  using namespace std::string_literals;
  const std::string narrow =
      "\0\x7F\u0080\u07FF\u0800\uD7FF\uE000\uFFFF\U00010000\U0001F600\U0010FFFF"s;
  const std::u16string wide =
      u"\0\x7F\u0080\u07FF\u0800\uD7FF\uE000\uFFFF\U00010000\U0001F600\U0010FFFF"s;
  EXPECT_TRUE(to_utf16(narrow) == wide);
  EXPECT_EQ(to_utf8(wide), narrow);
  EXPECT_EQ(to_utf8(std::u16string{0xDC00, u'a', 0xD800}), "\uFFFDa\uFFFD");
}

// RFC 3629 sections 3 and 10
TEST(Unicode, RefusesWhatIsNotUtf8) {
  for (const char* text :
       {"\x80", "\xC0\x80", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"})
    EXPECT_THAT(error_of([&] { to_utf16(text); }), HasSubstr("UTF-8"));
}

}  // namespace
}  // namespace softcard::test
