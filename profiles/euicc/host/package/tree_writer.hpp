#pragma once

#include "profiles/euicc/card/package/templates/file_template.hpp"
#include "profiles/euicc/host/package/aka_writer.hpp"
#include "profiles/euicc/host/package/code_writer.hpp"

namespace softcard::euicc::package {

/// Writes a card's directories and files, each with the PINs and the keys that belong to it.
class TreeWriter {
 public:
  TreeWriter(const Memory& form, ElementList& elements)
      : form_(form), elements_(elements), codes_(form, elements), aka_(form, elements) {}

  void add_all();

  /// Gives the OIDs of the templates that it has used.
  const std::set<Bytes>& templates() const { return templates_; }
  const std::set<TlvTag>& algorithms() const { return aka_.services(); }

 private:
  void add_tree(const Path& directory);
  void add_directory(const Path& directory);
  const FileTemplate* template_for(const Path& directory) const;
  void add_template(const FileTemplate& source, const Path& directory);
  void add_files(const Path& directory);
  void add_generic(const Path& directory, ByteView steps);
  bool is_due(const Path& path) const;
  bool suits(const Path& directory, const TemplateFile& row) const;

  const Memory& form_;
  ElementList& elements_;
  CodeWriter codes_;
  AkaWriter aka_;
  std::set<Path> made_;
  std::set<Bytes> templates_;
};

}  // namespace softcard::euicc::package
