#pragma once

#include "card-core/memory.hpp"
#include "driver/reports/json_value.hpp"
#include "profiles/kit/setting.hpp"
#include "profiles/kit/view.hpp"

namespace softcard::verbs {

/// A verb's name and its fields. A missing or wrong field is thrown as a UsageError that names it.
class Request {
 public:
  /// `fields` must be an object.
  explicit Request(Json fields) : fields_(std::move(fields)) {}

  void allow_only(const std::vector<std::string_view>& fields) const;

  /// A field whose value is null counts as missing.
  bool has(const char* field) const;

  std::string text(const char* field) const;
  std::size_t number(const char* field, std::size_t most) const;

  /// The path must be absolute, since the caller may work in another folder.
  std::string path(const char* field) const;

  /// Gives the path of a regular file, or the name of a template.
  std::string card(const char* field) const;
  Memory memory(const char* field) const;

  // For a missing field, these give false or nothing.
  bool flag(const char* field) const;
  std::optional<std::string> optional_text(const char* field) const;
  std::vector<std::string> texts(const char* field) const;
  std::vector<std::int32_t> numbers(const char* field) const;

  /// Reads the field `settings`. A file that one of them names counts from the field `folder`.
  Settings settings() const;

  /// Reads the field `show_secrets`.
  Secrets secrets() const;

 private:
  const Json& value(const char* field, Json::value_t type, const char* form) const;

  Json fields_;
};

/// A card's memory travels as the entries of image format 1, in hex.
Json entries_of(const Memory& memory);
Memory memory_from(const Json& entries);

}  // namespace softcard::verbs
