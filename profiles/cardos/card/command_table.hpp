#pragma once

#include "profiles/cardos/card/call.hpp"

namespace softcard::cardos {

/// What a row of the table may say about its command.
namespace rule {
enum : unsigned {
  // Phases (table 2.2.3-1)
  manufacturing = 1 << 0,
  initialization = 1 << 1,
  personalization = 1 << 2,
  administration = 1 << 3,
  operational = 1 << 4,
  erase_in_progress = 1 << 5,
  death = 1 << 6,

  // Secure messaging. A command with sm_x4h checks its system key itself.
  sm_xch = 1 << 7,
  sm_x4h = 1 << 8,

  // Form
  zero_p1_p2 = 1 << 9,
  no_data = 1 << 10,
  chains = 1 << 11,

  // In a deactivated DF (table 3.7-1)
  anywhere = 1 << 12,
  deactivated_too = 1 << 13,
  deactivated_on_m400 = 1 << 14,

  // With logical channels (3.23)
  sole_channel = 1 << 15,
};
}

struct Row {
  std::uint8_t cla;  // 00 or 80
  std::uint8_t ins;
  const char* name;
  unsigned rules;
  Refusal (*find)(Call&);
  Response (*handler)(Call&);
  Feature feature = Feature::built_in;

  bool says(unsigned wanted) const { return (rules & wanted) != 0; }
  bool allowed_in(Phase phase) const;
};

const Row* find_row(std::uint8_t cla, std::uint8_t ins);

}  // namespace softcard::cardos
