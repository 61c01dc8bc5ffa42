#include "profiles/uicc/card/aka_parameters.hpp"

#include <bit>

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"
#include "profiles/telecom/card/layout.hpp"

namespace softcard::uicc {
namespace {

namespace aka_tag {
enum : std::uint8_t {
  flags = 0x80,
  algorithm,
  key,
  operator_key,
  constants,
  sizes,
  largest_step,
  age_limit,
  counters_of,
  authentications_left,
};
}

namespace aka_flag {
enum : std::uint8_t { can_authenticate = 1, xor_checks_sqn = 2, conceals_sqn = 4 };
}

constexpr std::size_t aka_number_size = 6;

Bytes encode_parameters(const AkaParameters& parameters) {
  TlvBuilder fields;
  const auto add_if_any = [&](TlvTag tag, std::optional<std::uint64_t> number) {
    if (number) fields.add_number(tag, *number, aka_number_size);
  };
  unsigned flags = 0;
  if (parameters.can_authenticate) flags |= aka_flag::can_authenticate;
  if (parameters.xor_checks_sqn) flags |= aka_flag::xor_checks_sqn;
  if (parameters.conceals_sqn) flags |= aka_flag::conceals_sqn;
  fields.add_number(aka_tag::flags, flags);
  if (const std::optional<telecom::Keys>& keys = parameters.own_keys) {
    fields.add(aka_tag::algorithm, to_bytes(keys->algorithm));
    fields.add(aka_tag::key, keys->ki).add(aka_tag::operator_key, keys->opc);
  }
  if (parameters.constants != crypto::MilenageConstants())
    fields.add(aka_tag::constants, encode_constants(parameters.constants));
  const crypto::TuakParameters& tuak = parameters.tuak;
  fields.add(aka_tag::sizes,
             Bytes{low_byte(parameters.xor_res_size), low_byte(tuak.mac_size),
                   low_byte(tuak.res_size), low_byte(tuak.ck_ik_size), low_byte(tuak.iterations)});
  add_if_any(aka_tag::largest_step, parameters.largest_step);
  add_if_any(aka_tag::age_limit, parameters.age_limit);
  add_if_any(aka_tag::counters_of, parameters.counters_of);
  add_if_any(aka_tag::authentications_left, parameters.authentications_left);
  return fields.bytes();
}

AkaParameters decode_parameters(const TlvList& fields) {
  const auto bytes = [&](TlvTag tag) { return to_bytes(fields.find(tag).value_or(ByteView())); };
  const auto number = [&](TlvTag tag) -> std::optional<std::uint64_t> {
    if (!fields.find(tag)) return std::nullopt;
    return to_number(padded(bytes(tag), aka_number_size, 0));
  };
  const std::uint8_t flags = padded(bytes(aka_tag::flags), 1, 0)[0];
  const Bytes sizes = padded(bytes(aka_tag::sizes), 5, 0);
  AkaParameters parameters{.can_authenticate = (flags & aka_flag::can_authenticate) != 0,
                           .tuak = {.mac_size = sizes[1],
                                    .res_size = sizes[2],
                                    .ck_ik_size = sizes[3],
                                    .iterations = sizes[4]},
                           .xor_res_size = sizes[0],
                           .xor_checks_sqn = (flags & aka_flag::xor_checks_sqn) != 0,
                           .conceals_sqn = (flags & aka_flag::conceals_sqn) != 0,
                           .largest_step = number(aka_tag::largest_step),
                           .age_limit = number(aka_tag::age_limit),
                           .authentications_left = number(aka_tag::authentications_left)};
  if (const auto id = number(aka_tag::counters_of))
    parameters.counters_of = static_cast<FileId>(*id);
  if (const auto constants = fields.find(aka_tag::constants))
    parameters.constants = decode_constants(padded(*constants, milenage_constants_size, 0));
  if (fields.find(aka_tag::algorithm)) {
    parameters.own_keys = {to_text(bytes(aka_tag::algorithm)), bytes(aka_tag::key),
                           bytes(aka_tag::operator_key)};
  }
  return parameters;
}

bool is_power_of_two_in(std::size_t size, std::size_t least, std::size_t most) {
  return std::has_single_bit(size) && size >= least && size <= most;
}

}  // namespace

std::string AkaParameters::value_name(const Path& application) {
  return "aka_" + to_hex(application.ids());
}

AkaParameters AkaParameters::of(const Memory& memory, const Path& application) {
  const Bytes* stored = memory.values.find(value_name(application));
  if (stored == nullptr) return {};
  const AkaParameters parameters = decode_parameters(objects_in(*stored));
  return parameters.has_valid_sizes() ? parameters : AkaParameters{.can_authenticate = false};
}

void AkaParameters::store(Memory& memory, const Path& application) const {
  Bytes coded = encode_parameters(*this);
  if (coded == encode_parameters({})) return memory.values.erase(value_name(application));
  memory.values.put(value_name(application), std::move(coded));
}

telecom::Keys AkaParameters::keys(const Memory& memory) const {
  return own_keys ? *own_keys : telecom::keys_of(memory);
}

// TS 35.231 5.1 and TS 34.108 8.1.2.1
bool AkaParameters::has_valid_sizes() const {
  using telecom::key_size;
  const bool are_results_valid =
      is_power_of_two_in(xor_res_size, 4, 16) && is_power_of_two_in(tuak.res_size, 4, 32) &&
      is_power_of_two_in(tuak.mac_size, 8, 32) && is_power_of_two_in(tuak.ck_ik_size, 16, 32);
  if (!are_results_valid || tuak.iterations == 0) return false;
  if (!own_keys) return true;
  const auto& [algorithm, key, operator_key] = *own_keys;
  if (is_for_tuak())
    return is_power_of_two_in(key.size(), 16, 32) && operator_key.size() == crypto::topc_size;
  return key.size() == key_size && operator_key.size() == key_size;
}

Bytes encode_constants(const crypto::MilenageConstants& constants) {
  Bytes bytes = to_bytes(constants.rotations);
  for (const crypto::MilenageConstants::Block& block : constants.blocks) append(bytes, block);
  return bytes;
}

crypto::MilenageConstants decode_constants(ByteView bytes) {
  crypto::MilenageConstants constants;
  const auto take = [&bytes](auto& part) {
    std::ranges::copy(bytes.first(part.size()), part.begin());
    bytes = bytes.subspan(part.size());
  };
  take(constants.rotations);
  for (crypto::MilenageConstants::Block& block : constants.blocks) take(block);
  return constants;
}

}  // namespace softcard::uicc
