#include "profiles/gsm/host/family.hpp"

#include "profiles/gsm/card/card.hpp"
#include "profiles/gsm/card/dispatch.hpp"

namespace softcard::gsm {

const Family& family() {
  static const Family sim{
      .name = "gsm",
      .make_card = make_card,
      .schema = {.settings = settings({}),
                 .sections = sections({}),
                 .fill = erased,
                 .public_values = public_values(),
                 .describe_file = describe_file,
                 .file_keys = file_keys,
                 .finish = finish},
      .dialect = dialect(),
      .complete_view = [](CardView& view, const Memory& memory,
                          Secrets secrets) { complete_view(view, memory, secrets, {}); },
      .store_message =
          [](Memory& memory, const ShortMessage& message) {
            return store_message(memory, message, {});
          },
      .store_contacts = store_contacts,
      .change_contact = change_contact,
      .toolkit_class = gsm_class,
      .columns = columns(),
      .personalizer = {{blank_settings, personalize}}};
  return sim;
}

}  // namespace softcard::gsm
