#include "card-core/text/values.hpp"
#include "profiles/gsm/card/rules.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/kit/description/raw.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::uicc {
namespace {

namespace attribute = gsm::attribute;

const Path usim_service_table{0x7FF0, 0x6F38};

void write_usim_services(Memory& memory, const Node& map) {
  if (memory.files.find(usim_service_table) == nullptr)
    map.fail("this needs the file " + usim_service_table.text());
  Bytes& table = memory.files.edit(usim_service_table).content;
  for (const Node& entry : map.entries()) {
    const std::size_t bit = entry.blamed([&] { return parse_number(entry.key, 1, 255); }) - 1;
    table.resize(std::max(table.size(), bit / 8 + 1));
    table[bit / 8] =
        low_byte((table[bit / 8] & ~(1U << bit % 8)) | (entry.as(parse_flag) ? 1U : 0U) << bit % 8);
  }
}

/// The reference to a record of the MF's EF ARR with these rules, which is written if there is
/// none. Empty if there is no room.
Bytes reference_to(Memory& memory, const Bytes& rules) {
  const File* arr = memory.files.find(gsm::path::arr);
  for (std::size_t number = 1;
       arr != nullptr && number <= arr->record_count() && rules.size() <= arr->record_length;
       ++number) {
    const ByteView record = without_trailing(arr->record(number), gsm::erased);
    if (!record.empty() && !std::ranges::equal(record, rules)) continue;
    memory.files.edit(gsm::path::arr)
        .write_record(number, padded(rules, arr->record_length, gsm::erased));
    return join(from_number(gsm::path::arr.id(), 2), Bytes{low_byte(number)});
  }
  return {};
}

}  // namespace

std::vector<Section> sections() {
  std::vector<Section> all = gsm::sections();
  all.push_back({"usim_services", write_usim_services, nullptr});
  return all;
}

void describe_file(Memory& memory, const Path& path, const Node& entry) {
  const File* known = memory.files.find(path);
  const Bytes access_before = known != nullptr ? known->access : Bytes();
  gsm::describe_file(memory, path, entry, {attribute::link, attribute::sfi, attribute::aid});
  File& file = memory.files.edit(path);
  if (file.access != access_before) file.attributes.erase(attribute::arr);
  if (const Node* sfi = entry.find(attribute::sfi))
    file.attributes[attribute::sfi] = {low_byte(sfi->as(parse_number, 1, 30))};
  if (const Node* aid = entry.find(attribute::aid))
    file.attributes[attribute::aid] = aid->as(parse_bytes);
  if (const Node* link = entry.find(attribute::link)) {
    file.attributes[attribute::link] = link->as(Path::parse).ids();
    const Path target = gsm::resolved(memory, path);
    if (target == path) link->fail("there is no such EF; describe it first");
    if (memory.file(target).attributes.contains(attribute::link))
      link->fail("that is a link too; name the file itself");
  }
  const Path real = gsm::resolved(memory, path);
  const bool has_own_header = file.attributes.contains(attribute::fcp);
  if (real != path && !has_own_header &&
      (!file.content.empty() || (known != nullptr && file.access != access_before))) {
    entry.fail("this is the same file as " + real.text() +
               "; describe it there, or add 'replace: true'");
  }
}

// Drops the links to removed files, and moves the conditions of each new EF into EF ARR.
void finish(Memory& memory) {
  gsm::finish(memory);
  for (const auto& [path, file] : Memory(memory).files) {
    if (file.attributes.contains(attribute::link) && gsm::resolved(memory, path) == path &&
        !file.is_directory())
      memory.files.erase(path);
  }
  for (const auto& [path, file] : memory.files) {
    if (file.is_directory() || file.attributes.contains(attribute::arr)) continue;
    memory.files.edit(path).attributes[attribute::arr] =
        reference_to(memory, gsm::to_expanded(memory, file));
  }
}

}  // namespace softcard::uicc
