#pragma once

#include "driver/web/scripts.hpp"

namespace softcard::web {

/// The acts of all cards' scripts in a row, and the presenter's place in them. Every tab draws this
/// one show. Any thread may use it.
class Show {
 public:
  struct Act {
    Rack::BayPointer bay;
    std::shared_ptr<const ScriptState> script;
    std::size_t number;  // This counts among the acts of its script.
    std::string title;

    // These are indexes of the script's paragraphs.
    std::size_t first;
    std::size_t end;
  };

  struct Place {
    std::vector<Act> acts;
    std::size_t index = 0;  // This is that of the act that is on, if there are any.
    bool has_ended = false;

    const Act& act() const { return acts.at(index); }

    /// Gives the number of that act's steps that are done.
    std::size_t step() const { return act().script->done - act().first; }
  };

  Show(Rack& rack, Scripts& scripts) : rack_(rack), scripts_(scripts) {}

  Place place() const;

  // These return at once, and are carried out in their order. A script's state tells of a failure.
  void forward();
  void back();

  /// Gives every card the state that it has at the start of this act, with no faults.
  void go_to(std::size_t act);

  bool is_busy() const { return lane_.is_busy(); }

  void toggle_commands();
  bool shows_commands() const;

 private:
  /// The presenter has last come to this act. The working view may have moved its script since.
  struct Mark {
    CardId card;
    std::size_t number;
    bool has_ended;
  };

  std::vector<Act> all_acts() const;
  void add_move(std::function<void(const Place&)> move);
  void move_script(const Act& act, Script::Move how);

  /// Puts the act's card in, and takes its script to that paragraph.
  void prepare(const Act& act, std::size_t paragraph);

  /// Does the same, from the state that the card first had.
  void jump(const Act& act, std::size_t paragraph);
  void mark(const Act& act, bool has_ended = false);

  Rack& rack_;
  Scripts& scripts_;
  mutable std::mutex mutex_;
  std::optional<Mark> mark_;
  bool shows_commands_ = false;
  std::atomic<std::size_t> failures_ = 0;
  Lane lane_;
};

}  // namespace softcard::web
