#include "card-core/data_objects.hpp"

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"

namespace softcard {
namespace {

/// 0 unless the bytes start with a tag in the ranges of 11.3.0.
std::size_t tag_size(ByteView bytes) {
  if (bytes.empty() || bytes[0] >> 6 != 2) return 0;
  if ((bytes[0] & 0x1F) != 0x1F) return 1;
  if (bytes.size() < 2 || bytes[1] < 0x1F || bytes[1] == 0x80) return 0;
  if (bytes[1] < 0x80) return 2;
  return bytes.size() >= 3 && bytes[2] < 0x80 ? 3 : 0;
}

}  // namespace

std::optional<ObjectHead> ObjectHead::parse(ByteView bytes) {
  const std::size_t tag = tag_size(bytes);
  if (tag == 0) return std::nullopt;
  ObjectHead head{.tag = bytes.first(tag), .size = tag};
  const ByteView rest = bytes.subspan(tag);
  if (rest.empty()) return head;
  const std::size_t further = rest[0] < 0x80 ? 0 : rest[0] - 0x80;
  if (further > 3 || further >= rest.size()) return std::nullopt;
  const std::size_t length = further == 0 ? rest[0] : to_number(rest.subspan(1, further));
  if (!starts_with(rest, ber_length(length))) return std::nullopt;
  head.length = length;
  head.size += 1 + further;
  return head;
}

DataObjects::DataObjects(ByteView bytes) {
  while (const auto head = ObjectHead::parse(bytes.subspan(size_))) {
    if (!head->length || head->size + *head->length > bytes.size() - size_) break;
    objects_.push_back({head->tag, bytes.subspan(size_, head->size + *head->length)});
    size_ += objects_.back().whole.size();
  }
}

std::optional<ByteView> DataObjects::find(ByteView tag) const {
  for (const Object& object : objects_) {
    if (std::ranges::equal(object.tag, tag)) return object.whole;
  }
  return std::nullopt;
}

Bytes DataObjects::without(ByteView tag) const {
  Bytes rest;
  for (const Object& object : objects_) {
    if (!std::ranges::equal(object.tag, tag)) append(rest, object.whole);
  }
  return rest;
}

}  // namespace softcard
