// Changes to a card that exists. A wrong one is thrown as an Error that names the cause.
#pragma once

#include "card-core/text/complaints.hpp"
#include "card-core/text/line_reader.hpp"
#include "profiles/kit/contact.hpp"
#include "profiles/kit/description/node.hpp"
#include "profiles/kit/message.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard {

struct Change {
  std::optional<Node> description;  // Without a template.
  Settings settings;                // Applied after it.
  std::optional<std::vector<Contact>> contacts;
};

/// From a description, from vCards, or from a table of contacts. Throws Error.
Change read_change(LineReader& lines);

/// The card as it is after the change.
Memory changed(Memory memory, const Change& change, const Warn& warn = ignore_warning);

/// Gives the numbers of the records that the message has taken.
std::vector<std::size_t> deliver(Memory& memory, const ShortMessage& message);

}  // namespace softcard
