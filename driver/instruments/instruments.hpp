#pragma once

#include "driver/instruments/faults/fault.hpp"
#include "driver/instruments/options.hpp"
#include "driver/instruments/trace/trace_file.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard {

/// The trace and the faults that the command line asks for.
class Instruments {
 public:
  /// Throws UsageError for a wrong fault.
  explicit Instruments(const InstrumentOptions& options);

  Secrets secrets() const { return secrets_; }

  std::vector<Fault> faults_for(unsigned slot) const;

  /// Writes to the trace file, if there is one.
  void trace(const Exchange& exchange) const {
    if (trace_) trace_->write(exchange.with(secrets_));
  }

  /// Throws UsageError for a fault that names none of these slots.
  void check_slots(const std::vector<unsigned>& slots) const;

 private:
  Secrets secrets_;
  std::vector<Fault> faults_;
  std::shared_ptr<TraceFile> trace_;
};

}  // namespace softcard
