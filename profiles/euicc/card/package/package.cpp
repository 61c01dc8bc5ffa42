#include "profiles/euicc/card/package/package.hpp"

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/difference.hpp"
#include "profiles/euicc/card/package/fields.hpp"

namespace softcard::euicc::package {

Memory unpack(ByteView package) {
  if (!is_package(package)) fail(Status::invalid_request_format, "this is no profile package");
  Memory memory;
  for (const auto& [tag, value] : Fields(package, "the package")) {
    if (tag == 0xA0 || tag == 0xAA) continue;
    if (tag != 0xA9) fail(Status::pe_not_supported, "the card lacks an element of this package");
    apply_difference(memory, Fields(value, "nonStandard").get({0x82, "content"}));
  }
  if (memory.files.find(Path()) == nullptr) fail(Status::bad_values, "the package makes no MF");
  memory.keep_changes();
  return memory;
}

std::string profile_type(ByteView package) {
  return to_text(objects_in(package).find({0xA0, 0x82}).value_or(ByteView()));
}

bool is_package(ByteView start) {
  return take_tag(start) == 0xA0 && take_length(start) && starts_with(start, Bytes{0x80, 0x01});
}

}  // namespace softcard::euicc::package
