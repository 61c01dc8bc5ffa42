#pragma once

#include <optional>

#include "driver/web/given_scripts.hpp"
#include "driver/web/http_server.hpp"
#include "driver/web/show.hpp"
#include "driver/web/slots.hpp"

namespace softcard::web {

/// The live page: its files, and its routes.
class Site {
 public:
  /// `scripts` are files: the first for the first card, and so on. `clients` are words of the form
  /// NAME=COMMAND. Throws Error.
  Site(Rack& rack, const std::vector<std::string>& scripts,
       const std::vector<std::string>& clients);
  Site(const Site&) = delete;
  ~Site() { slots_.stop_waiting(); }

  std::string address() const { return address_.url(); }

  /// Is called once the cards are in. Requests are then answered, several at a time.
  void start();

  /// A request that fails gets the status 400, and the cause.
  Reply answer(const Request& request);

 private:
  Reply carry_out(const Request& request);
  Reply get(const std::string& route, std::size_t number);
  Json get_of_card(const std::string& route, const SlotCard& card);
  std::string post(const std::string& route, const SlotCard& card, const std::string& body);
  void post_to_show(const std::string& route, std::size_t number);
  void reinsert(const Rack::BayPointer& bay);

  /// Starts what may have to wait for the card. A typed line's words go to `said`.
  std::future<void> begin(const std::string& route, const SlotCard& card, const std::string& body,
                          const std::shared_ptr<std::string>& said);

  /// Gives the state of all slots, with the exchanges after the first `count`.
  Json state_after(std::size_t count);
  std::shared_ptr<Script> script_of(const SlotCard& card);

  Rack& rack_;
  GivenScripts given_;
  Slots slots_{rack_};
  Scripts scripts_;
  Show show_{rack_, scripts_};
  Address address_ = Address::make();
  std::optional<HttpServer> server_;
};

}  // namespace softcard::web
