#include "driver/instruments/faults/fault.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "ifd-handler/wire/fields.hpp"
#include "ifd-handler/wire/reader_config.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/kit/file_names.hpp"

namespace softcard {
namespace {

struct ActionForm {
  Fault::Action action;
  std::string_view name;
  std::string_view example;
};

constexpr auto action_forms = std::to_array<ActionForm>({
    {Fault::Action::status, "status", "status=6F00,on=A0B0"},
    {Fault::Action::delay, "delay", "delay=500,at=3"},
    {Fault::Action::mute, "mute", "mute,at=3"},
    {Fault::Action::pull, "pull", "pull,on=A088"},
    {Fault::Action::power_loss, "power-loss", "power-loss=before,on=A0D6"},
    {Fault::Action::write_error, "write-error", "write-error,on=A0D6"},
    {Fault::Action::write_retry, "write-retry", "write-retry=2"},
    {Fault::Action::damage, "damage", "damage=9F00"},
    {Fault::Action::wear_out, "wear-out", "wear-out=100"},
    {Fault::Action::timing, "timing", "timing"},
});

Fault::Action parse_action(std::string_view name) {
  std::vector<std::string_view> names;
  for (const ActionForm& form : action_forms) {
    if (is_word(name, form.name)) return form.action;
    names.push_back(form.name);
  }
  throw UsageError(unknown_name("fault", name, names));
}

std::string_view example_of(Fault::Action action) {
  return std::ranges::find(action_forms, action, &ActionForm::action)->example;
}

/// On an eUICC, a fault is for whichever profile is enabled when it strikes. Until one is, a file's
/// name means what it does on a USIM.
const Memory& memory_with_files(const Memory& card) {
  if (!is_euicc(card) || euicc::enabled_profile(card)) return active_memory_of(card);
  static const Memory usim = Template::named("usim").build({});
  return usim;
}

bool needs_memory(Fault::Action action) {
  using enum Fault::Action;
  return action == power_loss || action == write_error || action == write_retry ||
         action == damage || action == wear_out;
}

void read_value(Fault& fault, std::string_view text) {
  using enum Fault::Action;
  switch (fault.action) {
    case status: fault.value = to_number(parse_hex(text, 2)); break;
    case delay: fault.value = parse_number(text, 1, 600'000); break;
    case power_loss: fault.value = parse_choice(text, {"before", "after"}); break;
    case write_retry: fault.value = text.empty() ? 1 : parse_number(text, 1, 15); break;
    case damage: fault.damaged_file = Path::parse(text); break;
    case wear_out: fault.value = parse_number(text, 0, UINT32_MAX); break;
    default:
      if (!text.empty()) throw UsageError("is not wanted");
  }
}

void refuse_repetition(bool was_given) {
  if (was_given) throw UsageError("contradicts what comes before it");
}

void read_selector(Fault& fault, std::string_view key, std::string_view text) {
  enum class Selector { at, from, on, file, slot };
  const bool has_count = fault.first != 1 || fault.has_last();
  switch (static_cast<Selector>(parse_choice(key, {"at", "from", "on", "file", "slot"}))) {
    case Selector::at:
      refuse_repetition(has_count);
      fault.first = parse_number(text, 1, UINT32_MAX);
      fault.last = fault.first;
      break;
    case Selector::from:
      refuse_repetition(has_count);
      fault.first = parse_number(text, 1, UINT32_MAX);
      break;
    case Selector::on:
      refuse_repetition(fault.on.has_value());
      fault.on = Pattern::command_start(text);
      break;
    case Selector::file:
      refuse_repetition(fault.file.has_value());
      if (trimmed(text).empty()) throw UsageError("must name a file, such as file=IMSI");
      fault.file = text;
      break;
    case Selector::slot:
      refuse_repetition(fault.slot.has_value());
      fault.slot = static_cast<unsigned>(parse_number(text, 0, ReaderConfig::max_slots - 1));
      break;
  }
}

}  // namespace

Fault Fault::parse(std::string_view spec, std::string_view label) {
  Fault fault{.spec = std::string(spec), .action = Action::status};
  std::string part;  // A complaint names the part that was being read.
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
                                 failure.what(), example_of(fault.action)));
  }
  return fault;
}

void Fault::check_suits(const Memory* memory) const {
  if (needs_memory(action) && memory == nullptr)
    throw UsageError("a vpcd card cannot have faults in its memory");
  if (action == Action::damage && memory != nullptr &&
      memory_with_files(*memory).files.find(damaged_file) == nullptr) {
    throw UsageError(
        "the card has no file " + damaged_file.text() +
        " to damage; give its whole path, and add slot=N if --fault is for several cards");
  }
  chosen_file(memory);
}

std::optional<Path> Fault::chosen_file(const Memory* memory) const {
  if (!file) return std::nullopt;
  if (memory == nullptr)
    throw UsageError("the files of a vpcd card are not known; choose its commands with on=");
  try {
    return file_named(memory_with_files(*memory), *file);
  } catch (const UsageError& failure) {
    throw UsageError(fmt::format("in fault {}: {}", spec, failure.what()));
  }
}

}  // namespace softcard
