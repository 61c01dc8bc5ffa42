#include "driver/verbs/request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "card-core/image/entries.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard::verbs {

void Request::allow_only(const std::vector<std::string_view>& fields) const {
  for (const auto& [name, given] : fields_.items()) {
    if (std::ranges::count(fields, name) == 0)
      throw UsageError(unknown_name("field", name, fields));
  }
}

bool Request::has(const char* field) const {
  return fields_.contains(field) && !fields_.at(field).is_null();
}

std::string Request::text(const char* field) const {
  return value(field, Json::value_t::string, "a text");
}

std::size_t Request::number(const char* field, std::size_t most) const {
  const std::size_t given =
      value(field, Json::value_t::number_unsigned, "a whole number from 0 on");
  if (given > most) throw UsageError(fmt::format("{} must be at most {}", field, most));
  return given;
}

std::string Request::path(const char* field) const {
  std::string given = text(field);
  if (!given.starts_with('/') || given.find('\0') != given.npos)
    throw UsageError(fmt::format("{} must be an absolute path", field));
  std::error_code ignored;
  if (std::filesystem::is_other(given, ignored)) throw Error(given + " is not a regular file");
  return given;
}

std::string Request::card(const char* field) const {
  const std::string given = text(field);
  return given.find('/') != given.npos ? path(field) : Template::named(given).name();
}

Memory Request::memory(const char* field) const {
  return memory_from(value(field, Json::value_t::object, "an object"));
}

std::optional<std::string> Request::optional_text(const char* field) const {
  return has(field) ? std::optional(text(field)) : std::nullopt;
}

bool Request::flag(const char* field) const {
  return has(field) && value(field, Json::value_t::boolean, "true or false").get<bool>();
}

std::vector<std::string> Request::texts(const char* field) const {
  std::vector<std::string> found;
  if (!has(field)) return found;
  for (const Json& item : value(field, Json::value_t::array, "a list")) {
    if (!item.is_string()) throw UsageError(fmt::format("{} must be a list of texts", field));
    found.push_back(item);
  }
  return found;
}

std::vector<std::int32_t> Request::numbers(const char* field) const {
  std::vector<std::int32_t> found;
  if (!has(field)) return found;
  for (const Json& item : value(field, Json::value_t::array, "a list")) {
    if (!item.is_number_integer() || item != item.get<std::int32_t>())
      throw UsageError(fmt::format("{} must be a list of whole numbers of 32 bits", field));
    found.push_back(item);
  }
  return found;
}

Settings Request::settings() const {
  Settings found;
  if (!has("settings")) return found;
  for (const auto& [name, given] : value("settings", Json::value_t::object, "an object").items()) {
    if (!given.is_string() && !given.is_boolean() && !given.is_number_integer())
      throw UsageError(name + ": must be a text, a whole number, true or false");
    found[canonical(name)] = given.is_string() ? given.get<std::string>() : given.dump();
  }
  return has("folder") ? with_absolute_paths(std::move(found), path("folder")) : found;
}

Secrets Request::secrets() const {
  return flag("show_secrets") ? Secrets::shown : Secrets::masked;
}

const Json& Request::value(const char* field, Json::value_t type, const char* form) const {
  if (!has(field)) throw UsageError(fmt::format("the request lacks the field {}", field));
  if (fields_.at(field).type() != type) throw UsageError(fmt::format("{} must be {}", field, form));
  return fields_.at(field);
}

Json entries_of(const Memory& memory) {
  Json entries = Json::object();
  for (const auto& [name, value] : to_entries(memory)) entries[name] = to_hex(value);
  return entries;
}

Memory memory_from(const Json& entries) {
  Entries parsed;
  for (const auto& [name, value] : entries.items()) {
    if (!value.is_string()) throw UsageError("an entry's value must be hex");
    parsed[name] = from_hex(value.get<std::string>());
  }
  return from_entries(parsed);
}

}  // namespace softcard::verbs
