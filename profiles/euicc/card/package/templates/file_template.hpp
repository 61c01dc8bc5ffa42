// The file templates of SAIP's annex A. A package says only where its files differ from them.
#pragma once

#include "card-core/file.hpp"
#include "card-core/tlv.hpp"

namespace softcard::euicc::package {

/// Where an id, a count, a size or a rule is 0, the package has to give it.
struct TemplateFile {
  unsigned field = 0;  // This is the number in the tag of its field in the element.
  std::string_view name;
  FileId below = 0;  // This DF lies between the element's first one and the file.
  FileId id = 0;
  Structure structure = Structure::transparent;
  std::size_t records = 0;
  std::size_t size = 0;  // This is that of a record, if there are any.
  std::uint8_t rule = 0;
  std::uint8_t short_id = 0;

  /// This is hex for the file or each record. A star repeats the byte before it, and a plus all.
  std::string_view content;

  unsigned since = 1;  // From this version of the template on, the row replaces the one before.

  TlvTag tag() const;

  /// Gives the content of a transparent file, or of one record.
  Bytes unit(std::size_t unit_size) const;
};

/// Where a template's files go.
enum class Placing { master_file, in_master_file, application, addition, in_application };

/// The kinds of network access application.
enum class Naa { none, usim, isim, csim };

Naa naa_of(ByteView aid);
std::string_view name_of(Naa kind);

struct FileTemplate {
  TlvTag element;
  unsigned number;  // This is the arc after 2.23.143.1.2.
  unsigned last_version;
  Placing placing;
  Naa naa;
  std::span<const TemplateFile> files;

  /// Whether it also makes the files that the package does not name.
  bool creates_by_default() const {
    return placing == Placing::master_file || placing == Placing::application;
  }

  /// Gives the OID of its first version.
  Bytes oid() const;

  /// Gives nothing if the OID is not one of this template's.
  std::optional<unsigned> version_in(ByteView id) const;

  /// Gives a row for each field.
  std::vector<const TemplateFile*> files_of(unsigned version) const;
};

const std::vector<FileTemplate>& file_templates();

/// Gives null for an element that has no template.
const FileTemplate* template_of(TlvTag element);

/// Gives the arcs with dots between them, or hex if one is too large for that.
std::string oid_text(ByteView oid);

/// Repeats the pattern up to this size.
Bytes repeated(ByteView pattern, std::size_t size);

}  // namespace softcard::euicc::package
