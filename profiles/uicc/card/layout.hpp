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

/// This id stands for the ADF of the active application (8.3).
inline constexpr FileId current_application_id = 0x7FFF;

/// Every USIM's AID starts so.
inline const Bytes start_of_usim_aid{0xA0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x02};

inline constexpr unsigned last_short_id = 30;
inline constexpr std::size_t longest_aid = 16;

namespace attribute {
inline constexpr const char* aid = "aid";
inline constexpr const char* sfi = "sfi";
inline constexpr const char* terminated = "terminated";
inline constexpr const char* unshareable = "unshareable";

/// Among the applications of its kind, this one was selected last.
inline constexpr const char* last_used = "last_used";

/// This is the reference to a file's rules in an EF ARR. If it is empty or missing, the file has
/// `rules`.
inline constexpr const char* arr = "arr";

/// This is a data object with compact or expanded rules. Without one, an EF's access bytes hold,
/// and a DF is under ADM1.
inline constexpr const char* rules = "rules";

/// A link has this if the real file's rules do not hold for it.
inline constexpr const char* own_rules = "own_rules";

/// An imported file keeps the physical card's FCP, and a directory also our free memory then.
inline constexpr const char* fcp = "fcp";
inline constexpr const char* free_at_import = "free_at_import";

/// A directory from a profile package lists these key references in its PIN status template.
inline constexpr const char* listed_keys = "listed_keys";

/// The file works as on a sysmoISIM.
inline constexpr const char* sysmocom = "sysmocom";
}  // namespace attribute

/// This value says that TERMINATE CARD USAGE has run.
inline constexpr const char* terminated_value = "terminated";

inline bool is_terminated_card(const Memory& memory) {
  return memory.values.find(terminated_value) != nullptr;
}

inline bool is_terminated(const File& file) {
  return file.attributes.contains(attribute::terminated);
}

/// Whether the file has access rules, which then count in place of its access bytes.
inline bool has_rules(const File& file) {
  return !file.attribute(attribute::arr).empty() || !file.attribute(attribute::rules).empty();
}

inline bool is_application(const File& file) {
  return file.is_directory() && file.attributes.contains(attribute::aid);
}

/// Gives the ADF that this file is, or lies in.
inline std::optional<Path> application_around(const Memory& memory, Path path) {
  while (true) {
    const File* file = memory.files.find(path);
    if (file != nullptr && is_application(*file)) return path;
    if (path.is_root()) return std::nullopt;
    path = path.parent();
  }
}

}  // namespace softcard::uicc
