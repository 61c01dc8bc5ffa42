#include "profiles/euicc/host/package/element_list.hpp"

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/protocol/der.hpp"

namespace softcard::euicc::package {

void ElementList::add(TlvTag tag, ByteView fields, Support support) {
  TlvBuilder header;
  if (support == Support::mandated) header.add(common_field::mandated.tag, {});
  add_integer(header, common_field::identification, ++count_);
  elements_.add(tag, join(header.wrapped_in(common_field::header.tag), fields));
}

void ElementList::add_again(ByteView element) {
  for (const auto& [tag, value] : objects_in(element)) {
    const Fields fields(value, "a stored element");
    const bool is_mandated =
        fields.inside(common_field::header).find(common_field::mandated).has_value();
    TlvBuilder rest;
    for (auto field = std::next(fields.begin()); field != fields.end(); ++field)
      rest.add(field->tag, field->value);
    add(tag, rest.bytes(), is_mandated ? Support::mandated : Support::optional);
  }
}

void add_integer(TlvBuilder& fields, const Field& field, std::size_t number,
                 std::optional<std::size_t> usual) {
  if (number != usual) fields.add_coded(der::number(field.tag, number));
}

}  // namespace softcard::euicc::package
