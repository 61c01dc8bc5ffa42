#pragma once

#include <list>

#include "driver/instruments/instruments.hpp"
#include "driver/links/slots/inserted_card.hpp"

namespace softcard {

namespace web {
class Site;
}

/// The cards that one `insert` or `run` keeps in a reader, with their instruments and their page.
class Rack {
 public:
  /// Throws Error for wrong options.
  Rack(ReaderConfig reader, const InstrumentOptions& options);
  Rack(const Rack&) = delete;
  ~Rack();

  /// The page's address. Empty if there is no page.
  std::string address() const;

  /// With a page, a card that is out can come back, so `on_out` is not called.
  void insert(SlotSocket socket, const std::string& name, std::shared_ptr<Card> card,
              std::function<void()> on_out = {});

  /// Once all cards are in: checks the faults, and opens the page.
  void start();

 private:
  Instruments instruments_;
  std::vector<unsigned> slots_;
  std::list<InsertedCard> inserted_;
  std::unique_ptr<web::Site> site_;
};

}  // namespace softcard
