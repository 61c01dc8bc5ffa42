#pragma once

#include <mutex>

#include "card-core/local_card.hpp"

namespace softcard::web {

/// A card that both the reader and the page use. As a Card, it is the reader's side.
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

  /// pcscd powers an idle card down, which must not end a session that the page has begun.
  void power_off() override;

  /// The page's side. It powers the card if need be.
  Card& for_page() { return page_side_; }
  void end_session();

  /// A copy, so that the card is held for no longer than that takes. Nothing while it is busy.
  std::optional<Snapshot> snapshot();

 private:
  class PageSide final : public Card {
   public:
    explicit PageSide(SharedCard& shared) : shared_(shared) {}
    Bytes reset() override;
    void power_off() override { shared_.end_session(); }
    Bytes transmit(ByteView command) override;

   private:
    SharedCard& shared_;
  };

  enum class Session { none, reader, page };

  std::timed_mutex mutex_;
  std::shared_ptr<Card> card_;
  LocalCard* local_;
  Session session_ = Session::none;
  PageSide page_side_{*this};
};

}  // namespace softcard::web
