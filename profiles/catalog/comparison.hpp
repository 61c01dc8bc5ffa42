#pragma once

#include <optional>
#include <string>
#include <vector>

#include "card-core/memory.hpp"

namespace softcard {

struct FileShape {
  Structure structure = Structure::directory;
  std::size_t size = 0;
  std::size_t record_length = 0;  // It is 0 for a file without records.

  bool is_directory() const { return structure == Structure::directory; }
  bool operator==(const FileShape&) const = default;
};

/// One thing in which two cards differ. driver/reports/ and the page each put it into words.
struct Difference {
  enum class Kind {
    property,    // This is a setting, a counter, a rule, a decoded fact or the like.
    shape,       // A file has come or gone, or has another structure or size.
    raw_access,  // The bytes of a file's access rules differ, though their meaning does not.
    raw_record,  // The record with the number `position` differs.
    raw_bytes,   // The bytes from the offset `position` on differ.
  };

  struct FileName {
    Path path;
    std::string name;  // It may be empty.
  };

  Kind kind = Kind::property;

  std::optional<std::string> profile;  // On an eUICC, it may be inside the one with this ICCID.

  // A difference is about a file, a code, or else the card as a whole.
  std::optional<FileName> file;
  std::optional<std::string> code;

  std::string property;  // This is its name, such as "imsi", "read" or "most tries".
  std::size_t position = 0;

  // A side has no value where that card lacks the thing. A secret's value is masked.
  std::optional<std::string> before;
  std::optional<std::string> after;
  bool secret = false;

  // A difference in shape has these in place of `before` and `after`.
  std::optional<FileShape> shape_before;
  std::optional<FileShape> shape_after;
};

/// The list is empty only if no host could tell the two cards apart.
std::vector<Difference> compare_cards(const Memory& before, const Memory& after);

}  // namespace softcard
