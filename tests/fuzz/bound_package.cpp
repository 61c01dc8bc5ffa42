// A download. A fuzzer cannot find a signature or a MAC, so the input says what a server signs and
// ciphers, and then how its messages are damaged on their way. It is a run of fields, each after a
// byte that says which it is, and two with its length.
#include "driver/smdp/profile.hpp"
#include "profiles/euicc/card/notifications.hpp"
#include "profiles/euicc/card/protocol/protection.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"
#include "profiles/kit/transmit.hpp"
#include "tests/fuzz/subject.hpp"

namespace softcard::fuzz {
namespace {

namespace der = euicc::der;
namespace rsp = euicc::tag;
namespace test_ci = euicc::test_ci;

enum class Field : std::uint8_t {
  // These take the place of what a server would send.
  control,
  configuration,
  metadata,
  keys,
  package,
  // These have changes of three bytes each: a position, and what to XOR there.
  damage_to_authentication,
  damage_to_preparation,
  damage_to_segments,
  cancellation,
  count,
};

using Fields = std::map<Field, Bytes>;

const Bytes download_id{1, 2, 3};

Fields fields_in(ByteView input) {
  Fields fields;
  while (input.size() >= 3) {
    const std::size_t size = std::min<std::size_t>(word(input[1], input[2]), input.size() - 3);
    const auto which = static_cast<Field>(input[0] % static_cast<unsigned>(Field::count));
    fields[which] = to_bytes(input.subspan(3, size));
    input = input.subspan(3 + size);
  }
  return fields;
}

Bytes field_of(Field which, ByteView value) {
  return join(Bytes{static_cast<std::uint8_t>(which)}, from_number(value.size(), 2), value);
}

const smdp::OfferedProfile& usual_profile() {
  static const smdp::OfferedProfile profile = surely([] {
    const std::string description = "template: usim\nsettings: {iccid: 8900100000000000010}";
    return smdp::chosen_profile(as_file(to_bytes(description)), {}, {}, ignore_warning);
  });
  return profile;
}

class Download {
 public:
  Download(LocalCard& card, Fields fields) : card_(card), fields_(std::move(fields)) {
    card_.transmit(make_apdu({0, ins::select, 4, 0x0C}, euicc::isdr_aid));
  }

  /// Gives the card's result, if it has come to one. Throws Error if the card has refused earlier.
  Bytes run() {
    const Bytes card_key = prepare(authenticate());
    if (fields_.contains(Field::cancellation)) {
      ask(der::wrap(rsp::cancel_session, tlv(rsp::transaction_id, download_id),
                    tlv(der::field(1), fields_.at(Field::cancellation))));
    }
    const std::vector<Bytes> whole = segments_for(card_key);
    Bytes stream;
    for (const Bytes& segment : whole) append(stream, segment);
    stream = damaged(stream, Field::damage_to_segments);
    ByteView rest = stream;
    for (const Bytes& segment : whole) {
      Bytes result = ask(rest.first(segment.size()));
      // Damage can also turn a segment into another function.
      if (starts_with(result, from_number(rsp::installation_result, 2))) return result;
      rest = rest.subspan(segment.size());
    }
    return {};
  }

 private:
  Bytes ask(ByteView message) {
    Bytes answer;
    for (std::size_t block = 0; !message.empty(); ++block) {
      const ByteView data = message.first(std::min<std::size_t>(message.size(), 255));
      message = message.subspan(data.size());
      const std::uint8_t p1 = message.empty() ? 0x91 : 0x11;
      const auto transmit = [&](ByteView apdu) {
        return surely([&] { return card_.transmit(apdu); });
      };
      answer = transmit_and_fetch(transmit,
                                  make_apdu({0x80, ins::store_data, p1, low_byte(block)}, data));
    }
    require(status_of(answer) != sw::technical_problem, "the card has a cause for each refusal");
    return to_bytes(data_of(answer));
  }

  Bytes given(Field which, const Bytes& usual) const {
    return fields_.contains(which) ? fields_.at(which) : usual;
  }

  Bytes damaged(Bytes message, Field which) const {
    const Bytes changes = given(which, {});
    for (std::size_t at = 0; at + 3 <= changes.size(); at += 3)
      message[word(changes[at], changes[at + 1]) % message.size()] ^= changes[at + 2];
    return message;
  }

  /// Gives the card's signature.
  Bytes authenticate() {
    const Bytes challenge = ask(tlv(rsp::euicc_challenge, {}));
    const Bytes signed1 =
        der::wrap(der::sequence, tlv(rsp::transaction_id, download_id),
                  tlv(der::field(1), der::Element::parse(challenge).choice().value),
                  der::text(der::field(3), "localhost"), tlv(der::field(4), Bytes(16)));
    const Bytes request =
        der::wrap(rsp::authenticate_server, signed1, test_ci::dp_auth().sign(signed1),
                  tlv(der::octet_string, test_ci::ci().certificate.key_id()),
                  test_ci::dp_auth().certificate.der(), from_hex("A00AA108800435290611A100"));
    const Bytes answer = ask(damaged(request, Field::damage_to_authentication));
    return to_bytes(der::Element::parse(answer).at(der::group(0)).at(rsp::signature).coded);
  }

  /// Gives the card's one-time key.
  Bytes prepare(const Bytes& card_signature) {
    const Bytes signed2 = der::wrap(der::sequence, tlv(rsp::transaction_id, download_id),
                                    der::flag(der::boolean, false));
    const Bytes request = der::wrap(rsp::prepare_download, signed2,
                                    test_ci::dp_pb().sign(join(signed2, card_signature)),
                                    test_ci::dp_pb().certificate.der());
    const Bytes answer = ask(damaged(request, Field::damage_to_preparation));
    const der::Element signed_by_card =
        der::Element::parse(answer).at(der::group(0)).at(der::sequence);
    return to_bytes(signed_by_card.at(rsp::one_time_key).value);
  }

  std::vector<Bytes> segments_for(const Bytes& card_key) const {
    static const euicc::EcKey own_key = euicc::EcKey::generate(crypto::Curve::p256);
    const Bytes host_id{7};
    const Bytes usual_control = from_hex("820101 8003010203 A609 800188 810110 840107");
    const Bytes fields =
        join(given(Field::control, usual_control), tlv(rsp::one_time_key, own_key.public_point()));
    const Bytes signature = test_ci::dp_pb().sign(join(fields, tlv(rsp::one_time_key, card_key)));
    std::vector<Bytes> segments{der::wrap(rsp::initialise_secure_channel, fields, signature)};

    const Bytes secret =
        own_key.agree_with(euicc::EcKey::from_public(own_key.curve(), card_key).value());
    euicc::Protection protection(
        euicc::SessionKeys::derive(secret, host_id, card_.memory().value("eid")));
    const auto add = [&](TlvTag sequence, TlvTag tag, ByteView plain) {
      const std::size_t first = segments.size();
      for (std::size_t at = 0; at < plain.size(); at += euicc::most_in_segment) {
        const std::size_t size = std::min(euicc::most_in_segment, plain.size() - at);
        segments.push_back(protection.seal(tag, plain.subspan(at, size)));
      }
      put_header_before(segments, first, sequence);
    };
    add(rsp::first_sequence_of_87, rsp::ciphered_command,
        given(Field::configuration, from_hex("BF2400")));
    add(rsp::sequence_of_88, rsp::metadata_segment,
        given(Field::metadata, usual_profile().metadata.encode()));
    if (fields_.contains(Field::keys)) {
      add(rsp::second_sequence_of_87, rsp::ciphered_command, fields_.at(Field::keys));
      protection = euicc::Protection({Bytes(16, 1), Bytes(16, 2), Bytes(16, 3)});
    }
    add(rsp::sequence_of_86, rsp::package_segment, given(Field::package, usual_profile().package));
    put_header_before(segments, 0, rsp::bound_profile_package);
    return segments;
  }

  static void put_header_before(std::vector<Bytes>& segments, std::size_t first, TlvTag tag) {
    std::size_t length = 0;
    for (const Bytes& segment : std::span(segments).subspan(first)) length += segment.size();
    const Bytes header = join(from_number(tag, tag > 0xFF ? 2 : 1), ber_length(length));
    segments.insert(segments.begin() + static_cast<std::ptrdiff_t>(first), header);
  }

  LocalCard& card_;
  const Fields fields_;
};

}  // namespace

void bound_package(ByteView input) {
  static Subject subject("template: euicc");
  LocalCard& card = subject.fresh();
  const Bytes result = Download(card, fields_in(input)).run();
  const Memory& chip = card.memory();
  const std::vector<euicc::Notification> waiting =
      surely([&] { return euicc::notifications_in(chip); });
  require(result.empty() ? waiting.empty() : !waiting.empty() && waiting[0].coded == result,
          "a result is kept as a notification");
  const bool says_success = !result.empty() && der::Element::parse(result)
                                                   .at(rsp::installation_result_data)
                                                   .at(der::group(2))
                                                   .find(der::group(0));
  require(surely([&] { return euicc::profiles_in(chip).size(); }) == (says_success ? 1U : 0U),
          "the profile is there just if the result says so");
  require(!input.empty() || says_success, "an undamaged download succeeds");
  surely([&] { return view_of(chip, Secrets::masked); });
}

std::vector<Bytes> bound_package_seeds() {
  euicc::Metadata metadata = usual_profile().metadata;
  metadata.icon_type = 1;
  metadata.icon = Bytes(1024);
  metadata.profile_class = euicc::ProfileClass::test;
  metadata.notification_targets = {{.events = euicc::event::install, .address = "localhost"}};
  metadata.owner = {.mcc_mnc = {0x00, 0xF1, 0x10}, .gid1 = Bytes{0xFF}};
  metadata.policy_rules = euicc::policy_rule::no_disabling;
  const Bytes package = field_of(Field::package, usual_profile().package);
  const Bytes change{0, 40, 1};
  return {
      {},
      join(field_of(Field::metadata, metadata.encode()), package),
      join(field_of(Field::metadata, usual_profile().metadata.encode()), package),
      field_of(Field::control, from_hex("820101 8003010203 A609 800188 810110 840107")),
      field_of(Field::configuration, from_hex("BF2407 B805 060388370A")),
      field_of(Field::keys, euicc::SessionKeys{Bytes(16, 1), Bytes(16, 2), Bytes(16, 3)}.encode()),
      field_of(Field::damage_to_authentication, change),
      field_of(Field::damage_to_preparation, change),
      field_of(Field::damage_to_segments, change),
      field_of(Field::cancellation, Bytes{1})};
}

}  // namespace softcard::fuzz
