#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "driver/web/script.hpp"

namespace softcard::web {

/// The scripts of a rack's cards. Any thread may use it.
class Scripts {
 public:
  Scripts(Rack& rack, Clients clients) : rack_(rack), clients_(std::move(clients)) {}

  /// The outline is taken only for a card that has no script yet.
  std::shared_ptr<Script> of(const Rack::BayPointer& bay, Outline first = {});

  /// Forgets the scripts of cards that are gone.
  void tidy();

 private:
  Rack& rack_;
  const Clients clients_;
  std::mutex mutex_;
  std::map<Rack::BayPointer, std::shared_ptr<Script>> scripts_;
};

}  // namespace softcard::web
