#include "profiles/cardos/card/security/secure_messaging.hpp"

#include "card-core/crypto/des.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/security/object_use.hpp"

namespace softcard::cardos {
namespace {

/// What an Le of 00 asks for. An object has one byte for its length, so no secured answer is
/// longer.
constexpr std::size_t longest_answer = 256;

struct SmKey {
  Found found;
  Key key;
};

Result<SmKey> find_key(const Call& call, std::uint8_t id, Purpose purpose, Usage usage) {
  Result<Found> found = find_object(call.memory, call.search_start(), {Kind::sm, id});
  if (!found) return sw::sm_key_not_found;
  Result<Key> key = key_of(call, *found, {purpose}, usage);
  if (key.status() == sw::object_blocked) return key.status();
  if (!key || key->components.size() > 1) return sw::invalid_sm_key;
  return SmKey{*found, *key};
}

/// Finds a key, and uses the right that it asks for. Leaves `found` empty for "no SM".
Refusal claim(const Call& call, std::uint8_t id, Purpose purpose, Usage usage,
              std::optional<SmKey>& found) {
  if (id == SmKeys::no_sm) return std::nullopt;
  Result<SmKey> key = find_key(call, id, purpose, usage);
  if (!key) return key.status();
  found = *key;
  return call.require(key->found.object.access[object_ac::use]);
}

/// The keys of one direction, with the random number that its MAC key asks for.
struct OneWay {
  std::optional<SmKey> enc;
  std::optional<SmKey> sig;
  Bytes random;

  Refusal prepare(const Call& call, SmKeys ids, Usage usage, Bytes& random_store) {
    if (const Refusal refusal = claim(call, ids.enc, Purpose::cipher, usage, enc)) return refusal;
    if (const Refusal refusal = claim(call, ids.sig, Purpose::mac, usage, sig)) return refusal;
    if (!sig || !sig->found.object.sm_needs_random()) return std::nullopt;
    Result<Bytes> taken = take_random(random_store, sig->found.object);
    random = *taken;
    return taken && random.size() % crypto::des_block == 0 ? Refusal() : sw::no_random_number;
  }

  xch::Keys spend(const Call& call) {
    xch::Keys keys{.random = random};
    if (enc) keys.enc = enc->key;
    if (sig) keys.sig = sig->key;
    if (enc) count_use(call, enc->found);
    if (sig) count_use(call, sig->found);
    return keys;
  }
};

Refusal check_mac(const Call& call, OneWay& incoming, const xch::Objects& objects) {
  if (!incoming.sig) return objects.mac.empty() ? Refusal() : sw::sm_key_not_found;
  const bool data_outside_mac = objects.data && (objects.data->tag & xch::tag::in_mac) == 0;
  if (objects.mac.empty() || data_outside_mac) return sw::right_not_granted;
  const Bytes expected =
      xch::mac_over(incoming.sig->key, incoming.random, call.command, objects.in_mac);
  const StatusWord status = attempt(call, incoming.sig->found,
                                    [&] { return crypto::same_secret(expected, objects.mac); });
  return status == sw::ok ? Refusal() : status;
}

void replace_data(Call& call, Bytes plain) {
  call.unwrapped = std::move(plain);
  call.command.data = call.unwrapped;
}

}  // namespace

Refusal open_with_system_key(Call& call, const std::string& key, std::uint8_t steps) {
  if (sm_mode_of(call.command.cla) != SmMode::x4h) return sw::sm_unsupported;
  const std::size_t size = call.command.data.size();
  const bool whole_blocks = (steps & area_mode::enciphered) == 0 || size % crypto::des_block == 0;
  if (!whole_blocks || size < (steps == x4h::both_steps ? 2 : 1) * mac_size)
    return sw::wrong_length;
  const Refusal refusal = attempt_system_key(call, key, [&](ByteView value) {
    std::optional<Bytes> plain = x4h::unwrap(value, call.command, steps);
    if (plain) replace_data(call, std::move(*plain));
    return plain.has_value();
  });
  // Sound padding alone does not prove the key.
  if (!refusal && (steps & area_mode::with_mac) != 0 && key != system_key::package_load) {
    call.memory.codes.edit(key).tries_left = system_key::tries;
  }
  return refusal;
}

Refusal attempt_system_key(const Call& call, const std::string& key,
                           const std::function<bool(ByteView)>& matches) {
  if (call.memory.codes.find(key) == nullptr) return sw::not_found;
  if (call.memory.codes.at(key).blocked()) return sw::object_blocked;
  SecretCode& code = call.memory.codes.edit(key);
  if (!matches(padded(code.value, system_key::size, 0))) {
    --code.tries_left;
    return sw::authentication_failed;
  }

  return std::nullopt;
}

Refusal Envelope::open(Call& call) {
  const Protection& protection = call.protection;
  if (sm_mode_of(call.command.cla) != SmMode::xch) {
    return protection.command.any() || protection.response.any() ? Refusal(sw::right_not_granted)
                                                                 : std::nullopt;
  }
  Result<xch::Objects> objects = xch::Objects::parse(call.command.data);
  if (!objects) return objects.status();

  OneWay incoming;
  if (const Refusal refusal = incoming.prepare(call, protection.command, Usage::sign_or_decipher,
                                               call.channel.challenge))
    return refusal;
  if (const Refusal refusal = check_mac(call, incoming, *objects)) return refusal;
  Result<Bytes> plain = xch::reveal(incoming.spend(call).enc, *objects);
  if (!plain) return plain.status();

  // Without an Le there is no response to protect.
  if (call.command.le) {
    OneWay outgoing;
    if (const Refusal refusal = outgoing.prepare(
            call, protection.response, Usage::verify_or_encipher, call.channel.external_random))
      return refusal;
    response_keys_ = outgoing.spend(call);
  }
  if (const Refusal refusal = settle_le(call.command, *objects)) return refusal;
  replace_data(call, std::move(*plain));
  return std::nullopt;
}

// Table 2.5.2.3-2
Refusal Envelope::settle_le(Command& command, const xch::Objects& objects) const {
  if (!command.le) return objects.net_le ? Refusal(sw::wrong_le) : std::nullopt;
  const std::size_t le = *command.le;
  if (!objects.net_le || (le == longest_answer && objects.net_le->value.empty())) {
    command.le =
        xch::net_room(response_keys_,
                      response_keys_.enc || response_keys_.sig ? std::min(le, longest_answer) : le);
    return command.le == 0U ? Refusal(sw::wrong_le) : std::nullopt;
  }
  const std::size_t net = to_number(objects.net_le->value);
  if (le == longest_answer || net == 0 || net > le ||
      net > xch::net_room(response_keys_, longest_answer))
    return sw::wrong_le;
  command.le = net;
  return std::nullopt;
}

Bytes Envelope::seal(const Call& call, Bytes response) const {
  if (!response_keys_.enc && !response_keys_.sig) return response;
  return xch::wrap(response_keys_, call.command, response);
}

std::optional<Bytes> peek(const Call& call, SmKeys keys) {
  if (sm_mode_of(call.command.cla) != SmMode::xch) return to_bytes(call.command.data);
  Result<xch::Objects> objects = xch::Objects::parse(call.command.data);
  Result<SmKey> enc = find_key(call, keys.enc, Purpose::cipher, Usage::sign_or_decipher);
  Result<Bytes> plain = xch::reveal(enc ? std::optional(enc->key) : std::nullopt, *objects);
  return objects && plain ? std::optional(*plain) : std::nullopt;
}

}  // namespace softcard::cardos
