// A verb is something that can be done to a card. The command line, the control socket and the page
// all reach it through the functions here. docs/reference/control.md is the reference.
#pragma once

#include <variant>

#include "driver/verbs/command_syntax.hpp"
#include "driver/verbs/context.hpp"
#include "driver/verbs/target.hpp"

namespace softcard::verbs {

// A handler gives the fields of its reply, or null for none. It throws a failure as Error.

/// Such a handler works on an image and on a running card alike.
using CardHandler = Json (*)(Target& card, const Request& request);

/// Such a handler needs the rack or the caller, so it works only in a process that runs cards.
using RackHandler = Json (*)(const Context& context);

struct Verb {
  std::string_view name;
  std::variant<CardHandler, RackHandler> handler;
  std::vector<std::string_view> fields;  // A request with any other field is refused.
  std::optional<CommandSyntax> command;

  bool works_on_images() const { return std::holds_alternative<CardHandler>(handler); }
};

using Verbs = std::vector<Verb>;

// Each of these is the table at the end of the file of its name.
Verbs slot_verbs();
Verbs memory_verbs();
Verbs change_verbs();
Verbs message_verbs();
Verbs network_verbs();
Verbs outbox_verbs();
Verbs esim_verbs();
Verbs instrument_verbs();
Verbs trace_verbs();
Verbs page_view_verbs();
Verbs page_form_verbs();

const Verbs& all_verbs();

/// Throws UsageError, with the nearest name.
const Verb& verb_named(std::string_view name, const Verbs& known = all_verbs());

/// Carries out a request that names its card itself, if it is about one.
Json carry_out(const Context& context, const Verbs& known = all_verbs());

/// Carries out a request on a card of this process, for a front end that takes a single reply.
Json carry_out_on_bay(Rack& rack, const Bay& bay, Json fields);

/// Carries out a request on an image that is not inserted.
Json carry_out_on_image(const std::string& image, Json fields);

/// Gives a function that adds each warning to the `notes` of this reply.
Warn add_notes_to(Json& reply);

}  // namespace softcard::verbs
