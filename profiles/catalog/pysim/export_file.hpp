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
  std::map<std::size_t, Bytes> content;        // By record number; 0 for a transparent file.
  std::map<std::size_t, std::string> decoded;  // The same as JSON, from `export --json`.
  std::string structure;                       // In pySim's words.
  std::optional<Bytes> objects;                // Of a BER-TLV file that could be read.
};

struct Export {
  std::vector<ExportedFile> files;
  bool is_cut = false;  // It has pySim's headings, but not the summary that it ends with.
};

/// Throws Error.
Export read_export(LineReader& lines);

}  // namespace softcard::pysim
