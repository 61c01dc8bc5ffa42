#pragma once

#include <span>
#include <string>
#include <vector>

#include "driver/script/apdu_layout.hpp"
#include "driver/script/file_reading.hpp"
#include "driver/script/lpa/player.hpp"
#include "driver/script/step.hpp"

namespace softcard {

/// Carries out words such as "select ADN" and "read" on a card.
class ShortWords {
 public:
  struct Outcome {
    Bytes answer;  // It has all that was read, and the last status word.
    std::vector<std::string> text;
    bool text_says_all = false;
    std::string failure;  // It says why the card has failed `authenticate`.

    /// Gives the part of the answer that the text does not show.
    ByteView rest() const {
      return text_says_all ? ByteView(answer).last(apdu_layout::status_size) : ByteView(answer);
    }
  };

  ShortWords(Card& card, KnownCard known)
      : card_(card), client_(card, std::move(known)), lpa_(card) {}

  /// Throws Error.
  Outcome run(const Step::Words& words);

  /// Call this after a SELECT in hex or a reset. It also forgets the session of `lpa authenticate`.
  void forget_card_state();

  /// The listener gets each exchange, except the many of `read`, `ls` and `lpa`, and the secret
  /// ones of `authenticate`.
  void listen(FileClient::Listener listener) { listener_ = std::move(listener); }

  /// Says whether `authenticate` tells the values that it has compared.
  void set_session_keys(Secrets secrets) { session_keys_ = secrets; }

 private:
  using Arguments = std::span<const std::string>;

  KnownCard& known() { return client_.known(); }

  Bytes select(std::string_view path);
  Outcome list(Arguments arguments);
  Outcome read(Arguments arguments);
  std::vector<std::string> describe(const FileRecords& records);
  Bytes update(Arguments arguments);
  Bytes update_record(Arguments arguments, std::size_t length);
  Bytes update_binary(Arguments arguments, std::size_t room);
  Bytes verify(Arguments arguments);
  Bytes unblock(Arguments arguments);
  Outcome authenticate(Arguments arguments);
  Outcome play_lpa(Arguments arguments);

  Card& card_;
  FileClient client_;
  lpa::Player lpa_;
  FileClient::Listener listener_;
  Secrets session_keys_ = Secrets::masked;
  bool last_select_failed_ = false;
};

}  // namespace softcard
