#include "profiles/catalog/pysim/draft.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"
#include "profiles/catalog/pysim/decoded.hpp"
#include "profiles/gsm/card/layout.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::pysim {
namespace {

void fill(File& file, const ExportedFile& exported) {
  if (exported.objects) {
    if (file.structure != Structure::ber_tlv || exported.objects->size() > file.content.size())
      throw UsageError("the data objects do not fit the file's header");
    file.write(0, *exported.objects);
  }
  for (const auto& [number, bytes] : exported.content) {
    const bool fits = file.has_records() ? number >= 1 && number <= file.record_count() &&
                                               bytes.size() == file.record_length
                                         : file.structure == Structure::transparent &&
                                               number == 0 && bytes.size() <= file.content.size();
    if (!fits) throw UsageError("the content does not fit the file's header");
    file.write(number == 0 ? 0 : (number - 1) * file.record_length, bytes);
  }
}

bool is_complete(const File& file, const ExportedFile& exported) {
  if (file.structure == Structure::ber_tlv) return exported.objects.has_value();
  if (!file.has_records() && exported.content.contains(0))
    return exported.content.at(0).size() == file.content.size();
  return exported.content.size() >=
         std::max<std::size_t>(file.record_count(), file.content.empty() ? 0 : 1);
}

}  // namespace

Draft::Draft(std::string_view template_name)
    : base(Template::named(template_name)), usual(base.build({})), memory(usual) {
  memory.erase_tree(Path());
  memory.files.put(Path(), usual.file(Path()));
}

void Draft::add(
    const std::vector<ExportedFile>& files,
    const std::function<std::optional<File>(const Path&, ByteView header)>& from_header) {
  std::vector<std::string> skipped;
  for (const ExportedFile& exported : files) {
    try {
      const Path path = path_of(exported);
      std::optional<File> file =
          exported.header.empty() ? std::nullopt : from_header(path, exported.header);
      if (file) add(path, std::move(*file), exported);
      if (!file) skipped.push_back(exported.name);
    } catch (const UsageError& failure) {
      throw Error(exported.where + ": " + failure.what());
    }
  }
  name_applications();
  std::vector<std::string> places;
  for (const auto* entry : memory.children(Path())) {
    if (entry->second.attributes.contains("aid"))
      places.push_back(entry->second.name + " is " + entry->first.text());
  }
  if (!places.empty()) note(fmt::format("in softcard's paths, {}", fmt::join(places, ", and ")));
  std::set<Path> headless;
  for (const auto& [path, file] : memory.files) {
    if (!given_.contains(path)) headless.insert(path);
  }
  note("the export has no content, or not all, for these files, which are filled with FF", unread_);
  if (std::ranges::any_of(files, [](const ExportedFile& file) { return !file.decoded.empty(); }))
    note(
        "pySim's JSON leaves out spare bits and says nothing of how text was coded; an export "
        "without --json is exact");
  note("softcard cannot encode the JSON of these files, which are filled with FF", unknown_);
  if (!skipped.empty())
    note(fmt::format(
        "these are applets, or files of a structure that the card lacks, and were left out: {}",
        fmt::join(skipped, ", ")));
  note("the export has no header for these directories, so theirs is softcard's", headless);
}

void Draft::set_free_memory(std::size_t free) {
  constexpr std::size_t most = 1 << 20;
  const std::size_t used = gsm::used_memory(memory);
  memory.values.put(gsm::value::memory,
                    from_number(std::max(used, std::min(used + free, most)), 4));
}

void Draft::note(std::string_view text, const std::set<Path>& files) {
  std::vector<std::string> names;
  for (const Path& path : files) names.push_back(path.text());
  if (!names.empty()) note(fmt::format("{}: {}", text, fmt::join(names, ", ")));
}

// An application has no place of its own in an export. The USIM gets 7FF0, and others the ids
// after it.
Path Draft::path_of(const ExportedFile& file) {
  Path path;
  for (const Bytes& step : file.place) {
    if (step.size() < sizeof(FileId)) throw UsageError("a file id has four hex digits");
    if (step.size() > sizeof(FileId) && std::ranges::count(applications_, step) == 0)
      applications_.push_back(step);
    const auto number = std::ranges::find(applications_, step) - applications_.begin();
    path = path.child(
        static_cast<FileId>(step.size() == sizeof(FileId) ? to_number(step) : 0x7FF0 + number));
  }
  return path;
}

void Draft::add(const Path& path, File file, ExportedFile exported) {
  constexpr std::size_t max_size = 1 << 20;
  if (!given_.insert(path).second) throw UsageError("this file is in the export twice");
  if (memory.files.find(path) != nullptr && !file.is_directory())
    throw UsageError(path.text() + " is a directory");
  add_directory(path.parent());
  file.name = exported.name;
  for (const auto& [number, json] : exported.decoded) {
    const std::size_t size = number == 0 ? file.content.size() : file.record_length;
    const std::optional<Bytes> bytes = encode_decoded(json, file.name, size);
    if (bytes) exported.content[number] = *bytes;
    if (!bytes) unknown_.insert(path);
  }
  fill(file, exported);
  if (!is_complete(file, exported) && !unknown_.contains(path)) unread_.insert(path);
  if ((size_ += file.content.size()) > max_size)
    throw UsageError("the files are larger than the limit of 1 MiB");
  memory.files.put(path, std::move(file));
}

// Until July 2024 an export had no headers of directories. EF DIR has the whole AID.
void Draft::name_applications() {
  const File* list = memory.files.find(Path{0x2F00});
  for (std::size_t number = 0; number < applications_.size(); ++number) {
    const Path path{static_cast<FileId>(0x7FF0 + number)};
    if (given_.contains(path) || memory.files.find(path) == nullptr) continue;
    Bytes aid = applications_[number];
    for (std::size_t record = 1; list != nullptr && record <= list->record_count(); ++record) {
      const ByteView listed =
          objects_in(objects_in(list->record(record)).find(0x61)).find(0x4F).value_or(ByteView());
      if (listed.size() > aid.size() && starts_with(listed, aid)) aid = to_bytes(listed);
    }
    File& application = memory.files.edit(path);
    application.name = number == 0 ? "USIM" : "ADF";
    application.attributes[uicc::attribute::aid] = std::move(aid);
  }
}

void Draft::add_directory(const Path& path) {
  if (memory.files.find(path) == nullptr) {
    add_directory(path.parent());
    memory.files.put(path, {});
  }
  if (!memory.file(path).is_directory()) throw UsageError(path.text() + " is not a directory");
}

}  // namespace softcard::pysim
