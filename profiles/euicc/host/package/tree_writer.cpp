#include "profiles/euicc/host/package/tree_writer.hpp"

#include "profiles/euicc/host/package/file_steps.hpp"
#include "profiles/uicc/card/kept_elements.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::euicc::package {

// The applications come last, since their files are often links to those of the SIM.
void TreeWriter::add_all() {
  add_directory(Path());
  std::vector<Path> directories;
  for (const auto* entry : form_.children(Path())) {
    if (entry->second.is_directory()) directories.push_back(entry->first);
  }
  std::ranges::stable_sort(directories, {}, [&](const Path& path) {
    return std::pair(uicc::is_application(form_.file(path)), path != uicc::path::usim);
  });
  for (const Path& directory : directories) add_tree(directory);
  // What is left are links that had to wait for their files.
  for (const auto& [path, file] : form_.files) {
    if (file.is_directory()) add_files(path);
  }
}

void TreeWriter::add_tree(const Path& directory) {
  add_directory(directory);
  for (const auto* entry : form_.children(directory)) {
    if (entry->second.is_directory()) add_tree(entry->first);
  }
}

void TreeWriter::add_directory(const Path& directory) {
  if (const FileTemplate* source = template_for(directory)) {
    add_template(*source, directory);
  } else {
    add_generic(directory.parent(), file_steps(form_, directory, StepForm::generic));
  }
  if (directory.is_root()) {
    codes_.add_global_codes();
  } else {
    codes_.add_local_pins(directory);
  }
  if (uicc::is_application(form_.file(directory))) {
    aka_.add(directory);
    for (const uicc::KeptElement& kept : uicc::kept_elements(form_)) {
      if (kept.application == directory) elements_.add_again(kept.coded);
    }
  }
  add_files(directory);
}

const FileTemplate* TreeWriter::template_for(const Path& directory) const {
  if (directory.is_root()) {
    // The MF's template makes all its files, whatever the package says.
    const FileTemplate* of_mf = template_of(element::mf);
    const auto has_it = [&](const TemplateFile& row) { return suits(directory, row); };
    return std::ranges::all_of(of_mf->files.subspan(1), has_it) ? of_mf : nullptr;
  }
  const Naa kind = naa_of(form_.file(directory).attribute(uicc::attribute::aid));
  for (const FileTemplate& source : file_templates()) {
    if (source.placing == Placing::application && source.naa == kind) return &source;
  }
  return nullptr;
}

void TreeWriter::add_template(const FileTemplate& source, const Path& directory) {
  TlvBuilder fields;
  fields.add(common_field::template_id.tag, source.oid());
  templates_.insert(source.oid());
  for (const TemplateFile* row : source.files_of(1)) {
    const bool is_top = row == &source.files.front();
    if (!is_top && !suits(directory, *row)) {
      fields.add(row->tag(), tlv(file_step::do_not_create, {}));
      continue;
    }
    const Path path = is_top ? directory : directory.child(row->id);
    fields.add(row->tag(), file_steps(form_, path, StepForm::in_template));
    made_.insert(path);
  }
  elements_.add(source.element, fields.bytes());
}

void TreeWriter::add_files(const Path& directory) {
  Bytes steps;
  for (const auto* entry : form_.children(directory)) {
    if (!is_due(entry->first)) continue;
    append(steps, file_steps(form_, entry->first, StepForm::generic));
    made_.insert(entry->first);
  }
  if (!steps.empty()) add_generic(directory, steps);
}

void TreeWriter::add_generic(const Path& directory, ByteView steps) {
  const Bytes list = tlv(der::sequence, join(tlv(management_step::path, directory.ids()), steps));
  elements_.add(element::file_management, tlv(common_field::body.tag, list));
}

/// Whether it is an EF that has not been made, and can be now.
bool TreeWriter::is_due(const Path& path) const {
  const File* file = form_.files.find(path);
  if (file == nullptr || file->is_directory() || made_.contains(path)) return false;
  const Path real = form_.resolved(path);
  return real == path || made_.contains(real);
}

bool TreeWriter::suits(const Path& directory, const TemplateFile& row) const {
  const Path path = directory.child(row.id);
  return row.id != 0 && is_due(path) && form_.file(form_.resolved(path)).structure == row.structure;
}

}  // namespace softcard::euicc::package
