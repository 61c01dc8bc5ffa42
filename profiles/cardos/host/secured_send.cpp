// The host's side of secure messaging, for the `#sm` lines of scripts.
#include "card-core/crypto/primitives.hpp"
#include "card-core/text/values.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/security/sm_formats.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/words.hpp"
#include "profiles/kit/description/raw.hpp"

namespace softcard::cardos {
namespace {

constexpr std::size_t max_field = 255;

class Options {
 public:
  Options(const Settings& given, const std::vector<std::string_view>& known) : given_(given) {
    for (const auto& [name, value] : given) {
      if (std::ranges::find(known, name) == known.end())
        throw UsageError(unknown_name("option", name, known));
    }
  }

  template <class Parser, class... Arguments>
  auto get(const std::string& name, Parser parser, const Arguments&... arguments) const {
    using Value = decltype(parser("", arguments...));
    try {
      return given_.contains(name) ? std::optional<Value>(parser(given_.at(name), arguments...))
                                   : std::nullopt;
    } catch (const UsageError& failure) {
      throw UsageError(name + ": " + failure.what());
    }
  }

 private:
  const Settings& given_;
};

Key parse_key(std::string_view text, Purpose purpose) {
  const std::size_t colon = std::min(text.find(':'), text.size());
  Key key{parse_algorithm(text.substr(0, colon)), {parse_secret(text.substr(colon))}};
  if (key.info().purpose != purpose || key.info().components != 1 || check_format(key)) {
    throw UsageError(
        purpose == Purpose::mac
            ? "must be a MAC algorithm and its key, such as mac3: and 32 hex digits"
            : "must be a DES algorithm and its key, such as des3-cbc: and 32 hex digits");
  }
  return key;
}

Command secured_command(ByteView apdu, SmMode mode) {
  std::optional<Command> command = Command::parse(apdu);
  if (!command || command->malformed || command->extended)
    throw Error("only a well-formed short APDU can be secured");
  command->cla = low_byte((command->cla & ~0x0CU) | static_cast<unsigned>(mode));
  return *command;
}

Bytes encode(const Command& header, ByteView field, std::optional<std::size_t> le) {
  if (field.size() > max_field)
    throw Error("with secure messaging, the command is longer than 255 bytes");
  return join(Bytes{header.cla, header.ins, header.p1, header.p2},
              field.empty() ? Bytes() : Bytes{low_byte(field.size())}, field,
              le ? Bytes{low_byte(*le)} : Bytes());
}

/// The data of an answer that must be a success.
Bytes exchange(Card& card, const Bytes& apdu, const char* name) {
  Bytes answer = card.transmit(apdu);
  if (status_of(answer) != sw::ok) {
    throw Error(std::string(name) + " failed with " + to_hex(answer, " "));
  }
  answer.resize(answer.size() - 2);
  return answer;
}

SecuredSend with_system_key(const Settings& given) {
  const Options options(given, {"key", "only"});
  const Bytes key = options.get("key", parse_hex, system_key::size).value_or(Bytes());
  if (key.empty()) throw UsageError("x4h needs key= and 32 hex digits");
  const auto only = options.get("only", parse_choice, std::vector<std::string_view>{"sig", "enc"});
  const std::uint8_t steps =
      only ? low_byte(*only == 0 ? area_mode::with_mac : area_mode::enciphered) : x4h::both_steps;
  return [=](Card& card, ByteView apdu) {
    const Command command = secured_command(apdu, SmMode::x4h);
    return card.transmit(encode(command, x4h::wrap(key, command, steps), std::nullopt));
  };
}

Bytes unwrap_answer(const xch::Keys& keys, const Command& command, const Bytes& answer) {
  if (answer.size() <= 2 || (!keys.enc && !keys.sig)) return answer;
  Result<xch::Objects> objects = xch::Objects::parse(ByteView(answer).first(answer.size() - 2));
  if (!objects) throw Error("the answer is not under secure messaging: " + to_hex(answer, " "));
  if (keys.sig && !crypto::same_secret(objects->mac, xch::mac_over(*keys.sig, keys.random, command,
                                                                   objects->in_mac))) {
    throw Error("the answer's MAC is wrong");
  }
  Result<Bytes> plain = xch::reveal(keys.enc, *objects);
  if (!plain) throw Error("the answer cannot be deciphered with response_enc");
  return join(*plain, ByteView(answer).last(2));
}

SecuredSend with_sm_objects(const Settings& given) {
  const Options options(given,
                        {"enc", "sig", "challenge", "response_enc", "response_sig", "random"});
  const xch::Keys to_card{options.get("enc", parse_key, Purpose::cipher),
                          options.get("sig", parse_key, Purpose::mac)};
  const xch::Keys from_card{options.get("response_enc", parse_key, Purpose::cipher),
                            options.get("response_sig", parse_key, Purpose::mac)};
  const std::size_t challenge_size =
      8 *
      options
          .get("challenge", parse_choice, std::vector<std::string_view>{"0", "8", "16", "24", "32"})
          .value_or(0);
  const std::size_t random_size =
      8 *
      options.get("random", parse_choice, std::vector<std::string_view>{"0", "8", "16", "24", "32"})
          .value_or(0);

  return [=](Card& card, ByteView apdu) {
    const Command command = secured_command(apdu, SmMode::xch);
    const auto channel = low_byte(command.cla & 0x03);
    xch::Keys outgoing = to_card;
    xch::Keys incoming = from_card;
    if (challenge_size != 0)
      outgoing.random =
          exchange(card, encode({channel, 0x84}, {}, challenge_size), "GET CHALLENGE");
    if (random_size != 0) {
      incoming.random = crypto::random_bytes(random_size);
      exchange(card, encode({low_byte(0x80 | channel), 0x86}, incoming.random, std::nullopt),
               "GIVE RANDOM");
    }
    // An Le of 00 stays as it is. Any other becomes the net Le, under the largest outer one.
    const bool net_le = command.le.value_or(256) != 256 && (incoming.enc || incoming.sig);
    const Bytes field = xch::wrap(outgoing, command, command.data,
                                  net_le ? from_number(command.le.value_or(0), 1) : Bytes());
    return unwrap_answer(incoming, command,
                         card.transmit(encode(command, field, net_le ? max_field : command.le)));
  };
}

}  // namespace

std::optional<SecuredSend> secured_send(std::string_view mode, const Settings& options) {
  if (is_word(mode, "x4h")) return with_system_key(options);
  if (is_word(mode, "xCh")) return with_sm_objects(options);
  return std::nullopt;
}

}  // namespace softcard::cardos
