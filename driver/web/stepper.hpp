#pragma once

#include "driver/rack/rack.hpp"
#include "driver/script/player.hpp"
#include "driver/system/job.hpp"
#include "driver/web/outline.hpp"
#include "profiles/catalog/comparison.hpp"

namespace softcard::web {

/// The shell commands that a script may call by name. A script never brings one itself.
using Clients = std::map<std::string, std::string>;

/// A script that a person takes through on one card, forward and back. It has a session of its own,
/// so what others do with the card in between does not strand it. Failures are thrown as Error.
class Stepper {
 public:
  /// What a paragraph has done.
  struct Outcome {
    std::vector<Difference> changes;
    std::vector<std::string> said;  // By a client, or for words such as `read`.
    std::vector<Exchange> exchanges;
  };

  Stepper(Rack& rack, Rack::BayPointer bay, Outline outline, const Clients& clients);

  const Outline& outline() const { return outline_; }

  /// The line of the next command, from 1. At the end it is 0.
  std::size_t next_line() const;

  /// How many paragraphs are done.
  std::size_t done() const { return done_; }

  /// Of the last of those.
  const Outcome* outcome() const { return done_ > 0 ? &marks_[done_ - 1].outcome : nullptr; }

  bool is_at_start() const { return marks_.empty(); }
  bool awaits_client() const { return visit_.has_value(); }

  /// What a client has said that failed. Empty otherwise.
  const std::string& failure() const { return failure_; }

  /// It grows with each move.
  std::size_t moves() const { return moves_; }

  // At an answer other than the expected one, these two stay at that command.
  void step() { advance(next_ + 1); }
  void forward() { advance(outline_.end_of(done_)); }

  // These two give the card the memory that it had.
  void back();
  void rewind();

  /// Goes on if a client's visit has ended.
  void settle();

 private:
  /// One for each paragraph that was begun.
  struct Mark {
    std::optional<SharedCard::Snapshot> before;
    Outcome outcome;
  };

  void advance(std::size_t end);
  std::string told_of(const std::string& cause) const;
  void begin_paragraph();
  void start_visit(const std::string& client);
  void take_stock();
  void return_to(std::size_t paragraph);
  std::optional<SharedCard::Snapshot> look() const;

  Rack& rack_;
  const Rack::BayPointer bay_;
  const Outline outline_;
  const Clients& clients_;
  Player player_;
  std::size_t next_ = 0;
  std::size_t done_ = 0;
  std::size_t moves_ = 0;
  std::size_t traced_ = 0;
  std::vector<Mark> marks_;
  std::optional<SharedCard::Snapshot> own_session_;
  std::optional<Job> visit_;
  std::string failure_;
};

/// For the words of a script or a line that runs on this card.
KnownCard known_card(const Rack& rack, const Rack::BayPointer& bay);

}  // namespace softcard::web
