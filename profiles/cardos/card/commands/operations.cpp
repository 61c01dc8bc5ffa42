// PERFORM SECURITY OPERATION (3.25)
#include "card-core/tlv.hpp"
#include "profiles/cardos/card/commands/commands.hpp"
#include "profiles/cardos/card/security/object_use.hpp"

namespace softcard::cardos {
namespace {

constexpr std::uint8_t padding_indicator = 0x00;
constexpr std::size_t sha1_block = 64;

bool continues_chain(const Call& call) {
  return call.carried_on.chain_operation == call.command.p1p2();
}

/// Adds to the hash of the chain. Gives the digest on its last command, and nothing before.
Result<Bytes> hash_in_chain(const Call& call, ByteView data) {
  if (call.chained() && data.size() % sha1_block != 0) return sw::wrong_length;
  const crypto::Sha1 start =
      continues_chain(call) ? call.carried_on.chain.value_or(crypto::Sha1()) : crypto::Sha1();
  if (!call.chained()) return start.with(data).digest();
  call.channel.unfinished = {.chain_operation = call.command.p1p2(), .chain = start.with(data)};
  return Bytes();
}

/// Tables 3.25.3-1 and 3.25.4-1: what is signed, with its DSI. Nothing in the middle of a chain.
Result<Bytes> signature_input(const Call& call, const Key& key, ByteView given) {
  const bool hashes = key.info().hashes;
  if (call.chained() && !hashes) return sw::chaining_error;
  Result<Bytes> hash = to_bytes(given);
  if (hashes && (!given.empty() || call.chained() || continues_chain(call))) {
    hash = hash_in_chain(call, given);
  } else if (given.empty()) {
    hash = call.channel.hash.empty() ? Result<Bytes>(sw::not_found) : call.channel.hash;
  }
  if (!hash || call.chained()) return hash;

  const bool takes_dsi =
      key.components.size() == 2 && (hashes || call.has(Feature::dsi_without_hashing));
  const std::optional<Path> holder =
      takes_dsi ? nearest_holder(call.memory, call.df_path(), attribute::dsi) : std::nullopt;
  return holder ? join(call.memory.file(*holder).attribute(attribute::dsi), *hash) : *hash;
}

Result<Bytes> verdict(bool right) {
  return right ? Result(Bytes()) : sw::authentication_failed;
}

// 3.25.1
Result<Bytes> verify_checksum(const Call& call, const Key& key) {
  const auto items = TlvList::parse_simple(call.command.data);
  if (!items) return sw::broken_tlv;
  const auto input = items->find(0x80);
  const auto given = items->find(0x8E);
  if (!input || !given) return sw::invalid_data;
  return verdict(crypto::same_secret(mac(key, *input), *given));
}

// 3.25.2
Result<Bytes> compute_checksum(const Call& call, const Key& key) {
  return call.command.data.empty() ? Result<Bytes>(sw::wrong_length) : mac(key, call.command.data);
}

// 3.25.3
Result<Bytes> verify_signature(const Call& call, const Key& key) {
  const auto items = TlvList::parse_simple(call.command.data);
  if (!items) return sw::broken_tlv;
  const std::optional<ByteView> signature = items->find(0x9E);
  if (signature.has_value() == call.chained()) return sw::invalid_data;
  Result<Bytes> input = signature_input(call, key, items->find(0x9A).value_or(ByteView()));
  return input && signature ? verdict(verify(key, *input, *signature)) : input;
}

/// Through a reader without extended APDUs, OpenSC sends the block in a chain.
Result<Bytes> sign_block(const Call& call, const Key& key) {
  const Bytes block =
      join(continues_chain(call) ? call.carried_on.block : Bytes(), call.command.data);
  if (!call.chained()) return sign(key, block);
  if (block.size() > edition_of(call.memory).buffer_size) return sw::wrong_length;
  call.channel.unfinished = {.chain_operation = call.command.p1p2(), .block = block};
  return Bytes();
}

// 3.25.4
Result<Bytes> compute_signature(const Call& call, const Key& key) {
  if (key.info().has_five_parts()) return sign_block(call, key);
  const bool of_stored_hash =
      call.command.data.empty() && !call.chained() && !continues_chain(call);
  if (of_stored_hash && !call.has(Feature::signs_stored_hash)) return sw::unsupported;
  Result<Bytes> input = signature_input(call, key, call.command.data);
  return input && !call.chained() ? sign(key, *input) : input;
}

// 3.25.5
Result<Bytes> encipher_input(const Call& call, const Key& key) {
  Result<Bytes> cryptogram = encipher(key, call.command.data);
  return cryptogram ? join(Bytes{padding_indicator}, *cryptogram) : cryptogram;
}

// 3.25.6
Result<Bytes> decipher_input(const Call& call, const Key& key) {
  const ByteView data = call.command.data;
  if (data.empty() || data[0] != padding_indicator) return sw::invalid_data;
  return decipher(key, data.subspan(1));
}

// 3.25.7
Result<Bytes> compute_hash(const Call& call, const Key& /*key*/) {
  Result<Bytes> hash = hash_in_chain(call, call.command.data);
  call.channel.hash = *hash;
  return hash;
}

struct Operation {
  std::uint16_t p1p2;
  Environment::Component component;
  Purpose purpose;
  Usage usage;
  bool answers;
  bool chains;
  Result<Bytes> (*perform)(const Call&, const Key&);
};

// clang-format off
constexpr Operation operations[] = {  // Table 3.25-1
  {0x00A2, Environment::checksum,  Purpose::mac,       Usage::verify_or_encipher, false, false, verify_checksum},
  {0x8E80, Environment::checksum,  Purpose::mac,       Usage::sign_or_decipher,   true,  false, compute_checksum},
  {0x00A8, Environment::signature, Purpose::signature, Usage::verify_or_encipher, false, true,  verify_signature},
  {0x9E9A, Environment::signature, Purpose::signature, Usage::sign_or_decipher,   true,  true,  compute_signature},
  {0x8680, Environment::cipher,    Purpose::cipher,    Usage::verify_or_encipher, true,  false, encipher_input},
  {0x8086, Environment::cipher,    Purpose::cipher,    Usage::sign_or_decipher,   true,  false, decipher_input},
  {0x9080, Environment::hash,      Purpose::hash,      Usage::sign_or_decipher,   true,  true,  compute_hash},
};
// clang-format on

const Operation* operation_of(const Call& call) {
  return std::ranges::find(operations, call.command.p1p2(), &Operation::p1p2);
}

}  // namespace

Refusal find_operation_key(Call& call) {
  const Operation* operation = operation_of(call);
  if (operation == std::end(operations)) return sw::invalid_p1_p2;
  if (call.chained() && !operation->chains) return sw::chaining_error;
  if (const Refusal refusal = find_in_environment(call, operation->component, Kind::pso))
    return refusal;
  protect_use(call, operation->answers);
  if (continues_chain(call)) call.protection.right = always;  // A chain uses its right once.
  return std::nullopt;
}

Response perform_security_operation(Call& call) {
  const Operation& operation = *operation_of(call);
  Result<Key> key = key_of(call, call.target(), {operation.purpose}, operation.usage);
  if (!key) return key.status();
  Result<Bytes> output = operation.perform(call, *key);
  if (output && !call.chained()) count_use(call, call.target());
  return respond(output);
}

}  // namespace softcard::cardos
