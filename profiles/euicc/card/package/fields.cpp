#include "profiles/euicc/card/package/fields.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"

namespace softcard::euicc::package {

void fail(Status status, const std::string& cause) {
  throw Failure(static_cast<int>(status), cause);
}

ByteView Field::checked(ByteView value) const {
  if (value.size() >= least && value.size() <= most) return value;
  std::string sizes = std::to_string(least);
  if (most != least) sizes += most == SIZE_MAX ? " or more" : fmt::format(" to {}", most);
  fail(Status::bad_values, fmt::format("{} has {} bytes, not {}", name, value.size(), sizes));
}

Fields::Fields(ByteView bytes, std::string_view name) : name_(name) {
  std::optional<TlvList> objects = TlvList::parse(bytes);
  if (!objects) fail(Status::invalid_request_format, fmt::format("{} is not in DER", name));
  objects_ = std::move(*objects);
}

std::optional<ByteView> Fields::find(const Field& field) const {
  const std::optional<ByteView> value = objects_.find(field.tag);
  if (!value) return std::nullopt;
  return field.checked(*value);
}

ByteView Fields::get(const Field& field) const {
  const std::optional<ByteView> value = find(field);
  if (!value) fail(Status::invalid_request_format, fmt::format("{} lacks {}", name_, field.name));
  return *value;
}

unsigned Fields::number(const Field& field) const {
  constexpr unsigned largest = 0x7FFF;
  return number_in(get(field), field.name, largest);
}

unsigned Fields::number_or(const Field& field, unsigned usual) const {
  return find(field) ? number(field) : usual;
}

// Some writers leave out the zero before a high first bit. No number here can be negative.
unsigned number_in(ByteView value, std::string_view name, unsigned most) {
  if (value.empty() || value.size() > sizeof(unsigned) || to_number(value) > most)
    fail(Status::bad_values, fmt::format("{} is not a number from 0 to {}", name, most));
  return static_cast<unsigned>(to_number(value));
}

}  // namespace softcard::euicc::package
