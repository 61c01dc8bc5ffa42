#include "driver/links/slots/pcsc_link.hpp"

#include <fmt/format.h>

#include "driver/pcsc/cable.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

constexpr std::chrono::seconds insertion_limit{30};
constexpr std::chrono::seconds removal_limit{10};

[[noreturn]] void explain_unseen_card(const SlotWatch& watch, const SlotServer& server) {
  watch.require_answer();
  if (!watch.sees())
    throw Error("no PC/SC client can see the card, because pcscd has ended or turns clients away");
  if (server.has_lost_its_card()) throw Error("the card has left before any client could see it");
  throw CardNotShown(
      fmt::format("pcscd has not shown the card in slot {} for 30 seconds; see `softcard doctor`",
                  server.slot()));
}

}  // namespace

void PcscLink::attach(std::shared_ptr<Card> card, OnCardLost on_lost) {
  try {
    server_ =
        std::make_unique<SlotServer>(occupy_slot(), std::move(card), std::move(on_lost), keypad());
    await_insertion();
  } catch (...) {
    server_.reset();
    close_control_socket();
    throw;
  }
}

void PcscLink::check_can_show_removal() {
  watch_for_removal();
  if (!removal_watch_ || !removal_watch_->is_stuck()) return;
  // The card stays in, so the next attempt must ask anew.
  const std::unique_ptr<SlotWatch> stuck = std::move(removal_watch_);
  stuck->require_answer();
}

bool PcscLink::replace_card(const std::function<void()>& replace) {
  removal_watch_.reset();
  if (!server_->replace_card(replace)) return false;
  await_insertion();
  return true;
}

void PcscLink::detach() {
  if (!removal_watch_) watch_for_removal();
  server_.reset();
}

bool PcscLink::await_removal() {
  const std::unique_ptr<SlotWatch> watch = std::move(removal_watch_);
  if (!watch || watch->await_removal(Clock::now() + removal_limit)) return true;
  const bool pcscd_has_ended = !watch->sees() && !watch->is_stuck();
  return pcscd_has_ended;
}

void PcscLink::await_hang_up() const {
  if (server_) server_->await_no_reader(Clock::now() + removal_limit);
}

std::string PcscLink::location() const {
  return fmt::format("slot {}, the reader '{}'", slot(), reader_name_);
}

// pcscd may still show the slot's last card. It has moved on once it powers this one.
void PcscLink::await_insertion() {
  const CableHold cable(reader());
  const Deadline deadline = Clock::now() + insertion_limit;
  SlotWatch watch(reader(), slot());
  if (cable.is_unplugged()) {
    reader_name_ = watch.reader_name();
    return;
  }
  const bool is_seen = watch.sees() && server_->await_power(deadline) && watch.await_card(deadline);
  const bool may_be_unseen = !watch.sees() && pcscd_ == PcscdIs::optional;
  if (!is_seen && !may_be_unseen) explain_unseen_card(watch, *server_);
  reader_name_ = watch.reader_name();
}

// Clients have not seen a card that pcscd has not powered.
void PcscLink::watch_for_removal() {
  if (server_ && server_->was_powered())
    removal_watch_ = std::make_unique<SlotWatch>(reader(), slot());
}

}  // namespace softcard
