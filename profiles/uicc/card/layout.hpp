// Where a UICC keeps what its own commands depend on.
#pragma once

#include <optional>

#include "card-core/memory.hpp"

namespace softcard::uicc {

namespace path {
inline const Path arr{0x2F06};
inline const Path usim{0x7FF0};
inline const Path service_table{0x7FF0, 0x6F38};
}  // namespace path

namespace attribute {
inline constexpr const char* aid = "aid";
inline constexpr const char* sfi = "sfi";
inline constexpr const char* terminated = "terminated";
inline constexpr const char* unshareable = "unshareable";

/// Among the applications of its kind, this one was selected last.
inline constexpr const char* last_used = "last_used";

/// The reference to a file's rules in an EF ARR. If it is empty or missing, the file has `rules`.
inline constexpr const char* arr = "arr";

/// A data object with compact or expanded rules. Without one, an EF's access bytes hold, and a DF
/// is under ADM1.
inline constexpr const char* rules = "rules";

/// Of a link for which the real file's rules do not hold.
inline constexpr const char* own_rules = "own_rules";

/// A physical card's FCP, and of a directory our free memory when it was imported.
inline constexpr const char* fcp = "fcp";
inline constexpr const char* free_at_import = "free_at_import";

/// The file works as on a sysmoISIM.
inline constexpr const char* sysmocom = "sysmocom";
}  // namespace attribute

/// The value that says that TERMINATE CARD USAGE has run.
inline constexpr const char* terminated_value = "terminated";

inline bool is_application(const File& file) {
  return file.is_directory() && file.attributes.contains(attribute::aid);
}

/// The ADF that this is, or lies in.
inline std::optional<Path> application_around(const Memory& memory, Path path) {
  for (;; path = path.parent()) {
    const File* file = memory.files.find(path);
    if (file != nullptr && is_application(*file)) return path;
    if (path.is_root()) return std::nullopt;
  }
}

}  // namespace softcard::uicc
