#pragma once

#include "driver/control/request.hpp"
#include "driver/control/verbs.hpp"

namespace softcard::control {

/// A request together with what it is about. Each of the functions throws Error for a wrong field.
struct Order {
  Rack& rack;
  const Request& request;
  Caller& caller;

  unsigned slot() const;

  /// Looked up anew at each call.
  Rack::BayPointer bay() const;

  Memory memory() const { return bay()->card().look().memory; }
  Secrets secrets() const {
    return request.flag("show_secrets") ? Secrets::shown : Secrets::masked;
  }
};

}  // namespace softcard::control
