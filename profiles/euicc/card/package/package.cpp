#include "profiles/euicc/card/package/package.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/installer.hpp"

namespace softcard::euicc::package {
namespace {

Tlv take_element(ByteView& rest, std::size_t offset) {
  const std::optional<TlvTag> tag = take_tag(rest);
  const std::optional<std::size_t> length = tag ? take_length(rest) : std::nullopt;
  if (!tag || !length || *length > rest.size()) {
    fail(Status::invalid_request_format,
         fmt::format("the element at byte {} is cut short, or is not in DER", offset));
  }
  const ByteView value = rest.first(*length);
  rest = rest.subspan(*length);
  return {*tag, value};
}

/// Gives each failure the number of its element, or else its place.
void install_element(Installer& installer, const Tlv& whole, std::size_t offset) {
  std::optional<unsigned> number;
  try {
    if (whole.tag == element::header) fail(Status::invalid_request_format, "it is a second header");
    const Fields fields(whole.value, "it");
    const Fields header = fields.inside(common_field::header);
    if (fields.begin()->tag != common_field::header.tag)
      fail(Status::invalid_request_format, "its header does not come first");
    number = header.number(common_field::identification);
    installer.install(whole, fields, header.find(common_field::mandated).has_value());
  } catch (const Failure& failure) {
    const std::string place =
        number ? fmt::format("element {}", *number) : fmt::format("the element at byte {}", offset);
    throw Failure(failure.status, place + ": " + failure.what(), number);
  }
}

}  // namespace

Memory unpack(ByteView package) {
  if (package.size() > largest_package)
    fail(Status::not_enough_memory, "a package has at most 4 MiB");
  if (!is_package(package))
    fail(Status::invalid_request_format,
         "a profile package starts with its header, and this does not");
  ByteView rest = package;
  Installer installer(take_element(rest, 0).value);
  for (bool has_ended = false; !has_ended;) {
    if (rest.empty()) fail(Status::invalid_request_format, "the package lacks its end element");
    const std::size_t offset = package.size() - rest.size();
    const Tlv next = take_element(rest, offset);
    install_element(installer, next, offset);
    has_ended = next.tag == element::end;
  }
  if (!rest.empty())
    fail(Status::invalid_request_format,
         fmt::format("{} bytes follow the end element", rest.size()));
  return installer.finish();
}

std::string profile_type(ByteView package) {
  if (take_tag(package) != element::header) return "";
  const std::optional<std::size_t> length = take_length(package);
  if (!length || *length > package.size()) return "";
  const TlvList header = objects_in(package.first(*length));
  return to_text(header.find(header_field::profile_type.tag).value_or(ByteView()));
}

bool is_package(ByteView start) {
  const Bytes of_version{low_byte(header_field::major_version.tag), 1};
  return take_tag(start) == element::header && take_length(start) && starts_with(start, of_version);
}

}  // namespace softcard::euicc::package
