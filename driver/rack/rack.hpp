#pragma once

#include "driver/instruments/instruments.hpp"
#include "driver/links/slots/slot_socket.hpp"
#include "driver/links/vpcd/protocol.hpp"
#include "driver/rack/bay.hpp"
#include "driver/rack/history.hpp"
#include "driver/system/errands.hpp"

namespace softcard {

/// The one owner of running cards. Any thread may use it. Failures are thrown as Error.
class Rack {
 public:
  struct Options {
    InstrumentOptions instruments;

    /// A card that is out stays in its bay, and can come back. Exchanges go into the history.
    bool watched = false;

    /// Gives the thread that serves the control socket of a card's slot.
    std::function<std::unique_ptr<Background>(Descriptor control, std::shared_ptr<Bay> bay)> attend;
  };

  /// It starts no thread before its first card.
  Rack(ReaderConfig reader, Options options);
  Rack(const Rack&) = delete;
  ~Rack();

  const ReaderConfig& reader() const { return reader_; }
  Secrets secrets() const { return instruments_.secrets(); }
  const History& history() const { return history_; }

  /// In the order of their arrival.
  std::vector<std::shared_ptr<Bay>> bays() const;

  std::shared_ptr<Bay> insert(Arrival arrival, SlotSocket socket);
  std::shared_ptr<Bay> insert(Arrival arrival, vpcd::Meeting reader, unsigned position);

  /// Returns once the slot is free, and the card's image too unless the card stays in its bay.
  void eject(const std::shared_ptr<Bay>& bay);

  /// For a card that stayed in its bay.
  void reinsert(const std::shared_ptr<Bay>& bay);

  /// Lets a front end send commands to a card that is in, beside its reader.
  void talk(const std::shared_ptr<Bay>& bay, const std::function<void(Card&)>& dialogue);

  /// Throws UsageError for a fault that names the slot of none of the cards.
  void check_faults() const;

  /// So that no card holds up the end of the program.
  void end_delays() const { instruments_.end_delays(); }

 private:
  std::shared_ptr<Bay> make_bay(Arrival arrival, unsigned slot);
  void add(const std::shared_ptr<Bay>& bay);

  // These need the bay's `moving_`.
  void link(const std::shared_ptr<Bay>& bay, SlotSocket socket);
  Link::OnLost eject_when_lost(const std::shared_ptr<Bay>& bay);
  void take_out(const std::shared_ptr<Bay>& bay, const std::string& reason);
  static void unlink(Bay& bay);

  const ReaderConfig reader_;
  const Options options_;
  const Instruments instruments_;
  History history_;
  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<Bay>> bays_;
  Errands errands_;
};

}  // namespace softcard
