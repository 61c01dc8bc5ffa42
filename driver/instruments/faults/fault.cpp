#include "driver/instruments/faults/fault.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "ifd-handler/wire/fields.hpp"

namespace softcard {
namespace {

/// In the order of Fault::Action.
constexpr std::string_view examples[] = {"status=6F00,on=A0B0",
                                         "delay=500,at=3",
                                         "mute,at=3",
                                         "pull,on=A088",
                                         "power-loss=before,on=A0D6",
                                         "write-error,on=A0D6",
                                         "write-retry=2",
                                         "damage=9F00",
                                         "wear-out=100",
                                         "timing"};

Fault::Action parse_action(std::string_view name) {
  std::vector<std::string_view> names;
  for (const std::string_view example : examples)
    names.push_back(example.substr(0, example.find_first_of("=,")));
  const auto found =
      std::ranges::find_if(names, [&](std::string_view known) { return is_word(name, known); });
  if (found == names.end()) throw UsageError(unknown_name("fault", name, names));
  return static_cast<Fault::Action>(found - names.begin());
}

void read_value(Fault& fault, std::string_view text) {
  using enum Fault::Action;
  switch (fault.action) {
    case status: fault.value = to_number(parse_hex(text, 2)); break;
    case delay: fault.value = parse_number(text, 1, 600'000); break;
    case power_loss: fault.value = parse_choice(text, {"before", "after"}); break;
    case write_retry: fault.value = text.empty() ? 1 : parse_number(text, 1, 15); break;
    case damage: fault.file = Path::parse(text); break;
    case wear_out: fault.value = parse_number(text, 0, UINT32_MAX); break;
    default:
      if (!text.empty()) throw UsageError("is not wanted");
  }
}

void read_selector(Fault& fault, std::string_view key, std::string_view text) {
  const std::size_t selector = parse_choice(key, {"at", "from", "on", "slot"});
  const bool counted = fault.first != 1 || fault.last != UINT64_MAX;
  if (std::array{counted, counted, fault.on.has_value(), fault.slot.has_value()}[selector])
    throw UsageError("contradicts what comes before it");
  if (selector == 2 &&
      (text.empty() || text.find_first_not_of("0123456789abcdefABCDEFxX* :") != text.npos))
    throw UsageError("must be the start of a command in hex");
  switch (selector) {
    case 0: fault.first = fault.last = parse_number(text, 1, UINT32_MAX); break;
    case 1: fault.first = parse_number(text, 1, UINT32_MAX); break;
    case 2: fault.on = Pattern(std::string(text) + " *"); break;
    default: fault.slot = static_cast<unsigned>(parse_number(text, 0, 15));
  }
}

}  // namespace

Fault Fault::parse(std::string_view spec, std::string_view label) {
  Fault fault{.spec = std::string(spec), .action = Action::status};
  std::string part;
  try {
    std::string_view rest = spec;
    std::string_view value = take_until(rest, ',');
    fault.action = parse_action(take_until(value, '='));
    part = "the value ";
    read_value(fault, value);
    while (!rest.empty()) {
      value = take_until(rest, ',');
      part = fmt::format("'{}' ", value);
      const std::string_view key = take_until(value, '=');
      read_selector(fault, key, value);
    }
  } catch (const UsageError& failure) {
    throw UsageError(fmt::format("in {0} {1}: {2}{3}\nA right one is {0} {4}", label, spec, part,
                                 failure.what(), examples[static_cast<std::size_t>(fault.action)]));
  }
  return fault;
}

void Fault::check_suits(const Memory* memory) const {
  if (action >= Action::power_loss && action <= Action::wear_out && memory == nullptr)
    throw UsageError("a vpcd card cannot have faults in its memory");
  if (action == Action::damage && memory != nullptr && memory->files.find(file) == nullptr) {
    throw UsageError(
        "the card has no file " + file.text() +
        " to damage; give its whole path, and add slot=N if --fault is for several cards");
  }
}

}  // namespace softcard
