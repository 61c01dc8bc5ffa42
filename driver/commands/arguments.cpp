#include "driver/commands/arguments.hpp"

#include "card-core/text/values.hpp"
#include "driver/control/client.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/rack/card_source.hpp"

namespace softcard {

Settings parse_settings(std::span<const std::string> assignments) {
  Settings settings;
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == assignment.npos && Template::is_description(assignment))
      throw UsageError("a setting is written KEY=VALUE; `softcard set` takes a file with --from");
    if (equals == assignment.npos)
      throw UsageError("a setting is written KEY=VALUE, such as pin1=1234");
    settings[canonical(assignment.substr(0, equals))] = assignment.substr(equals + 1);
  }
  return settings;
}

control::Json ask(unsigned slot, control::Json request) {
  return control::call(configured_reader(), slot, std::move(request)).reply();
}

std::span<const std::string> after_image(const Words& words, std::optional<unsigned> slot) {
  if (!slot && words.empty()) throw UsageError("name an image, or a slot with --slot");
  return std::span(words).subspan(slot ? 0 : 1);
}

Memory memory_of(const Subject& subject) {
  if (subject.slot) return control::memory_in(configured_reader(), *subject.slot);
  if (!subject.card) throw UsageError("name a card, or a slot with --slot");
  return read_card(*subject.card);
}

}  // namespace softcard
