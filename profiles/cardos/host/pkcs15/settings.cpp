#include <fmt/format.h>

#include <bit>

#include "card-core/text/values.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/model/objects.hpp"
#include "profiles/cardos/card/security/algorithms.hpp"
#include "profiles/cardos/host/pkcs15/directory.hpp"
#include "profiles/cardos/host/pkcs15/identity.hpp"
#include "profiles/cardos/host/pkcs15/pkcs15.hpp"
#include "profiles/kit/keys/key_files.hpp"

namespace softcard::cardos::pkcs15 {
namespace {

using Value = std::optional<std::string>;

constexpr const char* usual_subject = "CN=softcard token";
constexpr int usual_key_bits = 2048;
constexpr std::size_t pin_size = 8;
constexpr std::uint8_t pin_id = 0x01;
constexpr std::uint8_t puk_id = 0x02;

/// Makes the setting do nothing on a card that is no token.
Setting token_setting(Setting setting) {
  setting.write = [write = setting.write](Memory& memory, std::string_view text) {
    if (is_token(memory)) {
      write(memory, text);
    } else if (!is_word(text, none)) {
      throw UsageError("needs the PKCS #15 files of cardos-token, and the card has lost them");
    }
  };
  setting.read = [read = setting.read](const Memory& memory) {
    return read && is_token(memory) ? read(memory) : Value();
  };
  return setting;
}

/// A PIN is an object of the MF, so it is no part of any file's content.
Storage object_in_mf(const Memory& memory) {
  Storage storage;
  if (is_token(memory)) storage.add_bytes(memory, Path(), 0, 0);
  return storage;
}

/// The label, the key and the certificate are entered into whatever the PKCS #15 files hold. So
/// they own no bytes, and never contradict the data that a description gives those files.
Storage no_fixed_place(const Memory& /*memory*/) {
  return {};
}

void write_pin(Memory& memory, std::uint8_t id, std::string_view text) {
  constexpr std::size_t least_size = 4;
  std::optional<Object> pin = object_in(memory.file(Path()), {.id = id});
  if (!pin) throw UsageError("is no longer on the card");
  if (text.size() < least_size || text.size() > pin_size || is_word(text, none))
    throw UsageError("must be 4 to 8 characters");
  const std::string value = is_word(text, "random") ? random_digits(pin_size) : std::string(text);
  pin->data = padded(to_bytes(value), pin_size, 0);
  put_object(memory.files.edit(Path()), *pin);
}

Value read_pin(const Memory& memory, std::uint8_t id) {
  const std::optional<Object> pin = object_in(memory.file(Path()), {.id = id});
  return pin ? Value(to_text(without_trailing(pin->data, 0))) : Value();
}

Setting pin_setting(std::string name, const char* title, std::uint8_t id) {
  return {.name = std::move(name),
          .help = fmt::format("{}: 4 to 8 characters, or random", title),
          .secret = true,
          .write = [id](Memory& memory, std::string_view text) { write_pin(memory, id, text); },
          .read = [id](const Memory& memory) { return read_pin(memory, id); },
          .storage = object_in_mf};
}

/// The file has one constructed object, `outer`, and the part is inside that.
void replace_part(Memory& memory, const Path& path, TlvTag outer, TlvTag tag, ByteView value) {
  if (memory.files.find(path) == nullptr) return;
  File file = memory.file(path);
  TlvBuilder parts;
  for (const Tlv& part : der::parse_padded(file.content).inside(outer))
    parts.add(part.tag, part.tag == tag ? value : part.value);
  const Bytes whole = parts.wrapped_in(outer);
  file.content = padded(whole, std::max(whole.size(), file.content.size()), 0);
  store_file(memory, path, std::move(file));
}

void write_label(Memory& memory, std::string_view text) {
  constexpr std::size_t longest_in_pkcs11 = 32;
  if (text.empty() || text.size() > longest_in_pkcs11)
    throw UsageError("must be 1 to 32 bytes of text");
  replace_part(memory, application.child(token_info), der::sequence, der::label, to_bytes(text));
  replace_part(memory, ef_dir, dir_tag::application, dir_tag::label, to_bytes(text));
}

Value read_label(const Memory& memory) {
  const File& file = memory.file(application.child(token_info));
  const auto label = der::parse_padded(file.content).find({der::sequence, der::label});
  return label ? Value(to_text(*label)) : Value();
}

bool fits_token(const crypto::RsaFactors& key) {
  constexpr std::size_t least_bits = 1024;
  constexpr std::size_t most_bits = 2048;
  constexpr std::size_t step = 256;
  const auto is_too_long = [](const Bytes& part) { return part.size() > max_number_size; };
  const Bytes modulus = crypto::modulus_of(key);
  if (modulus.empty() || std::ranges::any_of(key, is_too_long)) return false;
  const std::size_t bits = 8 * modulus.size() - std::countl_zero(modulus.front());
  return bits >= least_bits && bits <= most_bits && bits % step == 0;
}

crypto::RsaFactors suitable_key(const crypto::Credentials& given) {
  if (given.key.empty()) throw UsageError("the file has no private key in PEM, DER or PKCS #12");
  if (!given.rsa || !fits_token(*given.rsa))
    throw UsageError(
        fmt::format("this is a {} key, and the token takes private RSA keys of 2048, 1792, 1536, "
                    "1280 or 1024 bits",
                    given.key));
  return *given.rsa;
}

Value read_subject(const Memory& memory) {
  const std::optional<crypto::Certificate> certificate = own_certificate(memory);
  return certificate ? Value(certificate->subject) : Value();
}

crypto::RsaFactors needed_key(const Memory& memory) {
  const std::optional<crypto::RsaFactors> key = own_key(memory);
  if (!key) throw UsageError("needs the key with the id 01; give key=generate too");
  return *key;
}

void write_subject(Memory& memory, std::string_view text) {
  if (is_word(text, none)) throw UsageError("must be a name");
  if (read_subject(memory) != text)
    store_certificate(memory, crypto::self_signed(needed_key(memory), text));
}

void install_key(Memory& memory, const crypto::RsaFactors& key) {
  store_key(memory, key);
  store_certificate(memory, crypto::self_signed(key, read_subject(memory).value_or(usual_subject)));
}

void write_key(Memory& memory, std::string_view text) {
  if (is_word(text, none)) return;
  const bool is_new = is_word(text, "generate") || is_word(text, "random");
  install_key(memory, is_new ? crypto::generate_rsa_factors(usual_key_bits)
                             : suitable_key(crypto::credentials_named(text)));
}

void install_certificate(Memory& memory, const crypto::Credentials& given) {
  if (given.certificates.empty())
    throw UsageError("the file has no certificate in PEM, DER or PKCS #12");
  const auto own = std::ranges::find(given.certificates, crypto::modulus_of(needed_key(memory)),
                                     &crypto::Certificate::modulus);
  if (own == given.certificates.end())
    throw UsageError(fmt::format("it is for a {} key that is not the token's; give that key too",
                                 given.certificates[0].key));
  store_certificate(memory, *own);
}

void write_certificate(Memory& memory, std::string_view text) {
  if (!is_word(text, none)) install_certificate(memory, crypto::credentials_named(text));
}

void write_p12(Memory& memory, std::string_view text) {
  if (is_word(text, none)) return;
  const crypto::Credentials given = crypto::credentials_named(text);
  install_key(memory, suitable_key(given));
  if (!given.certificates.empty()) install_certificate(memory, given);
}

Setting from_file(std::string name, std::string help, void (*write)(Memory&, std::string_view)) {
  return {.name = std::move(name),
          .help = std::move(help),
          .write = write,
          .storage = no_fixed_place,
          .names_file = true};
}

}  // namespace

std::vector<Setting> token_settings() {
  std::vector<Setting> all{
      pin_setting("pin", "The user's PIN", pin_id),
      pin_setting("puk", "The code that unblocks it", puk_id),
      {.name = "label",
       .help = "The token's name, as programs show it",
       .write = write_label,
       .read = read_label,
       .storage = no_fixed_place,
       .is_text = true},
      from_file("key", "A private RSA key: FILE, FILE,password=TEXT, or generate", write_key),
      {.name = "subject",
       .help = "Of a self-signed certificate, such as CN=Test user,O=Lab",
       .write = write_subject,
       .read = read_subject,
       .storage = no_fixed_place},
      from_file("certificate", "A file with the key's certificate, in place of the self-signed one",
                write_certificate),
      from_file("p12", "Both from a PKCS #12 file: FILE, or FILE,password=TEXT", write_p12)};
  std::ranges::transform(all, all.begin(), token_setting);
  return all;
}

void follow_serial(Memory& memory) {
  if (is_token(memory))
    replace_part(memory, application.child(token_info), der::sequence, der::octets,
                 memory.value(serial_value));
}

}  // namespace softcard::cardos::pkcs15
