// GENERATE KEY PAIR (3.14)
#include "card-core/crypto/public_key.hpp"
#include "card-core/tlv.hpp"
#include "profiles/cardos/card/commands/commands.hpp"
#include "profiles/cardos/card/security/algorithms.hpp"

namespace softcard::cardos {
namespace {

constexpr std::size_t ccms_overhead = 2;
constexpr std::uint8_t modulus_tag = 0x10;
constexpr std::uint8_t exponent_tag = 0x11;

struct Request {
  Address key;
  FileId public_file = 0;
  int prime_gap_bits = 16;
  int exponent_bits = 160;
};

// The number of extra Rabin-Miller tests is checked and then ignored: OpenSSL makes more anyway.
Result<Request> parse_request(ByteView data) {
  constexpr std::uint8_t max_extra_tests = 13;
  if (data.size() < 4 || data.size() == 7 || data.size() > 8) return sw::wrong_length;
  const auto key = Address::parse(data[0], data[1]);
  if (!key || key->component != 0 || (data.size() > 4 && data[4] > max_extra_tests))
    return sw::invalid_data;
  Request request{*key, word(data[2], data[3])};
  if (data.size() > 5) request.prime_gap_bits = data[5] / 8 * 8;
  if (data.size() > 6) request.exponent_bits = word(data[6], data[7]);
  if (request.exponent_bits < 16) return sw::invalid_data;
  request.exponent_bits = (request.exponent_bits + 7) / 8 * 8;
  return request;
}

Refusal check_placeholders(const Object& modulus, const Object& exponent) {
  constexpr std::size_t least_size = 32;
  constexpr std::size_t most_size = 128;
  const AlgorithmInfo* info = info_of(modulus.algorithm);
  const std::size_t size = modulus.room - std::min(modulus.room, ccms_overhead);
  if (info == nullptr || info->components != 2 || size < least_size || size > most_size)
    return sw::invalid_object;
  if (exponent.room < modulus.room) return sw::no_room;
  for (const Object* component : {&modulus, &exponent}) {
    if (component->generate_bit_enabled() && !component->awaits_generation())
      return sw::right_not_granted;
  }
  return std::nullopt;
}

Refusal check_public_file(const Call& call, const Path& path, Structure structure) {
  const File* file = call.memory.files.find(path);
  if (file == nullptr) return sw::file_not_found;
  if (file->structure != structure) return sw::wrong_structure;
  return check_state(call.memory, path);
}

void fill(const Call& call, Object component, ByteView number, std::size_t size) {
  component.data = to_ccms(join(Bytes(size - number.size(), 0), number));
  component.flags &= low_byte(~unsigned{Object::generate_bit});
  put_object(call.memory.files.edit(call.df_path()), component);
}

Result<std::vector<Object>> five_placeholders(const Call& call, Address address) {
  constexpr std::size_t least_size = 32;
  constexpr std::size_t most_size = 128;
  std::vector<Object> parts;
  for (; address.component < 5; ++address.component) {
    const std::optional<Object> part = object_in(call.df(), address);
    if (!part) return sw::not_found;
    parts.push_back(*part);
    if (part->room < least_size || part->room > most_size) return sw::invalid_object;
    if (part->room < parts[0].room) return sw::no_room;
    if (part->generate_bit_enabled() && !part->awaits_generation()) return sw::right_not_granted;
  }
  return parts;
}

/// V4.3B. Primes of the lengths that the request asks for would not fit the placeholders, and Go
/// programs refuse an exponent of the length that it asks for.
Response generate_five_parts(const Call& call, const Request& request) {
  Result<std::vector<Object>> parts = five_placeholders(call, request.key);
  if (!parts) return parts.status();
  const Path public_path = call.df_path().child(request.public_file);
  if (const Refusal refusal = check_public_file(call, public_path, Structure::transparent))
    return *refusal;
  std::set<Right> rights{right_for(call.memory.file(public_path), ac::update)};
  for (const Object& part : *parts) rights.insert(part.access[object_ac::generate]);
  for (const Right right : rights) {
    if (const Refusal refusal = call.require(right)) return *refusal;
  }

  const std::size_t size = parts->front().room;
  const crypto::RsaFactors key = crypto::generate_rsa_factors(static_cast<int>(16 * size));
  const Bytes numbers =
      join(tlv(0x81, crypto::modulus_of(key)), tlv(0x82, crypto::public_exponent_of(key)));
  const Bytes public_key = join(Bytes{0x7F}, tlv(0x49, numbers));
  if (public_key.size() > call.memory.file(public_path).content.size()) return sw::no_room;
  call.memory.files.edit(public_path).write(0, public_key);
  for (Object& part : *parts) {
    const Bytes& number = key.at(part.address.component);
    part.data = join(Bytes(size - number.size(), 0), number);
    part.flags &= low_byte(~unsigned{Object::generate_bit});
    put_object(call.memory.files.edit(call.df_path()), part);
  }
  return sw::ok;
}

}  // namespace

Refusal find_generating_df(Call& call) {
  call.protection.command = sm_keys(call.df(), sm::generate_key);
  return std::nullopt;
}

Response generate_key_pair(Call& call) {
  Result<Request> request = parse_request(call.command.data);
  if (!request) return request.status();
  const std::optional<Object> modulus = object_in(call.df(), request->key);
  const AlgorithmInfo* info = modulus ? info_of(modulus->algorithm) : nullptr;
  if (info != nullptr && info->has_five_parts() && call.has(Feature::rsa_in_five_parts))
    return generate_five_parts(call, *request);
  const std::optional<Object> exponent =
      object_in(call.df(), {request->key.kind, request->key.id, 1});
  if (!modulus || !exponent) return sw::not_found;
  const Path public_path = call.df_path().child(request->public_file);
  if (const Refusal refusal = check_public_file(call, public_path, Structure::linear_tlv))
    return *refusal;
  File public_file = call.memory.file(public_path);

  // A right that is named twice is used once.
  for (const Right right :
       std::set{modulus->access[object_ac::generate], exponent->access[object_ac::generate],
                right_for(public_file, ac::append)}) {
    if (const Refusal refusal = call.require(right)) return *refusal;
  }
  if (const Refusal refusal = check_placeholders(*modulus, *exponent)) return *refusal;
  const std::size_t size = modulus->room - ccms_overhead;
  const int bits = static_cast<int>(8 * size);
  if (request->prime_gap_bits > bits / 4 || request->exponent_bits > bits) return sw::invalid_data;

  const crypto::RsaKey key =
      call.has(Feature::rsa_in_five_parts)
          ? crypto::whole_key(crypto::generate_rsa_factors(bits))
          : crypto::generate_rsa(bits, request->prime_gap_bits, request->exponent_bits);
  for (const Bytes& record : {simple_tlv(modulus_tag, to_ccms(key.modulus)),
                              simple_tlv(exponent_tag, to_ccms(key.public_exponent))}) {
    if (const Refusal refusal = add_record(public_file, record)) return *refusal;
  }
  call.memory.files.put(public_path, std::move(public_file));
  fill(call, *modulus, key.modulus, size);
  fill(call, *exponent, key.private_exponent, size);
  return sw::ok;
}

}  // namespace softcard::cardos
