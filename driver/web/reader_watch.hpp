#pragma once

#include <vector>

#include "driver/web/probe.hpp"
#include "ifd-handler/wire/reader_config.hpp"

namespace softcard::web {

/// What a PC/SC client finds in a slot.
enum class Sight { card, no_card, unplugged, no_reader };

/// Looks at the reader as a PC/SC client does. Any thread may use it.
class ReaderWatch {
 public:
  explicit ReaderWatch(const ReaderConfig& reader);

  /// Gives one for each slot.
  std::vector<Sight> sights();

 private:
  const unsigned slots_;
  Probe<std::vector<Sight>> probe_;
};

}  // namespace softcard::web
