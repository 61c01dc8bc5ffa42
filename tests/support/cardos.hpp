#pragma once

#include "tests/support/cards.hpp"
#include "tests/support/reference.hpp"

namespace softcard::test {

class CardOsTest : public ReferenceTest {
 protected:
  std::string ask(const std::string& command) { return send(*card, command); }
  void must(const std::string& command) { EXPECT_EQ(ask(command), "9000") << command; }

  /// The data of an answer that must be a success.
  std::string data(const std::string& command) {
    const std::string answer = ask(command);
    EXPECT_TRUE(answer.ends_with("9000")) << command << " gave " << answer;
    return answer.substr(0, answer.size() - 4);
  }

  /// An object without counters, which anybody may use. `sm` is the content of tag 8B.
  void put_object(const std::string& address, const std::string& options,
                  const std::string& algorithm, const std::string& value,
                  const std::string& sm = "FF") {
    must("00DA016E" + lv(fmt::format("8302{} 8508{}00{}00FFFF0000 8607 00000000000000 8B{} 8F{}",
                                     address, options, algorithm, lv(sm), lv(value))));
  }

  /// Makes every component of the current security environment object 01.
  void use_object_01() {
    must("00DA016D" + lv("830101 860100 8F06 010101010101"));
    must("00220301");
  }

  std::unique_ptr<Card> card = make_card("cardos-m4.01", {{"packages", "dsa"}});
};

}  // namespace softcard::test
