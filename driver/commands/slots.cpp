// The commands that are about the reader and its slots.
#include <algorithm>

#include "driver/commands/commands.hpp"
#include "driver/control/client.hpp"
#include "driver/pcsc/cable.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/machine_report.hpp"
#include "driver/pcsc/slot_watch.hpp"
#include "driver/rack/rack.hpp"
#include "driver/reports/json.hpp"
#include "driver/reports/text.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/pcsc_service.hpp"

namespace softcard {
namespace {

void with_card_inserted(std::shared_ptr<Card> card,
                        const std::function<void(unsigned slot)>& meanwhile) {
  Rack rack(configured_reader(), {});
  SlotSocket socket = claim_slot(rack.reader(), std::nullopt);
  require_handler(socket.listener(), rack.reader().address(socket.slot()));
  const Rack::BayPointer bay =
      rack.insert({.name = "a test card", .card = std::move(card)}, std::move(socket));
  meanwhile(bay->slot());
}

/// Waits a while for a card that is on its way in or out. A card that hangs is reported as it is.
SlotStatus settled_status(const ReaderConfig& reader, unsigned slot) {
  SlotWatch watch(reader, slot);
  watch.require_answer();
  SlotStatus status = control::status_of(reader, slot);
  status.reader = watch.reader_name();
  const Deadline deadline = Clock::now() + std::chrono::seconds(3);
  const bool clients_should_see_it =
      status.taken && status.blocked_by.empty() && !status.card.ends_with(in_modem);
  if (clients_should_see_it) {
    watch.await_card(deadline);
  } else {
    watch.await_removal(deadline);
  }
  return status;
}

}  // namespace

int execute(const StatusRequest& request) {
  const ReaderConfig reader = configured_reader();
  std::vector<SlotStatus> slots;
  for (unsigned slot = 0; slot < reader.slots; ++slot)
    slots.push_back(settled_status(reader, slot));
  if (!reader_is_installed()) {
    // A card in a modem has a slot all the same.
    std::erase_if(slots, [](const SlotStatus& slot) { return !slot.taken; });
    const bool has_private_readers = platform::service.program != nullptr;
    const std::string other_way =
        has_private_readers ? ", or use `softcard run`, which needs none" : "";
    tell_user("no softcard reader is installed; see `softcard doctor`" + other_way);
  }
  if (CableHold(reader).is_unplugged())
    tell_user("the reader is unplugged, so programs see none of this until `softcard plug`");
  if (request.json) print_result(json::indented(json::slots(slots)));
  if (!request.json && !slots.empty()) print_result(text::slots(slots));
  return EXIT_SUCCESS;
}

int execute(const EjectRequest& request) {
  control::eject(configured_reader(), request.slot);
  return EXIT_SUCCESS;
}

int execute(const UnplugRequest& /*request*/) {
  control::call_run({{"verb", "unplug"}}).reply();
  return EXIT_SUCCESS;
}

int execute(const PlugRequest& /*request*/) {
  control::call_run({{"verb", "plug"}}).reply();
  return EXIT_SUCCESS;
}

int execute(const DoctorRequest& request) {
  const std::vector<Finding> findings = diagnose(with_card_inserted);
  print_result(request.json ? json::indented(json::findings(findings)) : text::findings(findings));
  const bool is_sound = std::ranges::all_of(findings, &Finding::sound);
  // Where the service is the system's own, its faults are the least known to us.
  const bool needs_report = !is_sound && platform::service.program == nullptr;
  if (!request.json && (request.report || needs_report)) print_result(machine_report());
  return is_sound ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace softcard
