#include "driver/rack/bay.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "driver/rack/card_source.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/telecom/host/ota/delivery.hpp"

namespace softcard {

Bay::Bay(CardId id, NewCard new_card, std::unique_ptr<Link> link, const Instruments& instruments,
         History& history)
    : id_(id),
      name_(std::move(new_card.name)),
      full_name_(softcard::full_name(name_) + link->status_suffix()),
      on_gone_(std::move(new_card.on_gone)),
      stays_(new_card.stays),
      history_(history),
      card_(std::make_shared<SharedCard>(std::move(new_card.card),
                                         [this, &instruments](Exchange exchange) {
                                           exchange.slot = slot();
                                           instruments.trace(exchange);
                                           history_.record(id_, exchange);
                                         })),
      link_(std::move(link)) {}

std::string Bay::reader_name() const {
  const std::lock_guard lock(mutex_);
  return link_->reader_name();
}

std::string Bay::location() const {
  const std::lock_guard lock(mutex_);
  return link_->location();
}

modem::Network& Bay::network() const {
  if (link_->network() == nullptr)
    throw Error("the card has no network; put it into a modem, with --modem PATH --network");
  return *link_->network();
}

void Bay::change(const std::function<void(Memory&)>& edit) const {
  card_->change(edit);
  notify_change();
}

void Bay::offer_proactive(Bytes command) const {
  const Memory memory = subscription_of(card_->look().memory);
  // This refuses a card without a toolkit.
  telecom::ota::toolkit_class_of(family_of(memory), memory);
  card_->offer_proactive(std::move(command));
  notify_change();
}

std::vector<std::size_t> Bay::deliver(const ShortMessage& message) const {
  if (is_in_ && link_->pass_on(message)) return {};
  std::vector<std::size_t> records;
  card_->change([&](Memory& memory) { records = softcard::deliver(memory, message); });
  notify_change(records);
  return records;
}

void Bay::start_faults(const std::vector<std::string>& specs) const {
  std::vector<Fault> faults;
  for (const std::string& spec : specs) {
    faults.push_back(Fault::parse(spec, "fault"));
    if (faults.back().slot)
      throw UsageError("in fault " + spec + ": the card is named already; leave out slot=");
  }
  card_->add_faults(faults);
}

void Bay::clear_faults() const {
  card_->clear_faults();
  notify_network_change();
}

void Bay::clear_trace() {
  history_.clear(id_);
  remarks_.clear();
}

void Bay::remark(const std::vector<std::string>& lines, Secrets secrets) {
  if (lines.empty()) return;
  const std::string text = fmt::to_string(fmt::join(lines, "\n"));
  remarks_.add({.text = text, .secrets = secrets, .position = exchange_count()});
}

void Bay::remark_failure(const std::string& cause, Secrets secrets) {
  remarks_.add(
      {.text = cause, .secrets = secrets, .is_failure = true, .position = exchange_count()});
}

void Bay::notify_change(const std::vector<std::size_t>& new_message_records) const {
  if (is_in_) link_->notify_change(new_message_records);
}

}  // namespace softcard
