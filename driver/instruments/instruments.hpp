#pragma once

#include "driver/instruments/faults/fault.hpp"
#include "driver/instruments/options.hpp"
#include "driver/instruments/trace/trace_file.hpp"
#include "ifd-handler/wire/interruption.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard {

/// The trace and the faults that the command line asks for.
class Instruments {
 public:
  /// Throws UsageError for a wrong fault.
  explicit Instruments(const InstrumentOptions& options);

  Secrets secrets() const { return secrets_; }

  /// With nothing asked for, this is the card itself.
  std::shared_ptr<Card> attach(std::shared_ptr<Card> card, unsigned slot,
                               const ExchangeListener& also = {}) const;

  /// Throws UsageError for a fault that names none of these slots.
  void check_slots(const std::vector<unsigned>& slots) const;

  /// So that no card holds up the end of the program.
  void end_delays() const { ending_->raise(); }

 private:
  Secrets secrets_;
  std::vector<Fault> faults_;
  std::shared_ptr<TraceFile> trace_;
  std::shared_ptr<Interruption> ending_ = std::make_shared<Interruption>();
};

}  // namespace softcard
