#include "profiles/cardos/card/model/areas.hpp"

#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/card/model/installation.hpp"

namespace softcard::cardos {
namespace {

constexpr std::string_view prefix = "area/";

std::string value_name(const Area& area) {
  return std::string(prefix) + to_hex(from_number(area.offset, 2));
}

/// A template as for CREATE FILE or FORMAT, then the content.
Refusal mount_file(Memory& memory, const Path& path, ByteView rest) {
  const std::size_t fci_size =
      rest.size() >= 2 ? std::min<std::size_t>(rest.size(), 2 + rest[1]) : 0;
  Result<NewFile> made =
      (path.is_root() ? parse_master_fci : parse_fci)(rest.first(fci_size), false);
  if (!made) return made.status();
  File& file = made->file;
  const ByteView content = rest.subspan(fci_size);
  const File* parent = memory.files.find(path.parent());
  const bool has_place = path.is_root() || (parent != nullptr && parent->is_directory());
  const bool whole_records = file.has_records()
                                 ? content.size() % file.record_length == 0
                                 : !is_record_file(file) || TlvList::parse_simple(content);
  if (!has_place || made->id != path.id() || !whole_records ||
      content.size() > (file.is_directory() ? 0 : capacity_of(file))) {
    return sw::invalid_data;
  }
  file.content = padded(content, std::max(content.size(), file.content.size()), 0);
  return add_file(memory, path, std::move(file));
}

Refusal mount(Memory& memory, const Area& area) {
  if (area.tag == Area::package) return std::nullopt;
  const ByteView content = area.content;
  if (content.empty() || content.size() < 1 + 2U * content[0]) return sw::invalid_data;
  const Path path = Path().descendant(content.subspan(1, sizeof(FileId) * content[0]));
  const ByteView rest = content.subspan(1 + 2 * content[0]);
  if (area.tag == Area::file) return mount_file(memory, path, rest);

  const File* directory = memory.files.find(path);
  if (directory == nullptr || !directory->is_directory()) return sw::invalid_data;
  Result<Installation> installation = Installation::parse(area.tag, rest);
  return installation ? installation->apply(memory, path) : installation.status();
}

}  // namespace

std::vector<Area> areas_of(const Memory& memory) {
  std::vector<Area> areas;
  for (const auto& [name, value] : memory.values) {
    if (!name.starts_with(prefix) || value.empty()) continue;
    areas.push_back({to_number(from_hex(name.substr(prefix.size()))),
                     value[0],
                     {value.begin() + 1, value.end()}});
  }
  return areas;
}

void put_area(Memory& memory, const Area& area) {
  memory.values.put(value_name(area), join(Bytes{area.tag}, area.content));
}

void erase_area(Memory& memory, const Area& area) {
  memory.values.erase(value_name(area));
}

Bytes area_path(const Path& path) {
  return join(Bytes{low_byte(path.depth())}, path.ids());
}

Refusal mount_areas(Memory& memory) {
  for (const Area& area : areas_of(memory)) {
    if (const Refusal refusal = mount(memory, area)) return refusal;
    erase_area(memory, area);
  }
  return memory.files.find(Path()) != nullptr ? Refusal() : sw::invalid_data;
}

}  // namespace softcard::cardos
