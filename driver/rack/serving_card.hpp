#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "driver/rack/remote_function.hpp"
#include "softcard/card.hpp"

namespace softcard {

namespace applications {
class ApplicationCard;
}

/// Lets functions in other processes answer for applications of the card inside. It outlasts that
/// card, so the functions also serve the next one.
///
/// Every caller holds the mutex, which is let go while a function works.
class ServingCard final : public Card {
 public:
  explicit ServingCard(std::mutex& mutex) : mutex_(mutex) {}

  Bytes reset() override { return card_->reset(); }
  void select_protocol(Protocol protocol) override { card_->select_protocol(protocol); }
  void power_off() override { card_->power_off(); }

  /// A command whose function was interrupted gets no answer, as from a card that is pulled.
  Bytes transmit(ByteView command) override;

  void set_card(std::shared_ptr<Card> card);

  /// Replaces any function of this AID, from the next command on. Throws Error, and then does not
  /// call `connect`.
  void serve(const Bytes& aid, std::chrono::milliseconds time_limit,
             const std::function<Descriptor()>& connect);

  /// Gives the AIDs whose functions are still there.
  std::vector<Bytes> aids();

  /// Hangs up on all functions.
  void stop_serving() { functions_.clear(); }

  /// Tells the card inside which functions there are now. No command may be under way.
  void update_card();

  /// From the first call to the second, the card waits for no function.
  void interrupt();
  void allow_waits();

 private:
  void drop_ended_functions();
  Bytes ask(RemoteFunction& function, ByteView command);

  std::mutex& mutex_;
  std::shared_ptr<Card> card_;
  applications::ApplicationCard* applications_ = nullptr;  // It is null if the card takes none.

  std::map<Bytes, std::shared_ptr<RemoteFunction>> functions_;
  std::vector<Bytes> aids_on_card_;
  bool card_is_outdated_ = false;

  std::optional<Interruption> interruption_;  // Only a card with functions pays for its pipe.
  bool is_interrupted_ = false;
  bool has_lost_its_answer_ = false;
};

}  // namespace softcard
