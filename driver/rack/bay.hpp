#pragma once

#include <atomic>
#include <mutex>

#include "driver/instruments/instruments.hpp"
#include "driver/links/link.hpp"
#include "driver/links/slots/keypad.hpp"
#include "driver/rack/history.hpp"
#include "driver/rack/new_card.hpp"
#include "driver/rack/remarks.hpp"
#include "driver/rack/shared_card.hpp"
#include "driver/system/async_io.hpp"
#include "profiles/catalog/change.hpp"

namespace softcard {

/// The place of one card in the rack: the card behind its instruments, and its link.
class Bay {
 public:
  Bay(CardId id, NewCard new_card, std::unique_ptr<Link> link, const Instruments& instruments,
      History& history);
  Bay(const Bay&) = delete;
  ~Bay() { history_.forget(id_); }

  CardId id() const { return id_; }
  const std::string& name() const { return name_; }
  const std::string& full_name() const { return full_name_; }
  SharedCard& card() const { return *card_; }

  /// Gives null unless the reader has a PIN pad.
  Keypad* keypad() const { return link_->keypad(); }

  /// Gives no text unless the card is in a modem.
  std::string port() const { return link_->port(); }

  /// Throws Error unless the card is in a modem with a network.
  modem::Network& network() const;
  void notify_network_change() const { link_->notify_network_change(); }

  /// This changes only once clients see the card in or out.
  bool is_in() const { return is_in_; }
  bool is_gone() const { return is_gone_; }

  /// Gives the slot where the card is, or last was.
  unsigned slot() const { return link_->slot(); }

  // These give the link's words. They wait while the card goes in or out.
  std::string reader_name() const;
  std::string location() const;

  // These change the card from outside, and let the link tell its client.
  void change(const std::function<void(Memory&)>& edit) const;
  void offer_proactive(Bytes command) const;

  /// Gives the records that the message has gone into. A modem's client may take it instead.
  std::vector<std::size_t> deliver(const ShortMessage& message) const;

  /// Takes faults as `--fault` does. Throws UsageError, and starts none, if one is wrong.
  void start_faults(const std::vector<std::string>& specs) const;
  void clear_faults() const;

  /// Gives the exchanges from this position on, or else all since the trace was cleared.
  Excerpt trace(std::optional<std::size_t> position, const ExchangeLog::Reach& reach = {}) const {
    return history_.of_card(id_, position, reach);
  }
  void clear_trace();
  std::size_t exchange_count() const { return trace(SIZE_MAX).end; }

  // These put words after the latest exchange.
  void remark(const std::vector<std::string>& lines, Secrets secrets);
  void remark_failure(const std::string& cause, Secrets secrets);
  const Remarks& remarks() const { return remarks_; }

 private:
  friend class Rack;

  void notify_change(const std::vector<std::size_t>& new_message_records = {}) const;

  const CardId id_;
  const std::string name_;
  const std::string full_name_;
  const std::function<void(const std::string& reason)> on_gone_;
  const bool stays_;
  History& history_;
  Remarks remarks_;
  std::atomic<bool> is_in_ = false;
  std::atomic<bool> is_gone_ = false;
  const std::shared_ptr<SharedCard> card_;
  const std::unique_ptr<Link> link_;

  mutable std::mutex mutex_;  // It is held while the card goes in or out.
  std::size_t insertions_ = 0;
  std::unique_ptr<Acceptor> control_acceptor_;
};

}  // namespace softcard
