#include "profiles/catalog/pysim/import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/en726/chv.hpp"
#include "profiles/catalog/pysim/export_file.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/gsm/card/commands/fcp.hpp"
#include "profiles/gsm/card/layout.hpp"

namespace softcard::pysim {
namespace {

using namespace gsm;

/// GSM 11.11 9.2.1
std::optional<File> from_header(ByteView header) {
  constexpr std::size_t least_size = 14;
  if (header.size() < least_size) throw UsageError("the header is too short");
  if (header[6] != 4) return File();
  File file{.structure = Structure::transparent,
            .active = (header[11] & 1) != 0,
            .access = to_bytes(header.subspan(8, 3)),
            .content = Bytes(to_number(header.subspan(2, 2)), erased),
            .attributes = {{attribute::header, to_bytes(header)}}};
  if ((header[11] & 4) != 0) file.attributes[en726::usable_when_inactive] = {};
  if (header[13] == 0) return file;
  file.structure = header[13] == 3 ? Structure::cyclic : Structure::linear_fixed;
  file.record_length = header.size() > least_size ? header[14] : 0;
  return file.has_records() && fits_structure(file, file.content.size()) ? std::optional(file)
                                                                         : std::nullopt;
}

std::optional<File> from_fcp(const Memory& memory, const Path& path, ByteView fcp) {
  std::optional<File> file = Fcp(fcp).file(memory, path.parent());
  if (!file || file->is_directory()) return file;
  const ByteView items =
      TlvList::parse(fcp).value_or(TlvList()).find(fcp_tag::whole).value_or(ByteView());
  file->attributes[attribute::fcp] = to_bytes(items);
  return file;
}

void fill(File& file, const ExportedFile& exported) {
  for (const auto& [number, bytes] : exported.content) {
    const bool fits = file.has_records() ? number >= 1 && number <= file.record_count() &&
                                               bytes.size() == file.record_length
                                         : number == 0 && bytes.size() <= file.content.size();
    if (!fits) throw UsageError("the content does not fit the file's header");
    file.write(number == 0 ? 0 : (number - 1) * file.record_length, bytes);
  }
}

class Importer {
 public:
  explicit Importer(const std::vector<ExportedFile>& files)
      : uicc_(files[0].header[0] == fcp_tag::whole),
        base_(Template::named(uicc_ ? "usim" : "gsm-sim")),
        usual_(base_.build({})),
        memory_(usual_) {
    memory_.erase_tree(Path());
    memory_.files.put(Path(), usual_.file(Path()));
    for (const ExportedFile& file : files) {
      try {
        add(file);
      } catch (const UsageError& failure) {
        throw Error(file.where + ": " + failure.what());
      }
    }
    uicc_ ? finish_uicc() : finish_sim(files[0]);
  }

  Import result(const Settings& settings) && {
    std::vector<std::string> secrets;
    for (const auto& [setting, value] : base_.defaults()) {
      if (setting->secret && value != none && !settings.contains(setting->name))
        secrets.push_back(setting->name);
    }
    base_.apply(memory_, settings);
    Import import{std::move(memory_), {}};
    const auto note = [&](const char* text, const std::vector<std::string>& names) {
      if (!names.empty())
        import.notes.push_back(fmt::format("{}: {}", text, fmt::join(names, ", ")));
    };
    note("the export does not give these secrets, so they are the template's until you use --set",
         secrets);
    note("the export has no content for these files, which are filled with FF", unread_);
    note("these files have a structure that the card lacks, and were left out", skipped_);
    return import;
  }

 private:
  /// An application has no place of its own in an export. The USIM gets 7FF0, and others the ids
  /// after it.
  Path path_of(const ExportedFile& file) {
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

  void add(const ExportedFile& exported) {
    const Path path = path_of(exported);
    if (path.is_root()) return;
    std::optional<File> file =
        uicc_ ? from_fcp(memory_, path, exported.header) : from_header(exported.header);
    if (!file) return skipped_.push_back(path.text());
    if (memory_.files.find(path) != nullptr) throw UsageError("this file is in the export twice");
    add_directory(path.parent());
    file->name = exported.name;
    fill(*file, exported);
    if (exported.content.size() <
        std::max<std::size_t>(file->record_count(), file->content.empty() ? 0 : 1))
      unread_.push_back(path.text());
    if ((size_ += file->content.size()) > max_size)
      throw UsageError("the files are larger than the limit of 1 MiB");
    memory_.files.put(path, std::move(*file));
  }

  void add_directory(const Path& path) {
    if (memory_.files.find(path) == nullptr) {
      add_directory(path.parent());
      memory_.files.put(path, {});
    }
    if (!memory_.file(path).is_directory()) throw UsageError(path.text() + " is not a directory");
  }

  void set_free_memory(std::size_t free) {
    memory_.values.put(value::memory, from_number(used_memory(memory_) + free, 4));
  }

  /// ADM1 gets the administrative level that most files ask for.
  void finish_sim(const ExportedFile& first) {
    std::array<int, 16> uses{};
    for (const auto& [path, file] : memory_.files) ++uses[level_for(file, en726::Action::update)];
    const auto* commonest =
        std::max_element(&uses[en726::level::first_administrative], &uses[en726::level::never]);
    if (*commonest > 0) memory_.codes.edit("adm1").level = low_byte(commonest - uses.data());

    const bool has_master = first.place.empty() && first.header.size() >= 22;
    set_free_memory(has_master ? to_number(ByteView(first.header).subspan(2, 2)) : 0);
    if (!has_master) return;
    memory_.values.put(value::characteristics, {low_byte(first.header[13] & 0x7F)});
    memory_.codes.edit("pin1").enabled = (first.header[13] & 0x80) == 0;
    const std::uint8_t* status = &first.header[18];
    for (const char* name : {"pin1", "puk1", "pin2", "puk2"}) {
      SecretCode& code = memory_.codes.edit(name);
      code.tries_left = low_nibble(*status++);
      code.max_tries = std::max(code.max_tries, code.tries_left);
    }
  }

  /// Two files that the template has as one become one, if they are alike.
  void finish_uicc() {
    for (const auto& [path, file] : memory_.files) {
      drop_dangling_reference(memory_, path, memory_.files.edit(path));
      if (!file.is_directory())
        memory_.files.edit(path).access = conditions_of(memory_, path).access;
    }
    for (const auto& [path, file] : memory_.files) {
      const Path real = resolved(usual_, path);
      const File* twin = memory_.files.find(real);
      if (real == path || twin == nullptr || twin->content != file.content ||
          twin->record_length != file.record_length || twin->structure != file.structure ||
          twin->access != file.access || twin->active != file.active)
        continue;
      File& link = memory_.files.edit(path);
      link = {.structure = Structure::transparent,
              .name = link.name,
              .access = link.access,
              .attributes = link.attributes};
      link.attributes[attribute::link] = real.ids();
    }
    set_free_memory(32768);
  }

  static constexpr std::size_t max_size = 1 << 20;

  bool uicc_;
  Template base_;
  Memory usual_;
  Memory memory_;
  std::size_t size_ = 0;
  std::vector<Bytes> applications_{{0xA0, 0, 0, 0, 0x87, 0x10, 0x02}};
  std::vector<std::string> unread_;
  std::vector<std::string> skipped_;
};

}  // namespace

Import import_card(LineReader& lines, const Settings& settings) {
  return Importer(read_export(lines)).result(settings);
}

}  // namespace softcard::pysim
