// What pySim-shell's `export` writes.
#pragma once

#include "card-core/file.hpp"
#include "card-core/text/line_reader.hpp"

namespace softcard::pysim {

struct ExportedFile {
  std::string where;
  std::string name;
  std::vector<Bytes> place;  // Below the MF: file ids, or the start of an application's AID.
  Bytes header;              // Empty if the card has no such file.
  bool answered = false;     // It was selected, perhaps with no header.
  std::map<std::size_t, Bytes> content;  // By record number; 0 for a transparent file.
  std::optional<Bytes> objects;          // Of a BER-TLV file that could be read.
};

/// Throws Error.
std::vector<ExportedFile> read_export(LineReader& lines);

}  // namespace softcard::pysim
