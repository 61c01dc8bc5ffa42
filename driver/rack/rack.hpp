#pragma once

#include "driver/rack/bay.hpp"
#include "driver/rack/visibility.hpp"
#include "driver/system/errands.hpp"

namespace softcard {

/// The one owner of running cards. Any thread may use it. Failures are thrown as Error.
///
/// It moves cards in and out, and each such verb returns once PC/SC clients see the result. The
/// verbs for a card where it is are those of its bay: `set()`, `card().look()` and so on.
class Rack {
 public:
  using BayPointer = std::shared_ptr<Bay>;

  struct Options {
    InstrumentOptions instruments;

    /// Every card stays in its bay when it is out.
    bool cards_stay = false;

    Unseen unseen = Unseen::is_fine;

    /// Gives the thread that serves the control socket of a card's slot.
    std::function<std::unique_ptr<Background>(Descriptor control, BayPointer bay)> attend;
  };

  /// It starts no thread before its first card.
  Rack(ReaderConfig reader, Options options);
  Rack(const Rack&) = delete;
  ~Rack();

  const ReaderConfig& reader() const { return reader_; }
  Secrets secrets() const { return instruments_.secrets(); }
  const History& history() const { return history_; }

  /// In the order of their arrival.
  std::vector<BayPointer> bays() const;

  /// The card that is in this slot or else the newest that was. Null if there is none.
  BayPointer bay_of(unsigned slot) const;

  BayPointer insert(Arrival arrival, SlotSocket socket);
  BayPointer insert(Arrival arrival, vpcd::Meeting reader, unsigned position);

  /// The slot is then free, and the card's image too unless the card stays in its bay.
  void eject(const BayPointer& bay);

  /// Ejects it, and it does not stay. False if clients still see it.
  bool discard(const BayPointer& bay);

  /// For a card that stayed: into its slot or, if that is taken, into the first free one.
  void reinsert(const BayPointer& bay);

  /// Makes it another card, in its image too. Clients see a removal and an insertion.
  void restore(const BayPointer& bay, const Memory& other);

  /// Lets a front end send commands to a card that is in, beside its reader.
  void talk(const BayPointer& bay, const std::function<void(Card&)>& dialogue);

  /// Queues entries on the PIN pad of the card's slot.
  static void type(const BayPointer& bay, const std::vector<std::string>& entries);

  /// Before these cards go into these slots: throws UsageError for a fault that does not suit them.
  void check_faults(const std::vector<Arrival>& arrivals, const std::vector<unsigned>& slots) const;

  /// So that no card holds up the end of the program.
  void end_delays() const;

 private:
  BayPointer make_bay(Arrival arrival, unsigned slot);

  // These need the bay's `moving_`.
  void add(const BayPointer& bay);
  void link(const BayPointer& bay, SlotSocket socket);
  Link::OnLost eject_when_lost(const BayPointer& bay);
  void remove(const BayPointer& bay);

  // So do these. They give false if clients still see the card.
  bool take_out(const BayPointer& bay, const std::string& reason);
  static bool unlink(Bay& bay);

  const ReaderConfig reader_;
  const Options options_;
  const Instruments instruments_;
  History history_;
  std::atomic<CardId> last_id_ = 0;
  mutable std::mutex mutex_;
  std::vector<BayPointer> bays_;
  Errands errands_;
};

}  // namespace softcard
