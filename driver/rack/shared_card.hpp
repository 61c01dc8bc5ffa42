#pragma once

#include <mutex>

#include "card-core/local_card.hpp"

namespace softcard {

/// A card that both a reader and the front ends use. As a Card, it is the reader's side.
class SharedCard final : public Card {
 public:
  struct Snapshot {
    Memory memory;
    SessionView session;
  };

  /// `local` is the card behind `card`, or null for one in another program.
  SharedCard(std::shared_ptr<Card> card, LocalCard* local)
      : card_(std::move(card)), local_(local) {}

  Bytes reset() override;
  Bytes transmit(ByteView command) override;

  /// pcscd powers an idle card down, which must not end a session that a front end has begun.
  void power_off() override;

  /// The front ends' side. It powers the card if need be.
  Card& for_front_end() { return front_side_; }
  void end_session();

  /// Lets go of the card, and so of its image. It is mute from then on.
  void release();

  /// A copy, so that the card is held for no longer than that takes. Nothing while it is busy.
  std::optional<Snapshot> snapshot();

 private:
  class FrontSide final : public Card {
   public:
    explicit FrontSide(SharedCard& shared) : shared_(shared) {}
    Bytes reset() override;
    void power_off() override { shared_.end_session(); }
    Bytes transmit(ByteView command) override;

   private:
    SharedCard& shared_;
  };

  enum class Session { off, reader, front_end };

  std::timed_mutex mutex_;
  std::shared_ptr<Card> card_;
  LocalCard* local_;
  Session session_ = Session::off;
  FrontSide front_side_{*this};
};

}  // namespace softcard
