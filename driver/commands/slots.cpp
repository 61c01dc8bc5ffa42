// The commands that look at the system's reader.
#include <algorithm>

#include "driver/commands/commands.hpp"
#include "driver/pcsc/installation.hpp"
#include "driver/reports/json.hpp"
#include "driver/reports/text.hpp"
#include "driver/system/messages.hpp"

namespace softcard {

int execute(const StatusRequest& request) {
  const ReaderConfig reader = configured_reader();
  std::vector<SlotStatus> slots;
  for (unsigned slot = 0; slot < reader.slots; ++slot) slots.push_back(status_of(reader, slot));
  print_result(request.json ? json::slots(slots) : text::slots(slots));
  return EXIT_SUCCESS;
}

int execute(const EjectRequest& request) {
  eject(configured_reader(), request.slot);
  return EXIT_SUCCESS;
}

int execute(const DoctorRequest& request) {
  const std::vector<Finding> findings = diagnose();
  print_result(request.json ? json::findings(findings) : text::findings(findings));
  return std::ranges::all_of(findings, &Finding::sound) ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace softcard
