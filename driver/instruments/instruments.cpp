#include "driver/instruments/instruments.hpp"

#include "driver/instruments/faults/faulty_card.hpp"
#include "driver/instruments/trace/traced_card.hpp"

namespace softcard {

Instruments::Instruments(const InstrumentOptions& options)
    : secrets_(options.show_secrets ? Secrets::shown : Secrets::masked) {
  for (const std::string& spec : options.faults) faults_.push_back(Fault::parse(spec));
  if (options.trace) trace_ = std::make_shared<TraceFile>(*options.trace, options.json);
}

void Instruments::check_slots(const std::vector<unsigned>& slots) const {
  for (const Fault& fault : faults_) {
    if (fault.slot && std::ranges::count(slots, *fault.slot) == 0) {
      throw UsageError("a fault is for slot " + std::to_string(*fault.slot) +
                       ", which has none of these cards");
    }
  }
}

std::shared_ptr<Card> Instruments::attach(std::shared_ptr<Card> card, unsigned slot,
                                          const ExchangeListener& also) const {
  auto* local = dynamic_cast<LocalCard*>(card.get());
  std::vector<Fault> own = faults_;
  std::erase_if(own, [slot](const Fault& fault) { return fault.slot.value_or(slot) != slot; });
  if (!own.empty()) card = std::make_shared<FaultyCard>(std::move(card), local, own, ending_);
  if (!trace_ && !also) return card;
  return std::make_shared<TracedCard>(std::move(card), local, slot, secrets_,
                                      [trace = trace_, also](const Exchange& exchange) {
                                        if (trace) trace->write(exchange);
                                        if (also) also(exchange);
                                      });
}

}  // namespace softcard
