// The settings that say who a card is, and whom it trusts.
#include <fmt/format.h>

#include "card-core/text/values.hpp"
#include "profiles/euicc/card/identity.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/host/family.hpp"
#include "profiles/kit/keys/key_files.hpp"

namespace softcard::euicc {
namespace {

constexpr std::size_t eid_digits = 2 * eid_size;
constexpr std::size_t check_digit_count = 2;

// SGP.02 2.2.2: the whole number leaves 1 when it is divided by 97.
std::string with_check_digits(const std::string& digits) {
  constexpr unsigned divisor = 97;
  unsigned rest = 0;
  for (const char digit : digits + "00") rest = (10 * rest + (digit - '0')) % divisor;
  return fmt::format("{}{:02}", digits, divisor + 1 - rest);
}

void write_eid(Memory& chip, std::string_view text) {
  constexpr std::size_t free_digits = eid_digits - check_digit_count;
  const std::string given = is_word(text, "random") ? "890010120000" + random_digits(18)
                                                    : parse_digits(text, free_digits, eid_digits);
  const std::string whole = with_check_digits(given.substr(0, free_digits));
  if (given.size() > free_digits && given != whole)
    throw UsageError(fmt::format(
        "the check digits of these first 30 digits are {}; give those, or leave them out",
        whole.substr(free_digits)));
  chip.values.put(value::eid, from_hex(whole));
}

X509Certificate certificate_for(Role role, std::string_view file) {
  for (const crypto::Certificate& found : crypto::credentials_named(file).certificates) {
    const std::optional<X509Certificate> certificate = X509Certificate::parse(found.der);
    if (!certificate || !has_role(*certificate, role)) continue;
    if (!certificate->key())
      throw UsageError("its key is a " + found.key + " key, not one on P-256 or brainpoolP256r1");
    return *certificate;
  }
  throw UsageError("the file has no certificate with this role, which is the policy " +
                   policy_of(role));
}

/// A card's certificate brings its EID along.
void write_certificate(Memory& chip, const char* name, Role role, std::string_view text) {
  if (is_word(text, none)) return chip.values.erase(name);
  const X509Certificate certificate = certificate_for(role, text);
  chip.values.put(name, certificate.der());
  const std::string eid = certificate.subject().serial_number;
  if (role == Role::euicc && eid.size() == eid_digits && is_digits(eid))
    chip.values.put(value::eid, from_hex(eid));
}

void write_private_key(Memory& chip, std::string_view text) {
  if (is_word(text, none)) return chip.values.erase(value::euicc_key);
  const std::optional<EcKey> key = crypto::credentials_named(text).ec;
  if (!key || key->private_number().empty())
    throw UsageError("the file has no private key on P-256 or brainpoolP256r1");
  chip.values.put(value::euicc_key, stored_form(*key));
}

std::optional<std::string> flaw_in_identity(const Memory& chip) {
  const Identity card = identity_in(chip);
  const X509Certificate& own = card.euicc.certificate;
  const std::optional<EcKey> certified_key = own.key();
  if (!certified_key || certified_key->public_point() != card.euicc.key.public_point())
    return "euicc_key is not the key of euicc_certificate";
  if (!is_issued_by(own, card.eum)) return "euicc_certificate is not from eum_certificate";
  if (!is_issued_by(card.eum, card.ci)) return "eum_certificate is not from ci_certificate";
  if (own.subject().serial_number != to_hex(chip.value(value::eid)))
    return "euicc_certificate is for another EID";
  if (!is_within_constraints(own, card.eum)) return "eum_certificate does not allow this EID";
  return std::nullopt;
}

/// Such a card is made all the same, since a server's test may want one. It is told of once.
void add_identity_warning(Setting& setting, const std::vector<std::string>& all) {
  setting.warning = [all, name = setting.name](
                        const Memory& chip,
                        const std::set<std::string>& given) -> std::optional<std::string> {
    const auto is_given = [&](const std::string& one) { return given.contains(one); };
    const auto is_stored = [&](const std::string& one) {
      return one != value::eid && chip.values.find(one) != nullptr;
    };
    if (*std::ranges::find_if(all, is_given) != name || std::ranges::none_of(all, is_stored))
      return std::nullopt;
    const std::optional<std::string> flaw = flaw_in_identity(chip);
    if (!flaw) return std::nullopt;
    return *flaw + ", so a server will refuse this card; the certificates and the key go together";
  };
}

std::optional<std::string> file_cannot_be_named(const Memory& /*chip*/) {
  return std::nullopt;
}

Setting certificate_setting(const char* name, Role role, const char* whose) {
  return {
      .name = name,
      .help = fmt::format("A file with {} certificate, or none for the test CI's", whose),
      .write = [name, role](Memory& chip,
                            std::string_view text) { write_certificate(chip, name, role, text); },
      .read = file_cannot_be_named,
      .names_file = true};
}

}  // namespace

std::vector<Setting> identity_settings() {
  std::vector<Setting> all{
      certificate_setting(value::ci_certificate, Role::ci, "the trusted CI's"),
      certificate_setting(value::eum_certificate, Role::eum, "the manufacturer's"),
      certificate_setting(value::euicc_certificate, Role::euicc, "the card's"),
      {.name = value::euicc_key,
       .help = "A file with that certificate's private key, or none",
       .secret = true,
       .write = write_private_key,
       .read = file_cannot_be_named,
       .names_file = true},
      {.name = value::eid,
       .help = "The card's number: 32 digits, the first 30 of them, or random",
       .write = write_eid,
       .read = hex_reader(value::eid)},
  };
  std::vector<std::string> names;
  for (const Setting& setting : all) names.push_back(setting.name);
  for (Setting& setting : all) add_identity_warning(setting, names);
  return all;
}

}  // namespace softcard::euicc
