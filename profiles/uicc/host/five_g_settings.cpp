#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/crypto/ecies.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/codings/identities.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/suci.hpp"
#include "profiles/uicc/host/five_g.hpp"

namespace softcard::uicc {
namespace {

const std::vector<std::string_view> scheme_names{"null", "a", "b"};

/// The home network's keys in TS 33.501 annex C.4, whose private halves are public too.
Concealment test_key(std::uint8_t scheme) {
  return scheme == 1
             ? Concealment{1, 30,
                           from_hex(
                               "5A8D38864820197C3394B92613B20B91633CBD897119273BF8E4A6F4EEC0A650")}
             : Concealment{
                   2, 27,
                   from_hex("0272DA71976234CE833A6907425867B82E074D44EF907DFB4B3E21C1C2256EBCD1")};
}

std::uint8_t scheme_of(ByteView key) {
  return key.size() == 32 ? 1 : 2;
}

void change_key(Concealment& how, std::string_view text) {
  if (is_word(text, none)) {
    how = {};
    return;
  }
  how.key = from_hex(text);
  how.scheme = scheme_of(how.key);
  if (how.key_id == 0) how.key_id = 1;
  if (!crypto::conceal(crypto::EciesProfile{how.scheme}, how.key, Bytes(32, 1), Bytes(1)))
    throw UsageError(
        "must be the home network's public key: 32 bytes for profile A, or a point of 33 or 65 "
        "bytes for profile B");
}

void change_scheme(Concealment& how, std::string_view text) {
  const std::uint8_t scheme = text.empty() ? 0 : low_byte(parse_choice(text, scheme_names));
  if (scheme != 0 && (how.key.empty() || scheme_of(how.key) != scheme)) {
    if (!how.key.empty() && how.key != test_key(scheme_of(how.key)).key)
      throw UsageError("the suci_key is one of the other profile");
    how = test_key(scheme);
  }
  how.scheme = scheme;
}

void change_key_id(Concealment& how, std::string_view text) {
  if (is_word(text, none)) return;
  if (how.key.empty()) throw UsageError("needs a suci_key");
  how.key_id = low_byte(parse_number(text, 0, 255));
}

/// The terminal's file follows the card's, for a card that leaves the work to the terminal.
Setting concealment_setting(std::string name, std::string help,
                            void (*change)(Concealment&, std::string_view),
                            std::string (*text_of)(const Concealment&)) {
  const Path own = below(path::usim, suci_for_card);
  return {.name = std::move(name),
          .help = std::move(help),
          .write =
              [=](Memory& memory, std::string_view text) {
                if (memory.files.find(own) == nullptr) {
                  if (is_word(text, none)) return;
                  throw UsageError("needs the file " + own.text());
                }
                Concealment how = Concealment::parse(memory.file(own).content);
                change(how, text);
                for (const Path& place : {own, below(path::usim, suci_for_terminal)}) {
                  if (memory.files.find(place) == nullptr) continue;
                  Bytes& content = memory.files.edit(place).content;
                  if (how.encode().size() > content.size())
                    throw UsageError("does not fit into " + place.text());
                  content = padded(how.encode(), content.size(), 0xFF);
                }
              },
          .read =
              [=](const Memory& memory) {
                const File* file = memory.files.find(own);
                const std::string text =
                    file != nullptr ? text_of(Concealment::parse(file->content)) : "";
                return text.empty() ? std::nullopt : std::optional(text);
              },
          .in_files = true};
}

Setting routing_indicator_setting() {
  const Path place = below(path::usim, routing_indicator_file);
  const auto is_there = [place](const Memory& memory) {
    return memory.files.find(place) != nullptr && memory.file(place).content.size() >= 2;
  };
  return {.name = "routing_indicator",
          .help = "1 to 4 digits that lead a SUCI to the right server",
          .write =
              [=](Memory& memory, std::string_view text) {
                if (!is_there(memory)) throw UsageError("needs the file " + place.text());
                memory.files.edit(place).write(
                    0, padded(gsm::encode_bcd(parse_digits(text, 1, 4)), 2, 0xFF));
              },
          .read =
              [=](const Memory& memory) {
                const std::string digits =
                    is_there(memory)
                        ? gsm::decode_bcd(ByteView(memory.file(place).content).first(2))
                        : "";
                return digits.empty() ? std::nullopt : std::optional(digits);
              },
          .in_files = true};
}

}  // namespace

std::vector<Setting> suci_settings() {
  return {
      concealment_setting(
          "suci_key",
          "The home network's public key in hex, which also chooses the profile; or none",
          change_key, [](const Concealment& how) { return to_hex(how.key); }),
      concealment_setting(
          "suci",
          "How the IMSI is concealed: null, a or b. Without a suci_key, under the standard's test "
          "key",
          change_scheme,
          [](const Concealment& how) { return std::string(scheme_names.at(how.scheme)); }),
      concealment_setting(
          "suci_key_id", "The network's number for that key: 0 to 255", change_key_id,
          [](const Concealment& how) { return how.key.empty() ? "" : std::to_string(how.key_id); }),
      routing_indicator_setting()};
}

}  // namespace softcard::uicc
