#pragma once

#include <atomic>

#include "driver/instruments/instruments.hpp"
#include "driver/links/slots/slot_server.hpp"
#include "driver/rack/arrival.hpp"
#include "driver/rack/history.hpp"
#include "driver/rack/shared_card.hpp"
#include "profiles/catalog/change.hpp"

namespace softcard {

/// The place of one card in the rack: the card behind its instruments, and its link.
class Bay {
 public:
  Bay(CardId id, Arrival arrival, const Instruments& instruments, History& history);
  Bay(const Bay&) = delete;
  ~Bay() { history_.forget(id_); }

  CardId id() const { return id_; }
  const std::string& name() const { return name_; }
  const std::string& full_name() const { return full_name_; }
  SharedCard& card() const { return *card_; }

  bool is_in_modem() const { return modem_ != nullptr; }

  /// Null unless the reader has a PIN pad.
  Keypad* keypad() const { return keypad_.get(); }

  /// It changes once PC/SC clients see that.
  bool is_in() const { return is_in_; }
  bool is_gone() const { return is_gone_; }

  /// Where it is or last was. For a card in a vpcd reader, its position among those.
  unsigned slot() const { return slot_; }

  /// The name under which clients see that slot.
  std::string reader_name() const;

  // These change the card from outside, and let a modem tell its client.
  void set(const Change& change, const Warn& warn) const;
  void offer_proactive(Bytes command) const;

  /// Gives the records that the message has gone into.
  std::vector<std::size_t> deliver(const ShortMessage& message) const;

  /// As `--fault` takes them. Throws UsageError, and starts none, if one is wrong.
  void start_faults(const std::vector<std::string>& specs) const;

  /// The exchanges after the first `count`.
  History::News trace(std::size_t count) const { return history_.of_card(id_, count); }

 private:
  friend class Rack;

  void set_reader_name(std::string name);
  void tell_modem(const std::vector<std::size_t>& new_messages = {}) const;

  const CardId id_;
  const std::string name_;
  const std::string full_name_;
  const std::function<void(const std::string& reason)> on_gone_;
  const bool stays_;
  History& history_;
  std::atomic<unsigned> slot_ = 0;
  std::atomic<bool> is_in_ = false;
  std::atomic<bool> is_gone_ = false;
  const std::shared_ptr<SharedCard> card_;
  std::shared_ptr<Keypad> keypad_;
  const std::shared_ptr<modem::Modem> modem_;

  mutable std::mutex naming_;
  std::string reader_name_;

  std::mutex moving_;  // Held while the card goes in or out.
  std::size_t insertions_ = 0;
  std::unique_ptr<Link> link_;
  std::unique_ptr<Background> attendant_;
};

}  // namespace softcard
