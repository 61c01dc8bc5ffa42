#pragma once

#include "card-core/memory.hpp"
#include "driver/control/protocol.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard::control {

inline constexpr std::size_t max_request = 32 << 20;

/// A caller's line. Each complaint is a UsageError that names the field.
class Request {
 public:
  explicit Request(std::string_view line);

  void allow_only(const std::vector<std::string_view>& fields) const;
  bool has(const char* field) const;

  std::string text(const char* field) const;
  std::size_t number(const char* field, std::size_t most) const;

  /// An absolute one, since the caller's folder is not ours.
  std::string path(const char* field) const;

  /// The path of a regular file, or the name of a template.
  std::string card(const char* field) const;
  Memory memory(const char* field) const;

  // These may be missing.
  bool flag(const char* field) const;
  std::vector<std::string> texts(const char* field) const;
  Settings settings(const char* field) const;

 private:
  const Json& value(const char* field, Json::value_t type, const char* form) const;

  Json fields_;
};

/// A card's memory as the entries of image format 1, in hex.
Json entries_of(const Memory& memory);
Memory memory_from(const Json& entries);

}  // namespace softcard::control
