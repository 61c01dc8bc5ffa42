#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "driver/web/lane.hpp"
#include "driver/web/stepper.hpp"

namespace softcard::web {

/// A script as it was after a move. It can be read while the script makes its next one.
struct ScriptState {
  std::shared_ptr<const Outline> outline;
  std::size_t version = 0;  // It counts the scripts that have replaced the first.
  std::size_t moves = 0;
  std::size_t next_line = 0;
  std::size_t done = 0;
  bool has_begun = false;
  bool is_within_paragraph = false;
  bool awaits_client = false;
  std::string failure;
  std::optional<Stepper::Outcome> outcome;
};

/// The page's script for one card, which is empty until one is loaded. Any thread may use it.
///
/// Its moves take turns, and each lasts as long as the card takes. Others read the state that it
/// had before, so a slow card holds up none of them.
class Script {
 public:
  using Move = std::function<void(Stepper&)>;

  Script(Rack& rack, Rack::BayPointer bay, const Clients& clients, Outline outline);
  Script(const Script&) = delete;
  ~Script() { lane_.stop(); }

  // The results of these give their failures, which the state shows too.
  std::future<void> move(Move how);
  std::future<void> replace(Outline outline);

  /// A key that was pressed ahead must not repeat a command that has failed, such as a wrong PIN.
  /// So this kind of move is refused if one before it fails while it waits.
  std::future<void> move_on(Move how);

  /// Runs something that sends commands to the card, but never in the middle of a move.
  std::future<void> between_moves(Lane::Work work) { return lane_.add(std::move(work)); }

  void forget_failure();

  /// It goes on command by command until its end, a failure, a pause or another move.
  void play();
  void pause() { player_ = nobody; }

  bool is_playing() const { return player_ != nobody; }
  bool is_busy() const { return lane_.is_busy(); }
  std::shared_ptr<const ScriptState> state() const;

 private:
  static constexpr std::size_t nobody = 0;

  // Only the lane's work and the constructor call these.
  void load(Outline outline);
  void make_move(const Move& how);
  void play_on(std::size_t player);
  void publish(std::string failure);

  Rack& rack_;
  const Rack::BayPointer bay_;
  const Clients& clients_;
  Lane lane_;
  std::unique_ptr<Stepper> stepper_;
  std::size_t version_ = 0;
  std::atomic<std::size_t> failures_ = 0;

  // Each call of play() has a number, so that the turns of an earlier one do nothing.
  std::atomic<std::size_t> players_ = 0;
  std::atomic<std::size_t> player_ = nobody;

  mutable std::mutex mutex_;
  std::shared_ptr<const ScriptState> state_;
};

}  // namespace softcard::web
