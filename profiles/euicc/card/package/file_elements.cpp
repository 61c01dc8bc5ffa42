#include "profiles/euicc/card/package/file_elements.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/elements.hpp"

namespace softcard::euicc::package {
namespace {

[[noreturn]] void fail_for_tag(TlvTag tag) {
  fail(Status::invalid_parameter, fmt::format("the tag {:02X} has no meaning there", tag));
}

/// Gives the path of the field's first file, if it makes one. Each descriptor starts another.
std::optional<Path> install_field(FileSystem& files, const Path& directory, const TemplateFile& row,
                                  ByteView field, bool is_optional) {
  const Fields steps(field, row.name);
  std::optional<Path> first;
  const auto create = [&](ByteView descriptor) {
    Path path = files.create(directory, Fields(descriptor, "a fileDescriptor"), &row);
    if (!first) first = std::move(path);
  };
  for (const auto& [tag, value] : steps) {
    if (tag == file_step::do_not_create && is_optional) return first;
    if (tag == file_step::do_not_create) continue;
    if (tag == file_step::descriptor) {
      create(value);
      continue;
    }
    if (tag != file_step::skip && tag != file_step::content) fail_for_tag(tag);
    if (!first) create({});
    if (tag == file_step::skip) files.skip(value);
    if (tag == file_step::content) files.write(value);
  }
  if (!first) create({});
  return first;
}

void check_fields_are_known(const FileTemplate& source, const Fields& element) {
  for (const auto& [tag, value] : element) {
    if (tag == common_field::header.tag || tag == common_field::template_id.tag) continue;
    if (std::ranges::find(source.files, tag, &TemplateFile::tag) == source.files.end())
      fail_for_tag(tag);
  }
}

}  // namespace

std::optional<Path> install_template(FileSystem& files, const FileTemplate& source,
                                     unsigned version, const Fields& element) {
  check_fields_are_known(source, element);
  const bool is_in_application =
      source.placing == Placing::addition || source.placing == Placing::in_application;
  Path top = is_in_application ? files.latest_application(source.naa) : Path();
  std::optional<Path> first_directory;
  std::map<FileId, Path> inner_directories;  // The package may give them other ids.
  for (const TemplateFile* row : source.files_of(version)) {
    const bool is_top = row == &source.files.front() && source.placing != Placing::addition;
    const Field name{row->tag(), row->name};
    const std::optional<ByteView> field = is_top ? element.get(name) : element.find(name);
    if (!field && !source.creates_by_default()) continue;
    if (is_top && source.placing == Placing::application)
      Fields(*field, row->name)
          .inside({file_step::descriptor, "a fileDescriptor"})
          .get(fcp_field::name);

    Path directory = top;
    if (row->below != 0)
      directory = inner_directories.try_emplace(row->below, top.child(row->below)).first->second;
    const bool is_optional = !is_top && source.placing != Placing::master_file;
    const std::optional<Path> made =
        install_field(files, directory, *row, field.value_or(ByteView()), is_optional);
    if (!made || row->structure != Structure::directory) continue;
    inner_directories[row->id] = *made;
    if (is_top) first_directory = top = *made;
  }
  return first_directory;
}

std::optional<Path> install_file_management(FileSystem& files, const Memory& memory,
                                            const Fields& element) {
  std::optional<Path> first_directory;
  bool makes_files = false;
  Path current;
  files.leave_file();
  for (const Tlv& list : element.inside(common_field::body)) {
    for (const auto& [tag, value] : Fields(list.value, "fileManagementCMD")) {
      if (tag == management_step::path) {
        current = files.directory_at(file_path_field.checked(value));
        files.leave_file();
      } else if (tag == management_step::create) {
        const Path made = files.create(current, Fields(value, "createFCP"), nullptr);
        makes_files = true;
        if (!memory.file(made).is_directory()) continue;
        current = made;
        if (!first_directory) first_directory = made;
      } else if (tag == management_step::skip) {
        files.skip(value);
      } else if (tag == management_step::content) {
        files.write(value);
      } else {
        fail_for_tag(tag);
      }
    }
  }
  // Some versions of TS.48 name a directory, and do no more, to say whose PINs follow.
  return makes_files ? first_directory : current;
}

}  // namespace softcard::euicc::package
