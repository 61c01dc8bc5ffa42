#include "profiles/kit/chv_settings.hpp"
#include "profiles/telecom/card/ota/keys.hpp"
#include "profiles/telecom/card/toolkit/program.hpp"
#include "profiles/telecom/host/contents.hpp"
#include "profiles/telecom/host/phone_book/tools.hpp"
#include "profiles/telecom/host/tools.hpp"

namespace softcard::telecom {

void complete_view(CardView& view, const Memory& memory, Secrets secrets,
                   const StandardFiles& files) {
  view.main_settings = {"iccid", "imsi", "msisdn", "spn", "smsc", "algorithm", "impi"};
  const File* imsi = memory.files.find(path::imsi);
  // An eSIM's profile often has no DF GSM.
  const std::optional<Path>& usim = files.usim();
  if (imsi == nullptr && usim && memory.values.find(value::profile_type) != nullptr)
    imsi = memory.files.find(memory.resolved(usim->child(path::imsi.id())));
  en726::add_life_cycle(view, memory, imsi == nullptr || all_equal(imsi->content, erased));
  view.state.push_back({"free memory", std::to_string(free_memory(memory)) + " bytes"});
  for (unsigned set = 1; set <= ota::key_sets; ++set) {
    if (const ota::KeySet keys = ota::key_set(memory, set); !keys.is_empty())
      view.state.push_back({"OTA counter " + std::to_string(set), std::to_string(keys.counter)});
  }
  const toolkit::Part program = toolkit::program_of(memory);
  std::vector<std::string> items;
  for (const toolkit::Part& item : program.list("items")) items.push_back(item.value("name"));
  if (!items.empty())
    view.state.push_back({"toolkit menu", program.value("title") + ": " + comma_separated(items)});
  add_contents(view, memory, files);
  for (FileView& shown : view.files) {
    const Path real = memory.resolved(shown.path);
    shown.access = en726::access_facts(memory, memory.file(real));
    const bool is_masked = secrets == Secrets::masked && files.is_secret(memory, shown.path);
    if (real != shown.path) {
      const File& file = memory.file(real);
      shown.structure = file.structure;
      shown.size = file.content.size();
      shown.record_length = file.record_length;
      shown.active = file.active;
      shown.content = file.content;
      shown.decoded = {{"same file as", real.text()}};
    } else if (!is_masked) {
      shown.is_compared_as_bytes = files.is_compared_as_bytes(memory, real);
      shown.decoded = is_in_phone_book(real) ? phone_book::decode_file(memory, real)
                                             : files.decode(memory, real);
    }
    if (is_masked) shown.content.reset();
    shown.explained = !shown.decoded.empty() || (!is_masked && files.is_unused(memory, real));
  }
}

}  // namespace softcard::telecom
