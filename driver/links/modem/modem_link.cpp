#include "driver/links/modem/modem_link.hpp"

#include <fmt/format.h>

#include "driver/pcsc/slot_status.hpp"
#include "profiles/catalog/families.hpp"
#include "softcard/error.hpp"

namespace softcard::modem {

ModemLink::ReservedSlot::ReservedSlot(SlotSocket claimed) : socket(std::move(claimed)) {
  io.accept_all(socket.listener(), [](const Descriptor& /*peer*/) {});
}

bool ModemLink::takes(const Memory& memory) {
  return family_of(memory).is_sim;
}

std::string ModemLink::status_suffix() const {
  return in_modem;
}

void ModemLink::check_takes(const Memory& memory) const {
  if (!takes(memory)) throw UsageError("the card in a modem must be a SIM or a USIM");
}

void ModemLink::notify_change(const std::vector<std::size_t>& new_message_records) {
  modem_->notify_change(new_message_records);
}

void ModemLink::prepare_for(const std::function<Memory()>& memory) {
  if (network() != nullptr) network()->admit(memory);
}

void ModemLink::attach(std::shared_ptr<Card> card, OnCardLost on_lost) {
  reserved_slot_ = std::make_unique<ReservedSlot>(occupy_slot());
  card_ = std::move(card);
  modem_->insert(*card_, std::move(on_lost));
}

bool ModemLink::replace_card(const std::function<void()>& replace) {
  {
    const auto paused = modem_->pause();
    replace();
  }
  modem_->restart();
  return true;
}

void ModemLink::detach() {
  if (card_) modem_->remove_card();
  card_.reset();
  reserved_slot_.reset();
}

std::string ModemLink::location() const {
  return fmt::format("the modem, as slot {}", slot());
}

}  // namespace softcard::modem
