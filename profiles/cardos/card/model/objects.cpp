#include "profiles/cardos/card/model/objects.hpp"

#include "profiles/cardos/card/model/fci.hpp"

namespace softcard::cardos {
namespace {

constexpr std::string_view object_prefix = "object/";
constexpr std::string_view environment_prefix = "environment/";

constexpr std::size_t parameters_size = 8;

/// In an image an object is its class, id and room, its parameters, AC and SM bytes, and its data.
constexpr std::size_t stored_header_size =
    3 + parameters_size + object_ac::count + object_sm::count;

Object decode_object(ByteView stored) {
  const Bytes header = padded(stored, stored_header_size, 0);
  const ByteView definitions = ByteView(header).subspan(3 + parameters_size);
  Object object{.address = Address::parse(header[0], header[1]).value_or(Address()),
                .access = to_bytes(definitions.first(object_ac::count)),
                .sm = to_bytes(definitions.last(object_sm::count)),
                .data = to_bytes(stored.subspan(std::min(stored.size(), stored_header_size))),
                .room = header[2]};
  object.set_parameters(ByteView(header).subspan(3));
  return object;
}

StoredEnvironment decode_environment(ByteView stored) {
  return *StoredEnvironment::from_seci(stored);
}

/// What an attribute takes of its DF's body (3.28). Nothing for those that are part of the header.
std::size_t body_bytes(const std::string& name, ByteView value) {
  if (name.starts_with(object_prefix)) return decode_object(value).room + 14;
  if (name.starts_with(environment_prefix)) return 11;
  const bool plain = name == attribute::df_name || name == attribute::dsi || name == attribute::atr;
  return plain ? value.size() + 2 : 0;
}

/// Of the DF attribute that holds an object.
std::string attribute_name(const Address& address) {
  return std::string(object_prefix) + to_hex(std::array{address.object_class(), address.id});
}

std::string environment_attribute(std::uint8_t id) {
  return std::string(environment_prefix) + byte_to_hex(id);
}

}  // namespace

std::optional<Address> Address::parse(std::uint8_t object_class, std::uint8_t id) {
  const Address address{static_cast<Kind>(object_class & ~7U), id, low_byte(object_class & 7)};
  const bool known =
      address.kind == Kind::auth || address.kind == Kind::sm || address.kind == Kind::pso;
  const bool valid = id != 0 && (address.kind == Kind::test ? id <= 0x7F : known && id != 0xFF);
  return valid ? std::optional(address) : std::nullopt;
}

Bytes Object::parameters() const {
  return {options,       flags,     static_cast<std::uint8_t>(algorithm),
          error_counter, uses_left, dek,
          uses_of_right, min_length};
}

void Object::set_parameters(ByteView bytes) {
  options = bytes[0];
  flags = bytes[1];
  algorithm = static_cast<Algorithm>(bytes[2]);
  error_counter = bytes[3];
  uses_left = bytes[4];
  dek = bytes[5];
  uses_of_right = bytes[6];
  min_length = bytes[7];
}

Result<Object> Object::from_oci(ByteView oci) {
  const auto items = TlvList::parse_simple(oci);
  if (!items) return sw::broken_tlv;
  const ByteView place = items->find(tag::id).value_or(ByteView());
  const auto address = place.size() == 2 ? Address::parse(place[0], place[1]) : std::nullopt;
  const ByteView parameters = items->find(tag::status).value_or(ByteView());
  const auto access = items->find(tag::access);
  const ByteView sm = items->find(tag::sm).value_or(ByteView());
  const ByteView data = items->find(tag::data).value_or(ByteView());
  if (!address || parameters.size() != parameters_size || !access ||
      access->size() > object_ac::count || sm.size() > object_sm::count || data.empty()) {
    return sw::invalid_data;
  }
  Object object{.address = *address,
                .access = padded(*access, object_ac::count, never),
                .sm = padded(sm, object_sm::count, SmKeys::no_sm),
                .data = to_bytes(data),
                .room = data.size()};
  object.set_parameters(parameters);
  return object;
}

Bytes Object::to_oci() const {
  return join(simple_tlv(tag::id, Bytes{address.object_class(), address.id}),
              simple_tlv(tag::status, parameters()),
              simple_tlv(tag::access, without_trailing(access, never)),
              all_equal(sm, SmKeys::no_sm)
                  ? Bytes()
                  : simple_tlv(tag::sm, without_trailing(sm, SmKeys::no_sm)),
              simple_tlv(tag::data, data));
}

Result<StoredEnvironment> StoredEnvironment::from_seci(ByteView seci) {
  const auto items = TlvList::parse_simple(seci);
  if (!items) return sw::broken_tlv;
  const ByteView id = items->find(tag::id).value_or(ByteView());
  const auto access = items->find(tag::access);
  const ByteView ids = items->find(tag::data).value_or(ByteView());
  if (id.size() != 1 || id[0] == 0xFF || !access || access->size() > 2 ||
      ids.size() != Environment::count) {
    return sw::invalid_data;
  }
  StoredEnvironment stored{.id = id[0], .restore = access->empty() ? never : access->front()};
  std::ranges::copy(ids, stored.environment.ids.begin());
  return stored;
}

Bytes StoredEnvironment::to_seci() const {
  return join(simple_tlv(tag::id, Bytes{id}), simple_tlv(tag::access, Bytes{restore}),
              simple_tlv(tag::data, environment.ids));
}

void put_object(File& directory, const Object& object) {
  directory.attributes[attribute_name(object.address)] =
      join(Bytes{object.address.object_class(), object.address.id, low_byte(object.room)},
           object.parameters(), object.access, object.sm, object.data);
}

void put_environment(File& directory, const StoredEnvironment& stored) {
  directory.attributes[environment_attribute(stored.id)] = stored.to_seci();
}

std::optional<Object> object_in(const File& directory, const Address& address) {
  const ByteView stored = directory.attribute(attribute_name(address));
  return stored.empty() ? std::nullopt : std::optional(decode_object(stored));
}

std::vector<Object> objects_in(const File& directory, std::optional<Kind> kind) {
  std::vector<Object> objects;
  for (const auto& [name, value] : directory.attributes) {
    if (!name.starts_with(object_prefix) || value.empty()) continue;
    if (!kind || value[0] == static_cast<std::uint8_t>(*kind))
      objects.push_back(decode_object(value));
  }
  return objects;
}

std::vector<StoredEnvironment> environments_in(const File& directory) {
  std::vector<StoredEnvironment> environments;
  for (const auto& [name, value] : directory.attributes) {
    if (name.starts_with(environment_prefix)) environments.push_back(decode_environment(value));
  }
  return environments;
}

std::size_t object_count(const File& directory) {
  return std::ranges::count_if(directory.attributes, [](const auto& entry) {
    return body_bytes(entry.first, entry.second) > 0;
  });
}

std::ptrdiff_t free_body(const File& directory) {
  std::size_t used = 0;
  for (const auto& [name, value] : directory.attributes) used += body_bytes(name, value);
  return static_cast<std::ptrdiff_t>(capacity_of(directory)) - static_cast<std::ptrdiff_t>(used);
}

std::optional<Path> nearest_holder(const Memory& memory, Path start, std::string_view attribute) {
  while (!memory.file(start).attributes.contains(attribute)) {
    if (start.is_root()) return std::nullopt;
    start = start.parent();
  }
  return start;
}

Result<Found> find_object(const Memory& memory, const Path& start, const Address& address) {
  const std::string name = attribute_name(address);
  const std::optional<Path> holder = nearest_holder(memory, start, name);
  if (!holder) return sw::not_found;
  Found found{*holder, decode_object(memory.file(*holder).attribute(name))};
  if (*holder != start && !found.object.passed_on()) return sw::not_found;
  return found;
}

Result<StoredEnvironment> find_environment(const Memory& memory, const Path& start,
                                           std::uint8_t id) {
  const std::string name = environment_attribute(id);
  const std::optional<Path> holder = nearest_holder(memory, start, name);
  return holder ? Result(decode_environment(memory.file(*holder).attribute(name))) : sw::not_found;
}

}  // namespace softcard::cardos
