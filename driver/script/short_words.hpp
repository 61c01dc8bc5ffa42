// What the prompt takes besides hex: select, read and verify.
#pragma once

#include <functional>

#include "profiles/kit/dialect.hpp"
#include "softcard/card.hpp"

namespace softcard {

class ShortWords {
 public:
  using Listener = std::function<void(ByteView command, ByteView answer)>;

  ShortWords(Card& card, const Dialect& dialect, Listener on_exchange)
      : card_(card), dialect_(dialect), on_exchange_(std::move(on_exchange)) {}

  /// False if the line starts with none of the words. Throws Error.
  bool run(const std::string& line);

 private:
  void select(std::string_view path);
  void read(const std::vector<std::string>& arguments);

  /// Asks again if the card names the right length, and fetches an answer that it announces.
  Bytes exchange(Bytes command, bool shows_failure = true);

  Card& card_;
  const Dialect& dialect_;
  Listener on_exchange_;
};

/// By what the card is or, in a reader, by its ATR and the class in which it selects its MF.
const Dialect& dialect_of(Card& card);

}  // namespace softcard
