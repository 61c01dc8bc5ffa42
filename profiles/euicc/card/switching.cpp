#include "profiles/euicc/card/switching.hpp"

#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/notifications.hpp"

namespace softcard::euicc {

void switch_profile(Memory& chip, const std::string& part) {
  const std::optional<Profile> old = enabled_profile(chip);
  const std::optional<Profile> next = profile_in_part(chip, part);

  // 3.2.1: the profile that a test has interrupted comes back after it.
  const bool is_for_test = next && next->is_test();
  if (!is_for_test) chip.values.erase(value::enabled_before_test);
  if (is_for_test && old && !old->is_test())
    chip.values.put(value::enabled_before_test, to_bytes(old->part));

  if (old) notify(chip, *old, event::disable);
  chip.values.erase(value::enabled);
  if (!next) return;
  chip.values.put(value::enabled, to_bytes(part));
  notify(chip, *next, event::enable);
}

void mark_switch(Memory& chip, const std::string& part) {
  chip.values.put(value::switch_to, to_bytes(part));
}

bool has_marked_switch(const Memory& chip) {
  return chip.values.find(value::switch_to) != nullptr;
}

void finish_marked_switch(Memory& chip) {
  if (!has_marked_switch(chip)) return;
  switch_profile(chip, part_named_by(chip, value::switch_to));
  drop_marked_switch(chip);
}

void drop_marked_switch(Memory& chip) {
  if (has_marked_switch(chip)) chip.values.erase(value::switch_to);
}

}  // namespace softcard::euicc
