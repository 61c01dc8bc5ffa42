#pragma once

#include "driver/script/known_card.hpp"
#include "driver/script/step.hpp"

namespace softcard {

/// Carries out words such as "select ADN" and "read" on a card.
class ShortWords {
 public:
  using Listener = std::function<void(ByteView command, ByteView answer)>;

  struct Outcome {
    Bytes answer;  // All that was read, and the last status word.
    std::vector<std::string> text;
    bool text_says_all = false;

    /// What is worth printing of the answer.
    ByteView rest() const { return text_says_all ? ByteView(answer).last(2) : ByteView(answer); }
  };

  ShortWords(Card& card, KnownCard known) : card_(card), known_(std::move(known)) {}

  /// Throws Error.
  Outcome run(const Step::Words& words);

  /// After a SELECT in hex, or a reset.
  void lose_track();

  /// Hears each exchange, but for the many of `read` and `ls`.
  Listener on_exchange = [](ByteView, ByteView) {};

 private:
  using Arguments = std::span<const std::string>;
  using Records = std::map<std::size_t, Bytes>;

  Bytes select(std::string_view path);
  Bytes select_file(const Path& path);
  Bytes select_one(ByteView id);
  Outcome list();
  Outcome read(Arguments arguments);
  Bytes read_whole(Records& records);
  Bytes read_known(const File& file, Records& records);
  Bytes read_to_the_end(Records& records);
  void read_extensions(const Path& book);
  Bytes update(Arguments arguments);
  Bytes update_record(Arguments arguments, std::size_t length);
  Bytes update_binary(Arguments arguments, std::size_t room);

  /// Asks again if the card names the right length, and fetches an answer that it announces.
  Bytes exchange(Bytes command);

  Card& card_;
  KnownCard known_;
  bool is_quiet_ = false;
  bool has_missed_ = false;  // The last `select` has failed.
};

}  // namespace softcard
