// How a command names a file (8.4 and 8.5).
#pragma once

#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/uicc/card/call.hpp"

namespace softcard::uicc {

/// P1 of SELECT (table 11.1).
namespace by {
enum : std::uint8_t {
  id = 0,
  child_df = 1,
  parent = 3,
  name = 4,
  absolute_path = 8,
  relative_path = 9
};
}

struct Addressed {
  Path path;
  Refusal refusal;
};

/// The file that P1 and the data name.
Addressed addressed_file(const Call& call);

/// Selects an EF of the current directory by its short id, unless that is 0. Then checks that the
/// current EF is one that this action can be done to now.
Refusal prepare_ef(const Call& call, unsigned short_id, gsm::Needs needs, gsm::Action action);

/// For the choice of the last occurrence.
void remember_application(const Call& call, const Path& application);

}  // namespace softcard::uicc
