#include "profiles/cardos/host/family.hpp"

#include "profiles/cardos/card/card.hpp"

namespace softcard::cardos {

const Family& family() {
  static const Family cardos{.name = "cardos",
                             .make_card = make_card,
                             .schema = {.settings = settings(),
                                        .counters = counters,
                                        .fill = unwritten,
                                        .directories_hold_secrets = true,
                                        .describe_file = describe_file,
                                        .file_keys = file_keys,
                                        .finish = finish},
                             .command_set = command_set(),
                             .complete_view = complete_view,
                             .draw = draw,
                             .vocabulary = vocabulary,
                             .personalizer = {{blank_settings, personalize}}};
  return cardos;
}

}  // namespace softcard::cardos
