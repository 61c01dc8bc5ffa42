#include "profiles/euicc/card/package/arrangement.hpp"

#include "card-core/bytes.hpp"
#include "card-core/en726/access.hpp"
#include "profiles/euicc/card/package/templates/file_template.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/phone_book/reference.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::euicc::package {
namespace {

void give_name(Memory& memory, const Path& path, std::string_view name) {
  const File* file = memory.files.find(path);
  if (file != nullptr && file->name.empty()) memory.files.edit(path).name = name;
}

void name_by_template(Memory& memory, const FileTemplate& source, Path top) {
  std::span<const TemplateFile> rows = source.files;
  if (source.placing == Placing::in_master_file || source.placing == Placing::in_application)
    top = top.child(rows.front().id);
  if (memory.files.find(top) == nullptr) return;
  if (source.placing != Placing::addition) {
    give_name(memory, top, rows.front().name);
    rows = rows.subspan(1);
  }
  for (const TemplateFile& row : rows) {
    if (row.id != 0)
      give_name(memory, (row.below != 0 ? top.child(row.below) : top).child(row.id), row.name);
  }
}

void name_phone_book(Memory& memory, const Path& directory) {
  using namespace telecom::phone_book;
  const File* references = memory.files.find(memory.resolved(directory.child(pbr_id)));
  if (references == nullptr) return;
  for (std::size_t number = 1; number <= references->record_count(); ++number) {
    for (const Reference& file : decode_reference_record(references->record(number)).files)
      give_name(memory, directory.child(file.id), telecom::phone_book::name_of(file.kind));
  }
}

void share_names_with_links(Memory& memory) {
  std::vector<std::pair<Path, Path>> links;
  for (const auto& [path, file] : memory.files) {
    if (file.attributes.contains(link_attribute)) links.emplace_back(path, memory.resolved(path));
  }
  for (const auto& [link, real] : links) give_name(memory, real, memory.file(link).name);
  for (const auto& [link, real] : links) give_name(memory, link, memory.file(real).name);
}

bool is_file_of_sim(const Path& path) {
  return path.depth() == 2 &&
         (telecom::path::df_telecom.contains(path) || telecom::path::df_gsm.contains(path));
}

/// The name, the short id and the rules stay where they are.
void change_places(File& link, File& real) {
  std::swap(link.structure, real.structure);
  std::swap(link.active, real.active);
  std::swap(link.record_length, real.record_length);
  std::swap(link.content, real.content);
  for (const char* state :
       {en726::usable_when_inactive, uicc::attribute::unshareable, uicc::attribute::terminated}) {
    if (real.attributes.erase(state) != 0) link.attributes[state] = {};
  }
  link.attributes.erase(link_attribute);
  link.attributes.erase(uicc::attribute::own_rules);
}

}  // namespace

void name_files(Memory& memory) {
  for (const FileTemplate& source : file_templates()) {
    if (source.placing == Placing::master_file || source.placing == Placing::in_master_file)
      name_by_template(memory, source, Path());
  }
  give_name(memory, telecom::path::df_gsm, "GSM");
  for (const auto* entry : memory.children(Path())) {
    const auto& [path, file] = *entry;
    if (!file.is_directory()) continue;
    name_phone_book(memory, path.child(telecom::phone_book::directory_id));
    const Naa kind = naa_of(file.attribute(uicc::attribute::aid));
    for (const FileTemplate& source : file_templates()) {
      if (kind != Naa::none && source.naa == kind) name_by_template(memory, source, path);
    }
  }
  share_names_with_links(memory);
}

void move_content_to_sim(Memory& memory) {
  std::map<Path, Path> moved;
  for (const auto& [path, file] : memory.files) {
    if (!is_file_of_sim(path) || !file.attributes.contains(link_attribute)) continue;
    const Path real = memory.resolved(path);
    if (real.depth() < 2 || is_file_of_sim(real) || !moved.emplace(real, path).second) continue;
    change_places(memory.files.edit(path), memory.files.edit(real));
  }
  for (const auto& [path, file] : memory.files) {
    if (!file.attributes.contains(link_attribute)) continue;
    const auto found = moved.find(memory.resolved(path));
    if (found != moved.end())
      memory.files.edit(path).attributes[link_attribute] = found->second.ids();
  }
  for (const auto& [former, real] : moved) {
    memory.files.edit(former).attributes[link_attribute] = real.ids();
    memory.files.edit(former).attributes[uicc::attribute::own_rules] = {};
  }
}

}  // namespace softcard::euicc::package
