#pragma once

#include <map>

#include "driver/rack/rack.hpp"
#include "driver/web/http_server.hpp"
#include "driver/web/stepper.hpp"

namespace softcard::web {

/// The live page: its files, and what it can ask of the rack.
class Site {
 public:
  /// `scripts` are files: the first for the first card, and so on. Throws Error.
  Site(Rack& rack, const std::vector<std::string>& scripts);

  std::string address() const { return address_.url(); }

  /// Once the cards are in. From here on only the server's thread uses this object.
  void start();

 private:
  struct Script {
    Stepper stepper;
    std::size_t version = 0;
  };

  Reply answer(const Request& request);
  void act(const std::string& action, unsigned slot, const std::string& body);
  std::string state(std::size_t since);

  std::shared_ptr<Bay> bay_in(unsigned slot) const;

  Rack& rack_;
  std::vector<Stepper> given_scripts_;
  std::map<unsigned, Script> scripts_;  // By slot.
  Address address_ = Address::make();
  std::optional<HttpServer> server_;
};

}  // namespace softcard::web
