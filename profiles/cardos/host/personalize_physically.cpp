// The physical scheme of 2.2.2, which loads memory areas.
#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/card/security/sm_formats.hpp"
#include "profiles/cardos/host/personalization_parts.hpp"
#include "profiles/cardos/host/words.hpp"
#include "softcard/error.hpp"

namespace softcard::cardos {
namespace {

void load_area(ScriptWriter& script, const Item& area,
               std::uint8_t allocation = area_mode::allocate) {
  constexpr std::size_t block_size = 224;
  const ByteView content = area.data;
  const bool at_once = content.size() <= block_size;
  script.explain("Load " + area.title + '.');
  send_secured(
      script, {0x02, low_byte(allocation | x4h::both_steps), low_byte(at_once ? area.tag : 0)},
      join(from_number(content.size(), 2), content.first(std::min(content.size(), block_size))));
  for (std::size_t at = block_size; at < content.size(); at += block_size) {
    send_secured(
        script, {0x02, x4h::both_steps, 0},
        join(from_number(at, 2), content.subspan(at, std::min(block_size, content.size() - at))));
  }
  if (!at_once) send_secured(script, {0x02, x4h::both_steps, area.tag}, {});
}

std::vector<Item> areas_for(const Memory& target) {
  std::vector<Item> areas;
  for (const Path& path : creation_order(target)) {
    const File& file = target.file(path);
    const ByteView content =
        file.structure == Structure::transparent ? without_trailing(file.content, 0) : file.content;
    areas.push_back({title_of(path, file), "", Area::file,
                     join(area_path(path), creation_fci(path, file), content)});
    for (Item& item : items_in(file)) {
      areas.push_back({item.title + " of " + title_of(path, file), "", item.tag,
                       join(area_path(path), item.data), item.secret_size});
    }
  }
  return areas;
}

}  // namespace

void personalize_physically(ScriptWriter& script, const Memory& target) {
  constexpr std::uint8_t provider = 1;
  if (stored_phase(target) != Phase::operational) {
    throw Error(
        "a physical personalization ends in OPERATIONAL; add the setting 'phase: operational'");
  }
  const std::vector<Item> areas = areas_for(target);
  const auto has_placeholder = [](const Item& area) {
    return area.secret_size >= placeholder_size;
  };
  std::vector<std::size_t> chain;
  std::size_t end = 0;
  for (const Item& area : areas) {
    end += Area::header_size + area.data.size();
    if (has_placeholder(area)) chain.push_back(end - area.secret_size);
  }
  chain.push_back(0);

  script.explain("Start the INITIALIZATION phase.");
  send_secured(script, {0x40, 0, 0}, {});
  std::size_t link = 0;
  for (Item area : areas) {
    if (has_placeholder(area)) {
      const Bytes placeholder =
          join(Bytes{x4h::both_steps, low_byte(area.secret_size)}, from_number(chain[++link], 2));
      area.data = join(ByteView(area.data).first(area.data.size() - area.secret_size),
                       padded(placeholder, area.secret_size, 0));
      area.title += ", with a placeholder";
    }
    load_area(script, area);
  }
  if (link > 0) {
    const Bytes descriptor =
        join(Bytes{provider, system_key::tries}, target.codes.at(system_key::start).value,
             from_number(chain[0], 2), Bytes(10));
    load_area(script, {"the provider's descriptor", "", Area::descriptor, descriptor},
              area_mode::allocate_outside);
  }
  script.explain("End the INITIALIZATION phase.");
  send_secured(script, {0x00, 0, 0}, {});

  std::size_t sequence = 0;
  for (const Item& area : areas) {
    if (!has_placeholder(area)) continue;
    script.explain("Personalize " + area.title + '.');
    send_secured(script, {0x08, provider, 0},
                 join(from_number(++sequence, 2), ByteView(area.data).last(area.secret_size)),
                 system_key::personalization(provider));
  }
}

}  // namespace softcard::cardos
