// A copy of a card whose answers are bent.
#include <array>
#include <set>

#include "card-core/instructions.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/import.hpp"
#include "profiles/catalog/templates.hpp"
#include "tests/fuzz/bent_card.hpp"
#include "tests/fuzz/targets.hpp"

namespace softcard::fuzz {
namespace {

/// Holds the copy to its promises.
class WatchedCard final : public BentCard {
 public:
  using BentCard::BentCard;

  Bytes transmit(ByteView command) override {
    static const std::set harmless{ins::select,      ins::get_response,  ins::read_binary,
                                   ins::read_record, ins::search_record, ins::retrieve_data,
                                   ins::verify};
    require(harmless.contains(command[1]), "the copy does not write");
    if (command[1] == ins::verify && command.size() > 5)
      require(presented_.insert(command[3]).second, "a code is presented once");
    return BentCard::transmit(command);
  }

 private:
  std::set<std::uint8_t> presented_;
};

}  // namespace

void copied_card(ByteView input) {
  if (input.empty()) return;
  static const Settings with_pin{{"pin1_enabled", "true"}};
  static const std::array cards{Template::named("gsm-sim").build(with_pin),
                                Template::named("usim-5g").build(with_pin)};
  WatchedCard card(cards[input[0] % cards.size()], input.subspan(1));
  const Settings codes{{"pin1", "1234"}, {"adm1", "88888888"}};
  const Import copy = import_physical({card, card.reset()}, codes, [](const auto& /*progress*/) {});
  surely([&] { export_card(copy.memory, Secrets::shown); });
}

}  // namespace softcard::fuzz
