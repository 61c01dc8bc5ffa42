#include "profiles/gsm/card/ota/keys.hpp"
#include "profiles/gsm/card/toolkit/program.hpp"
#include "profiles/gsm/host/contents.hpp"
#include "profiles/gsm/host/decoders.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/kit/chv_settings.hpp"

namespace softcard::gsm {

void complete_view(CardView& view, const Memory& memory, Secrets secrets,
                   const Neighbour& neighbour) {
  const File* imsi = memory.files.find(path::imsi);
  en726::add_life_cycle(view, memory, imsi == nullptr || all_equal(imsi->content, erased));
  view.state.push_back({"free memory", std::to_string(free_memory(memory)) + " bytes"});
  for (unsigned set = 1; set <= ota::key_sets; ++set) {
    if (const ota::KeySet keys = ota::key_set(memory, set); !keys.is_empty())
      view.state.push_back({"OTA counter " + std::to_string(set), std::to_string(keys.counter)});
  }
  const toolkit::Part program = toolkit::program_of(memory);
  std::string items;
  for (const toolkit::Part& item : program.list("items"))
    items += (items.empty() ? ": " : ", ") + item.value("name");
  if (!items.empty()) view.state.push_back({"toolkit menu", program.value("title") + items});
  add_contents(view, memory, neighbour);
  for (FileView& shown : view.files) {
    const Path real = memory.resolved(shown.path);
    shown.access = en726::access_facts(memory, memory.file(real));
    if (real != shown.path) {
      const File& file = memory.file(real);
      shown.structure = file.structure;
      shown.size = file.content.size();
      shown.record_length = file.record_length;
      shown.active = file.active;
      shown.decoded = {{"same file as", real.text()}};
    } else if (secrets == Secrets::masked &&
               (holds_secret(memory, shown.path) || neighbour.holds_secret(memory, shown.path))) {
      shown.content.reset();
    } else {
      shown.decoded = decode_file(memory, shown.path);
      if (shown.decoded.empty()) shown.decoded = neighbour.decode(memory, shown.path);
    }
    shown.explained = !shown.decoded.empty();
  }
}

}  // namespace softcard::gsm
