#include "profiles/cardos/card/commands/commands.hpp"
#include "profiles/cardos/card/security/object_use.hpp"

namespace softcard::cardos {
namespace {

constexpr std::size_t max_random_size = 0xF8;

Refusal take_as_target(Call& call, Result<Found> found) {
  if (!found) return found.status();
  call.target_object = *found;
  return std::nullopt;
}

Refusal find_by_p2(Call& call, Environment::Component component, Kind kind, bool with_response) {
  if (call.command.p1 != 0) return sw::invalid_p1_p2;
  const Refusal refusal = call.command.p2 == 0
                              ? find_in_environment(call, component, kind)
                              : find_by_id_byte(call, static_cast<std::uint8_t>(kind));
  if (!refusal) protect_use(call, with_response);
  return refusal;
}

Bytes signature_input(const Key& key, ByteView data) {
  return key.info().hashes ? crypto::Sha1().with(data).digest() : to_bytes(data);
}

Response set_component(const Call& call) {
  constexpr std::array<std::uint8_t, Environment::count> tags{0xB4, 0xB6, 0xAA, 0xB8, 0xA4, 0xA2};
  const auto* component = std::ranges::find(tags, call.command.p2);
  if (component == tags.end()) return sw::invalid_p1_p2;
  const ByteView reference = call.command.data;
  if (reference.size() != 3 || (reference[0] != 0x83 && reference[0] != 0x84) || reference[1] != 1)
    return sw::invalid_data;
  std::optional<Environment> environment = call.channel.security.environment();
  if (!environment) return sw::not_found;
  environment->ids[component - tags.begin()] = reference[2];
  call.channel.security.set_environment(*environment);
  return sw::ok;
}

Response restore_environment(const Call& call) {
  if (!call.command.data.empty()) return sw::lc_contradicts_p1_p2;
  Result<StoredEnvironment> stored = find_environment(call.memory, call.df_path(), call.command.p2);
  if (!stored) return stored.status();
  if (const Refusal refusal = call.require(stored->restore)) return *refusal;
  call.channel.security.set_environment(stored->environment);
  return sw::ok;
}

}  // namespace

Refusal find_by_id_byte(Call& call, std::uint8_t object_class) {
  constexpr std::uint8_t backtrack = 0x80;
  const auto address = Address::parse(object_class, call.command.p2 & 0x7F);
  if (!address) return sw::invalid_p1_p2;
  return take_as_target(
      call, find_object(call.memory, (call.command.p2 & backtrack) != 0 ? call.df_path() : Path(),
                        *address));
}

Refusal find_in_environment(Call& call, Environment::Component component, Kind kind) {
  const std::optional<Environment> environment = call.channel.security.environment();
  if (!environment) return sw::not_found;
  return take_as_target(
      call, find_object(call.memory, call.df_path(), {kind, environment->ids[component]}));
}

void protect_use(Call& call, bool with_response) {
  const Object& object = call.target().object;
  call.protection = {object.access[object_ac::use], SmKeys::at(object.sm, object_sm::use_in),
                     SmKeys::at(object.sm, with_response ? object_sm::use_out : object_sm::none)};
}

Refusal find_test(Call& call) {
  return find_by_p2(call, Environment::test, Kind::test, false);
}

Refusal find_auth_key(Call& call) {
  return find_by_p2(call, Environment::authentication, Kind::auth, true);
}

// 3.37
Response verify_pin(Call& call) {
  Result<Key> pin = key_of(call, call.target(), {Purpose::pin}, Usage::sign_or_decipher);
  if (!pin) return pin.status();
  if (call.command.data.empty()) return sw::wrong_length;
  return run_test(call, call.target(),
                  [&] { return crypto::same_secret(pin->components[0], call.command.data); });
}

// 3.15
Response get_challenge(Call& call) {
  if (!call.command.le) return sw::wrong_le;
  call.channel.challenge = crypto::random_bytes(std::min(*call.command.le, max_random_size));
  return call.channel.challenge;
}

// 3.17
Response give_random(Call& call) {
  if (call.command.data.empty() || call.command.data.size() > max_random_size)
    return sw::wrong_length;
  call.channel.external_random = to_bytes(call.command.data);
  return sw::ok;
}

// 3.12
Response external_authenticate(Call& call) {
  Result<Key> key =
      key_of(call, call.target(), {Purpose::mac, Purpose::signature}, Usage::verify_or_encipher);
  if (!key) return key.status();
  const ByteView response = call.command.data;
  if (response.empty()) return sw::wrong_length;
  Result<Bytes> challenge = take_random(call.channel.challenge, call.target().object);
  if (!challenge) return challenge.status();
  return run_test(call, call.target(), [&] {
    return key->info().purpose == Purpose::mac
               ? crypto::same_secret(mac(*key, *challenge), response)
               : verify(*key, signature_input(*key, *challenge), response);
  });
}

// 3.21
Response internal_authenticate(Call& call) {
  Result<Key> key =
      key_of(call, call.target(), {Purpose::mac, Purpose::signature}, Usage::sign_or_decipher);
  if (!key) return key.status();
  const ByteView input = call.command.data;
  if (input.empty()) return sw::wrong_length;
  Result<Bytes> output = key->info().purpose == Purpose::mac
                             ? mac(*key, input)
                             : sign(*key, signature_input(*key, input));
  if (output) count_use(call, call.target());
  return respond(output);
}

// 3.32
Response reset_security_status(Call& call) {
  constexpr std::uint16_t of_mf = 0x0000;
  constexpr std::uint16_t of_current_df = 0x0080;
  if (call.command.p1p2() != of_mf && call.command.p1p2() != of_current_df)
    return sw::invalid_p1_p2;
  call.channel.security.withdraw_all(call.memory,
                                     call.command.p1p2() == of_mf ? 0 : call.df_path().depth());
  return sw::ok;
}

// 3.24
Response manage_security_environment(Call& call) {
  enum : std::uint8_t { set = 1, restore = 3 };
  switch (low_nibble(call.command.p1)) {
    case set: return set_component(call);
    case restore: return restore_environment(call);
    default: return sw::invalid_p1_p2;
  }
}

}  // namespace softcard::cardos
