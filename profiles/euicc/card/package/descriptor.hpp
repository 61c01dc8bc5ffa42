// What an Fcp in a package says, over what the template's row says.
#pragma once

#include "profiles/euicc/card/package/fields.hpp"
#include "profiles/euicc/card/package/templates/file_template.hpp"

namespace softcard::euicc::package {

class Descriptor {
 public:
  /// `row` is null in generic file management.
  Descriptor(const Fields& fcp, const TemplateFile* row);

  FileId id() const;

  /// Gives the path, as the package has it, of the file that this one is another name for.
  std::optional<ByteView> link() const;

  /// Gives the file, filled with its pattern. A link has no content, and no target yet.
  File file(const Path& directory) const;

 private:
  Structure structure() const;
  Bytes rule(const Path& directory) const;
  void take_state(File& file) const;
  void take_short_id(File& file) const;
  void take_size(File& file) const;
  Bytes unit(std::size_t size) const;

  const Fields& fcp_;
  Fields details_;
  const TemplateFile* row_;
};

}  // namespace softcard::euicc::package
