#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>

#include "driver/instruments/faults/faulty_card.hpp"
#include "driver/instruments/trace/exchange.hpp"
#include "driver/rack/serving_card.hpp"
#include "profiles/applications/card/directory.hpp"

namespace softcard {

/// A card behind its instruments, on which a reader and the front ends take turns. As a Card, it is
/// the reader's side. Any thread may use it. Failures are thrown as Error.
class SharedCard final : public Card {
 public:
  struct Snapshot {
    Memory memory;
    SessionView session;
    std::any whole_session;
    applications::Directory::Turns turns;
  };

  SharedCard(std::shared_ptr<Card> card, ExchangeListener listener);

  Bytes reset() override;
  void select_protocol(Protocol protocol) override;
  Bytes transmit(ByteView command) override;

  /// pcscd powers an idle card down, which must not end a session that a front end has begun.
  void power_off() override;

  /// Gives the front ends' side, which powers the card if need be.
  Card& for_front_end() { return front_side_; }
  void end_session();

  /// Gives false for a card in another program, which can have faults, but no look into its memory.
  bool is_local() const { return is_local_; }

  /// Gives a copy, so that the card is held for no longer than that takes.
  Snapshot look();

  /// `edit` works on a copy, which becomes the card's memory in one write. The session goes on.
  void change(const std::function<void(Memory&)>& edit);

  /// Gives the card the memory of that moment back, and the turns of its lists of answers.
  void return_to(const Snapshot& earlier);

  /// Gives the front ends the session of that moment back, whatever clients have done since.
  void resume(const Snapshot& earlier);

  /// Gives a number that grows with each change from outside.
  std::size_t revision() const { return revision_; }

  /// Makes it another card, of any family, without power or faults.
  void become(const Memory& other);

  /// Gives the card a command to announce to its terminal. Unless others are waiting, it forgets
  /// earlier responses.
  void offer_proactive(Bytes command);

  /// Gives the terminal's next response, or the one to the last command, if that comes in time.
  std::optional<Bytes> take_terminal_response(std::chrono::milliseconds patience, bool to_the_last);

  void add_faults(const std::vector<Fault>& faults);
  void clear_faults();

  /// Gives the faults as the user has written them.
  std::vector<std::string> faults();

  /// Lets a function answer for this AID, until its process hangs up or the card is released.
  /// `connect` gives its socket. It is called only if the card takes it, and must not wait.
  void serve(const Bytes& aid, std::chrono::milliseconds time_limit,
             const std::function<Descriptor()>& connect);
  std::vector<Bytes> served_aids();

  /// From the first call to the second, no fault and no function makes the card wait.
  void skip_delays();
  void allow_delays();

  /// No fault and no function makes the card wait ever again.
  void end_delays();

  /// Lets go of the card, and so of its image. It is mute from then on.
  void release();

 private:
  class CommandLock;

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

  // The caller of these holds the mutex.
  void attach(std::shared_ptr<Card> card);
  LocalCard& local() const;
  void pause(std::chrono::microseconds time);

  const ExchangeListener listener_;
  const bool is_local_;
  FrontSide front_side_{*this};

  // The mutex is let go during a delay, and while a function or a card in another program works.
  // So only other commands wait for a slow card.
  std::mutex mutex_;
  std::condition_variable_any changed_;
  bool has_command_ = false;
  bool skips_delays_ = false;
  bool is_ending_ = false;
  std::size_t times_cleared_ = 0;
  std::atomic<std::size_t> revision_ = 0;

  const std::shared_ptr<ServingCard> serving_ = std::make_shared<ServingCard>(mutex_);
  std::shared_ptr<Card> card_;  // This is the outermost card, which owns the two below.
  FaultyCard* faulty_ = nullptr;
  LocalCard* local_ = nullptr;
  Session session_ = Session::off;
  std::optional<Protocol> readers_protocol_;
};

}  // namespace softcard
