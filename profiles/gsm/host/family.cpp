#include "profiles/gsm/host/family.hpp"

#include "card-core/en726/status.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/card.hpp"
#include "profiles/telecom/card/fcp.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/levels.hpp"
#include "profiles/telecom/card/sim/dispatch.hpp"
#include "profiles/telecom/host/phone_book/tools.hpp"
#include "profiles/telecom/host/picture.hpp"
#include "profiles/telecom/host/toolkit.hpp"
#include "profiles/telecom/host/tools.hpp"

namespace softcard::gsm {
namespace {

using telecom::gsm_class;
using telecom::sim_files;

Bytes verify(const Memory& /*card*/, std::string_view code, std::string_view value) {
  using namespace en726::level;
  constexpr std::array<std::uint8_t, 6> references{chv1, chv2, chv1, chv2, adm1, adm1 + 1};
  const std::size_t choice = parse_choice(code, {"1", "2", "pin1", "pin2", "adm1", "adm2"});
  return padded_verify(gsm_class, references.at(choice), value);
}

// UNBLOCK CHV knows CHV1 as 00.
Bytes unblock(const Memory& /*card*/, std::string_view code, std::string_view puk,
              std::string_view pin) {
  return padded_unblock(gsm_class, pin_number(code) == 1 ? 0 : 2, puk, pin);
}

Secrecy secrecy(const Command& command, const Memory& memory, const Path& current) {
  return telecom::secrecy(command, memory, current, sim_files());
}

StatusWord retried(const Command& /*command*/, unsigned retries) {
  return en726::sw::successful_after_update_retries.with(retries);
}

void describe_file(Memory& memory, const Path& path, const Node& entry) {
  telecom::describe_file(sim_files(), memory, path, entry, {.fill = telecom::erased});
}

void complete_view(CardView& view, const Memory& memory, Secrets secrets) {
  telecom::complete_view(view, memory, secrets, sim_files());
}

Picture draw(const CardView& view, const Memory& memory) {
  return telecom::draw_subscription("SIM", view, memory, memory.value(telecom::value::ki));
}

std::vector<std::size_t> store_message(Memory& memory, const ShortMessage& message) {
  return telecom::store_message(memory, message, sim_files());
}

Bytes creation_fcp(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  TlvBuilder fcp = telecom::shape_objects(path, file, telecom::descriptor_of(file));
  if (!file.is_directory())
    fcp.add(AccessRules::expanded_tag, telecom::to_expanded(memory, file.access));
  return fcp.wrapped_in(telecom::fcp_tag::whole);
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) {
  telecom::personalize(script, target, scheme,
                       {.files = sim_files(), .creation_fcp = creation_fcp});
}

}  // namespace

const Family& family() {
  static const Family sim{.name = "gsm",
                          .make_card = make_card,
                          .schema = {.settings = telecom::settings(sim_files()),
                                     .derivations = telecom::derivations(),
                                     .sections = telecom::sections(sim_files()),
                                     .fill = telecom::erased,
                                     .public_values = telecom::public_values(),
                                     .describe_file = describe_file,
                                     .file_keys = telecom::file_keys,
                                     .finish = telecom::finish},
                          .command_set = {.cla = gsm_class,
                                          .select_p2 = 0,
                                          .verify = verify,
                                          .unblock = unblock,
                                          .command_name = telecom::sim::command_name,
                                          .secrecy = secrecy,
                                          .retried = retried,
                                          .meanings = with_en726_meanings({}),
                                          .explain = telecom::explain_toolkit},
                          .complete_view = complete_view,
                          .draw = draw,
                          .vocabulary = telecom::vocabulary,
                          .store_message = store_message,
                          .store_contacts = telecom::phone_book::store_contacts,
                          .change_contact = telecom::phone_book::change_contact,
                          .is_sim = true,
                          .toolkit_class = gsm_class,
                          .columns = telecom::columns(),
                          .personalizer = {{telecom::blank_settings, personalize}}};
  return sim;
}

}  // namespace softcard::gsm
