// Changes to a card that exists. A wrong one is thrown as an Error that names the cause.
#pragma once

#include "profiles/kit/description/node.hpp"
#include "profiles/kit/message.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard {

struct Change {
  std::optional<Node> description;  // Without a template.
  Settings settings;                // Applied after it.
};

/// The card as it is after the change.
Memory changed(Memory memory, const Change& change);

/// Gives the numbers of the records that the message has taken.
std::vector<std::size_t> deliver(Memory& memory, const ShortMessage& message);

}  // namespace softcard
