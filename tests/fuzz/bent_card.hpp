#pragma once

#include <map>
#include <memory>

#include "card-core/bytes.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard::fuzz {

/// Four bytes of the input give an answer's number, a place from its end, and the byte to put
/// there. The place FF cuts the answer to that length.
class BentCard : public Card {
 public:
  BentCard(const Memory& memory, ByteView bends) : card_(powered_card(Nvm(memory))) {
    for (; bends.size() >= 4; bends = bends.subspan(4))
      bends_.emplace(word(bends[0] % 4, bends[1]), bends.subspan(2, 2));
  }

  Bytes reset() override { return card_->reset(); }
  void power_off() override { card_->power_off(); }

  Bytes transmit(ByteView command) override {
    Bytes answer = card_->transmit(command);
    for (auto [bend, end] = bends_.equal_range(count_++); bend != end; ++bend) {
      const std::size_t place = bend->second[0];
      const std::uint8_t value = bend->second[1];
      if (place == 0xFF && value + 2U < answer.size())
        answer.erase(answer.begin() + value, answer.end() - 2);
      if (place < answer.size()) answer[answer.size() - 1 - place] = value;
    }
    return answer;
  }

 private:
  std::unique_ptr<Card> card_;
  std::multimap<std::size_t, ByteView> bends_;
  std::size_t count_ = 0;
};

}  // namespace softcard::fuzz
