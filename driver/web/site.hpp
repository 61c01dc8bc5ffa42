#pragma once

#include <map>

#include "driver/web/http_server.hpp"
#include "driver/web/pictures.hpp"

namespace softcard::web {

/// The live page: its files, and its routes.
class Site {
 public:
  /// `scripts` are files: the first for the first card, and so on. `clients` are words of the form
  /// NAME=COMMAND. Throws Error.
  Site(Rack& rack, const std::vector<std::string>& scripts,
       const std::vector<std::string>& clients);

  std::string address() const { return address_.url(); }

  /// Once the cards are in. From here on only the server's thread uses this object.
  void start();

 private:
  struct Script {
    std::unique_ptr<Stepper> stepper;
    std::size_t version = 0;
  };

  Reply answer(const Request& request);
  Reply look(const std::string& verb, std::size_t number);
  std::string act(const std::string& verb, unsigned slot, const std::string& body);

  /// An empty one, if the card has none yet.
  Script& script_of(const Rack::BayPointer& bay);
  void load(const Rack::BayPointer& bay, Outline outline);
  SlotPicture picture_of(const Rack::BayPointer& bay);
  Rack::BayPointer bay_in(unsigned slot) const;

  Rack& rack_;
  Clients clients_;
  std::vector<Outline> given_scripts_;
  std::map<Rack::BayPointer, Script> scripts_;
  Address address_ = Address::make();
  std::optional<HttpServer> server_;
};

}  // namespace softcard::web
