#pragma once

#include <utility>

#include "card-core/apdu.hpp"
#include "card-core/atr.hpp"
#include "card-core/local_card.hpp"

namespace softcard {

/// A card that is a function of its memory and of a `Session`, which is all that a reset clears.
/// It makes each command one transaction over both.
template <class Session>
class StoredCard : public LocalCard {
 public:
  explicit StoredCard(Nvm nvm) : nvm_(std::move(nvm)) {}

  Bytes reset() override {
    session_ = start_session(nvm_.memory());
    Bytes atr = is_mute(*session_) ? Bytes() : answer_to_reset(nvm_.memory());
    protocol_ = protocols_offered(atr).front();
    return atr;
  }

  void select_protocol(Protocol protocol) override { protocol_ = protocol; }

  void power_off() override { session_.reset(); }

  Bytes transmit(ByteView apdu) override {
    tolerated_rule_ = {};
    if (!session_ || is_mute(*session_)) return {};
    const std::optional<Command> command = Command::parse(apdu);
    if (!command) return Response(sw::wrong_length).encode();
    session_before_ = *session_;
    try {
      Response response = execute(*command, nvm_.memory(), *session_);
      if (nvm_.commit()) {
        if (!response.status.is_error()) tolerated_rule_ = response.tolerated_rule;
        return std::move(response).encode();
      }
      session_ = session_before_;
      return Response(memory_failure(*command, *session_)).encode();
    } catch (...) {
      nvm_.memory().undo_changes();
      session_ = session_before_;
      throw;
    }
  }

  Nvm& nvm() override { return nvm_; }

  Rehearsal rehearse(const Command& command) override {
    if (!session_) return {};
    Memory& memory = nvm_.memory();
    std::set<Path> damaged = std::exchange(active_memory().damaged, {});
    const auto undo = [&] {
      memory.undo_changes();
      active_memory().damaged = std::move(damaged);
    };
    try {
      Session session = *session_;
      const StatusWord status = execute(command, memory, session).status;
      Rehearsal outcome{.status = status, .current = selected_file(session, command.cla)};
      undo();
      return outcome;
    } catch (...) {
      undo();
      throw;
    }
  }

  Path current_file(std::uint8_t cla) const override {
    return session_ ? selected_file(*session_, cla) : Path();
  }

  SessionView session() const override {
    if (!session_) return {};
    return {.powered = true,
            .current = current_file(0),
            .rights = right_names(nvm_.memory(), *session_)};
  }

  std::string_view take_tolerated_rule() override { return std::exchange(tolerated_rule_, {}); }

  void rewrite(const Memory& changed) override {
    const Memory before = nvm_.memory();
    nvm_.rewrite(changed);
    after_rewrite();
    if (session_) follow_change(before, nvm_.memory(), *session_);
  }

  std::any save_session() const override { return session_; }

  void resume(const std::any& session, const Memory& then) override {
    const auto* own = std::any_cast<std::optional<Session>>(&session);
    if (own == nullptr) return;
    session_ = own->has_value() ? **own : start_session(nvm_.memory());
    follow_change(then, nvm_.memory(), *session_);
  }

 protected:
  virtual Session start_session(const Memory& memory) const = 0;
  virtual Response execute(const Command& command, Memory& memory, Session& session) = 0;

  Protocol protocol() const { return protocol_; }

  /// Gives nothing while the card has no power.
  const std::optional<Session>& current_session() const { return session_; }
  std::optional<Session>& current_session() { return session_; }
  const Memory& current_memory() const { return nvm_.memory(); }

  /// This is for the few commands that a real card carries out in two writes.
  bool commit_so_far() { return nvm_.commit(); }

  /// Gives the status for a write that failed. `session` is as it was before the command.
  virtual StatusWord memory_failure(const Command& command, Session& session) const = 0;

  virtual Path selected_file(const Session& session, std::uint8_t cla) const = 0;
  virtual std::vector<std::string> right_names(const Memory& memory,
                                               const Session& session) const = 0;

  /// Takes from the session the files, records and rights that a change from outside has removed.
  virtual void follow_change(const Memory& before, const Memory& memory,
                             Session& session) const = 0;

  /// Lets a card renew what it has derived from its memory.
  virtual void after_rewrite() {}

  virtual bool is_mute(const Session& /*session*/) const { return false; }

  virtual Bytes answer_to_reset(const Memory& memory) const {
    return memory.value(value_name::atr);
  }

 private:
  Nvm nvm_;
  Protocol protocol_ = Protocol::t0;
  std::string_view tolerated_rule_;
  std::optional<Session> session_;
  Session session_before_;  // It is a member only so that its buffers are reused.
};

}  // namespace softcard
