#pragma once

#include <atomic>
#include <mutex>

#include "driver/links/slots/pcsc_link.hpp"
#include "driver/rack/bay.hpp"
#include "driver/smdp/service.hpp"
#include "driver/system/async_io.hpp"

// The order of locks. A thread that holds one of these takes only those on later lines.
//
//   0. Rack::plugging_mutex_, which is held while the reader goes away or comes back.
//   1. Bay::mutex_, which is held while a card goes in or out, or is replaced; then the lock in
//   pcsc/cable.hpp.
//   2. SlotServer::mutex_ or Modem::mutex_, which keep a link away from its card.
//   3. SharedCard::mutex_, which guards a card and its faults.
//   4. Rack::mutex_, History::mutex_, Remarks::mutex_, Keypad::mutex_, TraceFile::mutex_, those of
//      web/, modem::Network::mutex_, smdp::Service's mutex and `reader_states` in pcsc/context.cpp,
//      under which no other is taken.
//
// The I/O thread never takes one of lines 0 to 3. While a card is slow, only its own locks of lines
// 1 and 2 can be held, so it holds up no other card.

namespace softcard {

inline constexpr const char* still_shown =
    "the card is out, but pcscd still shows it after 10 seconds";

/// The one owner of running cards. Any thread may use it. Failures are thrown as Error.
///
/// It moves cards in and out, and each such verb returns once clients see the result. The verbs for
/// a card where it is are those of its bay: `change()`, `card().look()` and so on.
class Rack {
 public:
  using BayPointer = std::shared_ptr<Bay>;

  struct Options {
    InstrumentOptions instruments;

    /// Whether every card stays in its bay when it is out.
    bool cards_stay = false;

    PcscdIs pcscd = PcscdIs::optional;

    /// Starts to serve the control socket of a card that has gone in.
    std::function<std::unique_ptr<Acceptor>(Descriptor listener, BayPointer bay)> serve_control;
  };

  /// It starts no thread before its first card.
  Rack(ReaderConfig reader, Options options);
  Rack(const Rack&) = delete;
  ~Rack();

  const ReaderConfig& reader() const { return reader_; }
  Secrets secrets() const { return instruments_.secrets(); }
  const History& history() const { return history_; }

  /// The rack's SM-DP+ costs nothing until a profile is offered.
  smdp::Service& smdp() { return smdp_; }

  /// Gives them in the order in which their cards came.
  std::vector<BayPointer> bays() const;

  /// Gives the card that is in this slot, or else the newest that was, or else null.
  BayPointer bay_of(unsigned slot) const;

  BayPointer insert(NewCard new_card, std::unique_ptr<Link> link);

  /// Inserts the card for PC/SC clients.
  BayPointer insert(NewCard new_card, SlotSocket socket);

  /// The slot is then free, and the card's image too unless the card stays in its bay. While pcscd
  /// is stuck, it fails and leaves the card in.
  void eject(const BayPointer& bay);

  /// Ejects the card, and does not let it stay. Gives false if clients still see it.
  bool discard(const BayPointer& bay);

  /// Puts a card that stayed back into its slot or, if that is taken, into the first free one.
  void reinsert(const BayPointer& bay);

  /// Makes it another card, in its image too. Clients see a removal and an insertion.
  void restore(const BayPointer& bay, const Memory& other);

  /// Takes the reader from its clients, or gives it back. The cards stay in their slots, and lose
  /// their power.
  void unplug();
  void plug();

  /// Lets a front end send commands to a card that is in, beside its reader.
  void talk(const BayPointer& bay, const std::function<void(Card&)>& dialogue);

  /// Queues entries on the PIN pad of the card's slot.
  static void type(const BayPointer& bay, const std::vector<std::string>& entries);

  /// Throws UsageError for a fault that does not suit the cards that are to go into these slots.
  /// A memory is null for a card in another program.
  void check_faults(const std::vector<const Memory*>& memories,
                    const std::vector<unsigned>& slots) const;

  /// Ends all delays for good, so that no card holds up the end of the program.
  void end_delays() const;

 private:
  BayPointer make_bay(NewCard new_card, std::unique_ptr<Link> link);

  // The caller of any method below holds the bay's mutex.
  void add(const BayPointer& bay);
  void remove(const BayPointer& bay);
  void attach(const BayPointer& bay);
  OnCardLost take_out_when_lost(const BayPointer& bay);

  /// Detaches the card, and removes it unless it stays. Gives false if clients still see it.
  bool take_out(const BayPointer& bay, const std::string& reason = {});

  /// Gives false if clients still see the card.
  static bool detach(Bay& bay);

  const ReaderConfig reader_;
  const Options options_;
  const Instruments instruments_;
  History history_;
  std::atomic<CardId> last_id_ = 0;
  std::mutex plugging_mutex_;
  mutable std::mutex mutex_;
  std::vector<BayPointer> bays_;
  smdp::Service smdp_;
  AsyncIo io_;
};

}  // namespace softcard
