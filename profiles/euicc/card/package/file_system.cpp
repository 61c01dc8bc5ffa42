#include "profiles/euicc/card/package/file_system.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/descriptor.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/data_objects.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::euicc::package {
namespace {

void check_data_objects(const Path& path, const File& file) {
  const ByteView rest = ByteView(file.content).subspan(DataObjects(file.content).size());
  if (!all_equal(rest, telecom::erased))
    fail(Status::bad_values,
         path.text() + " is a BER-TLV file, and its content is no run of objects");
}

}  // namespace

Path FileSystem::create(const Path& directory, const Fields& fcp, const TemplateFile* row) {
  const Descriptor descriptor(fcp, row);
  const FileId id = descriptor.id();
  Path path = id == master_file_id ? Path() : directory.child(id);
  try {
    File file = descriptor.file(directory);
    path = place_for(directory, id, file);
    if (const std::optional<ByteView> link = descriptor.link()) links_[path] = to_bytes(*link);
    if (row == nullptr && !fcp.find(fcp_field::short_id)) with_implied_short_id_.insert(path);
    open_ = file.is_directory() ? std::nullopt : std::optional(path);
    position_ = 0;
    add(path, std::move(file));
  } catch (const Failure& failure) {
    throw Failure(failure.status, path.text() + ": " + failure.what());
  }
  return path;
}

Path FileSystem::place_for(const Path& directory, FileId id, const File& file) {
  if (id == master_file_id) {
    if (!file.is_directory() || uicc::is_application(file))
      fail(Status::bad_values, "only the MF has this id");
    return {};
  }
  if (id == uicc::current_application_id || id == 0xFFFF)
    fail(Status::bad_values, "this id is reserved");
  if (!uicc::is_application(file)) return directory.child(id);

  const ByteView aid = file.attribute(uicc::attribute::aid);
  for (const Path& other : applications_) {
    if (std::ranges::equal(memory_.file(other).attribute(uicc::attribute::aid), aid))
      fail(Status::bad_values, "another ADF has the name " + to_hex(aid));
  }
  Path path{id_for_application(id, naa_of(aid))};
  if (!application_ids_.emplace(id, path.id()).second)
    fail(Status::bad_values, "another ADF has this id");
  applications_.push_back(path);
  return path;
}

// An ADF's id counts only inside the package. The tools know the USIM and the ISIM by their places.
FileId FileSystem::id_for_application(FileId given, Naa kind) const {
  const FileId of_usim = uicc::path::usim.id();
  const auto of_isim = static_cast<FileId>(of_usim + 1);
  const auto is_free = [&](FileId id) { return memory_.files.find(Path{id}) == nullptr; };
  const bool is_beside_usim = given > of_usim && given < uicc::current_application_id;
  if (kind == Naa::usim && is_free(of_usim)) return of_usim;
  if (kind == Naa::isim && !is_beside_usim && is_free(of_isim)) return of_isim;
  if (given != of_usim && is_free(given)) return given;
  for (FileId id = of_isim; id < uicc::current_application_id; ++id) {
    if (is_free(id)) return id;
  }
  fail(Status::not_enough_memory, "the card has no id left for this ADF");
}

void FileSystem::add(const Path& path, File file) {
  if (memory_.files.find(path) != nullptr) fail(Status::bad_values, "this file is made twice");
  const File* directory = memory_.files.find(path.parent());
  if (!path.is_root() && (directory == nullptr || !directory->is_directory()))
    fail(Status::bad_values, "its directory has not been made");
  if (path.depth() > Path::max_depth)
    fail(Status::not_enough_memory, "a path has at most 16 levels below the MF");
  used_ += telecom::footprint(file.content.size());
  if (used_ > largest_profile || memory_.files.rows().size() == most_files)
    fail(Status::not_enough_memory, "a profile has at most 4096 files, and 1 MiB in them");
  memory_.files.put(path, std::move(file));
}

void FileSystem::skip(ByteView count) {
  position_ += number_in(count, "fillFileOffset", 0xFFFF);
}

void FileSystem::write(ByteView content) {
  if (!open_) fail(Status::invalid_request_format, "there is content, and no EF for it");
  File& file = memory_.files.edit(target_of(*open_));
  if (position_ + content.size() > file.content.size()) {
    fail(Status::bad_values,
         fmt::format("{} has {} bytes, and its content goes on to byte {}", open_->text(),
                     file.content.size(), position_ + content.size()));
  }
  file.write(position_, content);
  position_ += content.size();
}

Path FileSystem::place_of(ByteView ids) const {
  if (ids.size() % sizeof(FileId) != 0)
    fail(Status::bad_values, "the path " + to_hex(ids) + " has half an id");
  if (!ids.empty() && file_id_in(ids) == master_file_id) ids = ids.subspan(sizeof(FileId));
  if (ids.empty()) return {};
  const auto application = application_ids_.find(file_id_in(ids));
  if (application == application_ids_.end()) return Path().descendant(ids);
  return Path{application->second}.descendant(ids.subspan(sizeof(FileId)));
}

Path FileSystem::directory_at(ByteView ids) const {
  Path path = place_of(ids);
  // The MF itself may be made by the step that follows.
  if (path.is_root()) return path;
  const File* file = memory_.files.find(path);
  if (file == nullptr || !file->is_directory())
    fail(Status::bad_values, "the path " + to_hex(ids) + " leads to no directory");
  return path;
}

Path FileSystem::latest_application(Naa kind) const {
  for (auto path = applications_.rbegin(); path != applications_.rend(); ++path) {
    if (kind == Naa::none || naa_of(memory_.file(*path).attribute(uicc::attribute::aid)) == kind)
      return *path;
  }
  fail(Status::invalid_request_format, fmt::format("no {} comes before it", name_of(kind)));
}

Path FileSystem::application_named(ByteView aid) const {
  for (const Path& path : applications_) {
    if (std::ranges::equal(memory_.file(path).attribute(uicc::attribute::aid), aid)) return path;
  }
  fail(Status::bad_values, "no ADF before it has the name " + to_hex(aid));
}

Path FileSystem::target_of(const Path& link) const {
  constexpr int longest_chain = 8;
  Path path = link;
  for (int step = 0; links_.contains(path); ++step) {
    if (step == longest_chain)
      fail(Status::bad_values, link.text() + " is in a loop of links, or behind more than 8");
    path = place_of(links_.at(path));
  }
  const File* target = memory_.files.find(path);
  if (target == nullptr || target->is_directory() != memory_.file(link).is_directory())
    fail(Status::bad_values,
         link.text() + " is a link, and there is no such file as " + path.text());
  return path;
}

// The card has no links to directories. A directory of links to the same EFs works like one.
void FileSystem::mirror(const Path& link, const Path& directory) {
  if (directory.contains(link))
    fail(Status::bad_values, link.text() + " is a link to a directory above it");
  for (const auto* entry : memory_.children(directory)) {
    const auto& [path, file] = *entry;
    const Path place = link.child(path.id());
    if (memory_.files.find(place) != nullptr) continue;
    if (file.is_directory()) {
      add(place, file);
      mirror(place, links_.contains(path) ? target_of(path) : path);
      continue;
    }
    File name{
        .structure = Structure::transparent, .name = file.name, .attributes = file.attributes};
    name.attributes[link_attribute] = memory_.resolved(path).ids();
    add(place, std::move(name));
  }
}

// TS 102 221 11.1.1.4.8: a short id that only follows from a file's id gives way to a stated one.
void FileSystem::settle_short_ids() {
  if (with_implied_short_id_.empty()) return;
  const auto short_id_of = [](const Path& path, const File& file) {
    return std::pair(path.parent(), to_number(file.attribute(uicc::attribute::sfi)));
  };
  std::set<std::pair<Path, std::uint64_t>> stated;
  for (const auto& [path, file] : memory_.files) {
    if (file.attributes.contains(uicc::attribute::sfi) && !with_implied_short_id_.contains(path))
      stated.insert(short_id_of(path, file));
  }
  for (const Path& path : with_implied_short_id_) {
    if (stated.contains(short_id_of(path, memory_.file(path))))
      memory_.files.edit(path).attributes.erase(uicc::attribute::sfi);
  }
}

void FileSystem::finish() {
  if (memory_.files.find(Path()) == nullptr) fail(Status::bad_values, "the package makes no MF");
  settle_short_ids();
  for (const auto& [link, ids] : links_) {
    if (!memory_.file(link).is_directory())
      memory_.files.edit(link).attributes[link_attribute] = target_of(link).ids();
  }
  for (const auto& [link, ids] : links_) {
    if (memory_.file(link).is_directory()) mirror(link, target_of(link));
  }
  for (const auto& [path, file] : memory_.files) {
    if (file.structure == Structure::ber_tlv) check_data_objects(path, file);
  }
}

}  // namespace softcard::euicc::package
