#pragma once

#include <functional>
#include <thread>

#include "driver/system/signals.hpp"
#include "ifd-handler/wire/interruption.hpp"

namespace softcard {

/// A thread that leaves signals to the main one, and is asked to stop when this object goes.
class Background {
 public:
  explicit Background(std::function<void(const Interruption& stop)> work) {
    const BlockedSignals blocked(all_signals());
    thread_ = std::thread([this, work = std::move(work)] { work(stop_); });
  }
  Background(const Background&) = delete;

  ~Background() {
    stop_.raise();
    thread_.join();
  }

 private:
  Interruption stop_;
  std::thread thread_;
};

}  // namespace softcard
