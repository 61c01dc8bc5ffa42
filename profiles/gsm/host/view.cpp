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
               (holds_secret(memory, shown.path) || neighbour.holds_secret(shown.path))) {
      shown.content.reset();
    } else {
      shown.decoded = decode_file(memory, shown.path);
      if (shown.decoded.empty()) shown.decoded = neighbour.decode(memory, shown.path);
    }
    shown.explained = !shown.decoded.empty();
  }
}

}  // namespace softcard::gsm
