#pragma once

#include "driver/rack/rack.hpp"
#include "driver/reports/difference_words.hpp"
#include "driver/script/script_runner.hpp"
#include "driver/system/job.hpp"
#include "driver/web/outline.hpp"
#include "profiles/kit/picture.hpp"

namespace softcard::web {

/// The shell commands that a script may call by name. A script never brings one itself.
using Clients = std::map<std::string, std::string>;

/// A script that a person takes through on one card, forward and back. It has a session of its own,
/// so what others do with the card in between does not strand it. Failures are thrown as Error.
class Stepper {
 public:
  /// What a paragraph has done.
  struct Outcome {
    std::vector<DifferenceWords> changes;
    std::vector<std::string> said;  // A client has printed these, or a word such as `read`.
    std::vector<Exchange> exchanges;
    std::optional<Picture> picture_before;
  };

  /// Another thread calls `on_client_end` when it is time for settle().
  Stepper(Rack& rack, Rack::BayPointer bay, Outline outline, const Clients& clients,
          std::function<void()> on_client_end);

  const std::shared_ptr<const Outline>& outline() const { return outline_; }

  /// Gives the line of the next command, counted from 1. At the end it is 0.
  std::size_t next_line() const;

  /// Gives the number of paragraphs that are done.
  std::size_t done() const { return done_; }

  /// Gives the outcome of the last paragraph that is done, or nothing before the first.
  std::optional<Outcome> outcome() const;

  bool is_at_start() const { return checkpoints_.empty(); }
  bool is_within_paragraph() const { return checkpoints_.size() > done_; }
  bool awaits_client() const { return client_.has_value(); }

  /// Gives what a client has printed, if it has failed.
  const std::string& failure() const { return failure_; }

  /// The count grows with each move, so that the page can tell when to look again.
  std::size_t moves() const { return moves_; }

  // At an answer other than the expected one, these two stay at that command.
  void step() { advance(next_command_ + 1); }
  void forward() { advance(outline_->end_of(done_)); }

  // These two give the card the memory that it had.
  void back();
  void rewind();

  /// Goes forward or back until so many paragraphs are done. It runs no client on the way.
  void go_to(std::size_t paragraph);

  /// Rewinds, and also undoes what others did to the card between this object's making and the
  /// first step.
  void start_over();

  /// Goes on if the client that was running has ended.
  void settle();

 private:
  /// Each paragraph that was begun has one. Only the latest keep their copy of the card.
  struct Checkpoint {
    std::optional<SharedCard::Snapshot> before;
    Outcome outcome;
  };

  void advance(std::size_t end);
  void send_until(std::size_t end);
  void skip_client();
  void play_until(std::size_t end);
  std::string failure_text(const std::string& cause) const;
  void begin_paragraph();
  void start_client(const std::string& client);
  void say(const std::vector<std::string>& lines);
  void record_progress();
  void finish_paragraph();
  void return_to(std::size_t paragraph);
  void restore(const SharedCard::Snapshot& then);
  std::optional<SharedCard::Snapshot> snapshot() const;

  Rack& rack_;
  const Rack::BayPointer bay_;
  const std::shared_ptr<const Outline> outline_;
  const Clients& clients_;
  const std::function<void()> on_client_end_;
  ScriptRunner runner_;
  const std::optional<SharedCard::Snapshot> first_state_;
  std::size_t next_command_ = 0;
  std::size_t done_ = 0;
  std::size_t moves_ = 0;
  std::size_t traced_ = 0;
  std::vector<Checkpoint> checkpoints_;
  std::optional<SharedCard::Snapshot> own_session_;
  std::optional<Job> client_;
  std::string failure_;
};

}  // namespace softcard::web
