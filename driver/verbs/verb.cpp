#include "driver/verbs/verb.hpp"

#include <algorithm>
#include <iterator>

#include "card-core/text/values.hpp"

namespace softcard::verbs {
namespace {

/// A verb sees this caller as one that has gone, so it neither waits nor replies twice.
class AbsentCaller final : public Caller {
  bool tell(const std::string& /*line*/) override { return false; }
  void await_hang_up() override {}
  bool waits_until(Deadline /*deadline*/) override { return false; }
};

Verbs joined_tables() {
  Verbs all;
  for (const auto table :
       {slot_verbs, memory_verbs, change_verbs, message_verbs, network_verbs, outbox_verbs,
        esim_verbs, instrument_verbs, trace_verbs, page_view_verbs, page_form_verbs})
    std::ranges::move(table(), std::back_inserter(all));
  return all;
}

const Verb& checked_verb(const Request& request, const Verbs& known) {
  const Verb& verb = verb_named(request.text("verb"), known);
  std::vector<std::string_view> fields = verb.fields;
  fields.emplace_back("verb");
  request.allow_only(fields);
  return verb;
}

}  // namespace

const Verbs& all_verbs() {
  static const Verbs all = joined_tables();
  return all;
}

const Verb& verb_named(std::string_view name, const Verbs& known) {
  std::vector<std::string_view> names;
  for (const Verb& verb : known) {
    if (verb.name == name) return verb;
    names.push_back(verb.name);
  }
  throw UsageError(unknown_name("verb", name, names));
}

Json carry_out(const Context& context, const Verbs& known) {
  const Verb& verb = checked_verb(context.request, known);
  if (!verb.works_on_images()) return std::get<RackHandler>(verb.handler)(context);
  RunningTarget card(context);
  return std::get<CardHandler>(verb.handler)(card, context.request);
}

Json carry_out_on_bay(Rack& rack, const Bay& bay, Json fields) {
  fields["id"] = bay.id();
  const Request request(std::move(fields));
  AbsentCaller caller;
  return carry_out({rack, request, caller});
}

Json carry_out_on_image(const std::string& image, Json fields) {
  const Request request(std::move(fields));
  const Verb& verb = checked_verb(request, all_verbs());
  ImageTarget card(image);
  return std::get<CardHandler>(verb.handler)(card, request);
}

Warn add_notes_to(Json& reply) {
  return [&reply](const std::string& warning) { reply["notes"].push_back(warning); };
}

}  // namespace softcard::verbs
