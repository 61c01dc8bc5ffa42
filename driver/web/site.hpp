#pragma once

#include <atomic>
#include <deque>
#include <map>

#include "driver/instruments/instruments.hpp"
#include "driver/links/slots/inserted_card.hpp"
#include "driver/rack/shared_card.hpp"
#include "driver/web/http_server.hpp"
#include "driver/web/stepper.hpp"

namespace softcard::web {

/// The live page: its files, and what it can ask and do.
class Site {
 public:
  /// `scripts` are files, one for each card in turn. Throws Error.
  Site(ReaderConfig reader, const Instruments& instruments, const Words& scripts);

  std::string address() const { return address_.url(); }

  void add(SlotSocket socket, const std::string& name, std::shared_ptr<Card> card);

  /// From here on only the server's thread touches the bays.
  void start();

 private:
  struct Bay {
    std::string name;
    std::shared_ptr<SharedCard> card;
    Stepper script;
    std::size_t script_version = 0;
    std::atomic<bool> is_in = false;
    std::optional<InsertedCard> inserted;
  };

  void record(const Exchange& exchange);
  void insert(Bay& bay, SlotSocket socket);
  static void eject(Bay& bay);

  Reply answer(const Request& request);
  void act(const std::string& action, unsigned slot, const std::string& body);
  std::string state(std::size_t since);
  Bay& bay_in(unsigned slot);

  ReaderConfig reader_;
  const Instruments& instruments_;
  std::deque<Stepper> waiting_scripts_;
  Address address_ = Address::make();

  std::mutex trace_mutex_;
  std::deque<std::shared_ptr<const Exchange>> trace_;  // The latest ones.
  std::size_t exchanges_ = 0;

  std::map<unsigned, Bay> bays_;
  std::optional<HttpServer> server_;
};

}  // namespace softcard::web
