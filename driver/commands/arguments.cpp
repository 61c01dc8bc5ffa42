#include "driver/commands/arguments.hpp"

#include "driver/control/client.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/rack/card_source.hpp"
#include "profiles/catalog/profiles/selection.hpp"

namespace softcard {

Memory memory_of(const CardArgument& card) {
  if (!card.slot && !card.name) throw UsageError("name a card, or a slot with --slot");
  Memory whole =
      card.slot ? control::memory_in(configured_reader(), *card.slot) : read_card(*card.name);
  return card_or_profile(std::move(whole), card.profile);
}

Json ask(unsigned slot, Json request) {
  return control::call(configured_reader(), slot, std::move(request)).reply();
}

}  // namespace softcard
