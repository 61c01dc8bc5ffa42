#include "profiles/uicc/card/kept_elements.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"

namespace softcard::uicc {
namespace {

constexpr std::string_view kept_prefix = "package_element_";

namespace kept_tag {
enum : std::uint8_t { summary = 0x80, application, coded };
}

}  // namespace

std::vector<KeptElement> kept_elements(const Memory& memory) {
  std::vector<KeptElement> elements;
  for (const auto& [name, value] : memory.values) {
    if (!name.starts_with(kept_prefix)) continue;
    const TlvList fields = objects_in(value);
    const auto field = [&](TlvTag tag) { return fields.find(tag).value_or(ByteView()); };
    elements.push_back({.summary = to_text(field(kept_tag::summary)),
                        .application = Path().descendant(field(kept_tag::application)),
                        .coded = to_bytes(field(kept_tag::coded))});
  }
  return elements;
}

void store_kept_elements(Memory& memory, const std::vector<KeptElement>& elements) {
  std::size_t number = 0;
  for (const KeptElement& element : elements) {
    TlvBuilder fields;
    fields.add(kept_tag::summary, to_bytes(element.summary));
    fields.add(kept_tag::application, element.application.ids());
    fields.add(kept_tag::coded, element.coded);
    memory.values.put(fmt::format("{}{:02}", kept_prefix, ++number), fields.bytes());
  }
}

}  // namespace softcard::uicc
