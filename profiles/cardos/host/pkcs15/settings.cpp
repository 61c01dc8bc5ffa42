#include <fmt/format.h>

#include "card-core/crypto/key_files.hpp"
#include "card-core/small_file.hpp"
#include "card-core/text/line_reader.hpp"
#include "card-core/text/values.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/model/objects.hpp"
#include "profiles/cardos/host/pkcs15/directory.hpp"
#include "profiles/cardos/host/pkcs15/identity.hpp"
#include "profiles/cardos/host/pkcs15/pkcs15.hpp"

namespace softcard::cardos::pkcs15 {
namespace {

using Value = std::optional<std::string>;

constexpr const char* usual_subject = "CN=softcard token";
constexpr std::size_t pin_size = 8;

Setting token_setting(Setting setting) {
  setting.write = [write = setting.write](Memory& memory, std::string_view text) {
    if (is_token(memory)) return write(memory, text);
    if (!is_word(text, none))
      throw UsageError("needs the PKCS #15 files of cardos-token, and the card has lost them");
  };
  setting.read = [read = setting.read](const Memory& memory) {
    return read && is_token(memory) ? read(memory) : Value();
  };
  return setting;
}

Setting pin_setting(std::string name, const char* title, std::uint8_t id) {
  return {.name = std::move(name),
          .help = fmt::format("{}: 4 to 8 characters, or random", title),
          .secret = true,
          .write =
              [id](Memory& memory, std::string_view text) {
                std::optional<Object> pin = object_in(memory.file(Path()), {.id = id});
                if (!pin) throw UsageError("is no longer on the card");
                if (text.size() < 4 || text.size() > pin_size || is_word(text, none))
                  throw UsageError("must be 4 to 8 characters");
                pin->data = padded(
                    to_bytes(is_word(text, "random") ? random_digits(pin_size) : std::string(text)),
                    pin_size, 0);
                put_object(memory.files.edit(Path()), *pin);
              },
          .read =
              [id](const Memory& memory) {
                const std::optional<Object> pin = object_in(memory.file(Path()), {.id = id});
                return pin ? Value(to_text(without_trailing(pin->data, 0))) : Value();
              },
          .in_files = true};
}

TlvList parts_in(const File& file, std::uint8_t outer) {
  return objects_in(TlvList::parse_padded(file.content).value_or(TlvList()).find(outer));
}

/// In a file that has one constructed object.
void replace_part(Memory& memory, const Path& path, std::uint8_t outer, std::uint8_t tag,
                  ByteView value) {
  if (memory.files.find(path) == nullptr) return;
  File file = memory.file(path);
  Bytes parts;
  for (const Tlv& part : parts_in(file, outer))
    append(parts, tlv(part.tag, part.tag == tag ? value : part.value));
  const Bytes whole = tlv(outer, parts);
  file.content = padded(whole, std::max(whole.size(), file.content.size()), 0);
  store_file(memory, path, std::move(file));
}

void write_label(Memory& memory, std::string_view text) {
  constexpr std::size_t longest_in_pkcs11 = 32;
  if (text.empty() || text.size() > longest_in_pkcs11)
    throw UsageError("must be 1 to 32 bytes of text");
  replace_part(memory, application.child(token_info), der::sequence, der::label, to_bytes(text));
  replace_part(memory, {0x2F00}, 0x61, 0x50, to_bytes(text));
}

Value read_label(const Memory& memory) {
  const auto label =
      parts_in(memory.file(application.child(token_info)), der::sequence).find(der::label);
  return label ? Value(to_text(*label)) : Value();
}

/// "FILE" or "FILE,password=TEXT"
crypto::Credentials credentials_in(std::string_view text) {
  constexpr std::string_view mark = ",password=";
  constexpr std::size_t largest = 1 << 20;
  const std::size_t end = std::min(text.find(mark), text.size());
  const std::string path(text.substr(0, end));
  std::optional<std::string> content = start_of_file(path, largest + 1);
  if (!content) throw UsageError("cannot read the file " + path.substr(0, path.find("-----")));
  if (content->size() > largest) throw UsageError(path + " is larger than the limit of 1 MiB");
  if (!content->starts_with(static_cast<char>(der::sequence)))
    content = LineReader::of_text(path, *content).rest();
  return crypto::read_credentials(
      to_bytes(*content), std::string(text.substr(std::min(end + mark.size(), text.size()))));
}

crypto::RsaFactors suitable_key(const crypto::Credentials& given) {
  if (given.key.empty()) throw UsageError("the file has no private key in PEM, DER or PKCS #12");
  const Bytes modulus = given.rsa ? crypto::modulus_of(*given.rsa) : Bytes();
  const bool has_a_size = modulus.size() >= 128 && modulus.size() <= 256 &&
                          modulus.size() % 32 == 0 && modulus[0] >= 0x80;
  if (!given.rsa || !has_a_size ||
      std::ranges::any_of(*given.rsa, [](const Bytes& part) { return part.size() > 128; }))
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

void take_key(Memory& memory, const crypto::RsaFactors& key) {
  store_key(memory, key);
  store_certificate(memory, crypto::self_signed(key, read_subject(memory).value_or(usual_subject)));
}

void write_key(Memory& memory, std::string_view text) {
  if (is_word(text, none)) return;
  const bool is_new = is_word(text, "generate") || is_word(text, "random");
  take_key(memory,
           is_new ? crypto::generate_rsa_factors(2048) : suitable_key(credentials_in(text)));
}

void take_certificate(Memory& memory, const crypto::Credentials& given) {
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
  if (!is_word(text, none)) take_certificate(memory, credentials_in(text));
}

void write_p12(Memory& memory, std::string_view text) {
  if (is_word(text, none)) return;
  const crypto::Credentials given = credentials_in(text);
  take_key(memory, suitable_key(given));
  if (!given.certificates.empty()) take_certificate(memory, given);
}

Setting from_file(std::string name, std::string help, void (*write)(Memory&, std::string_view)) {
  return {.name = std::move(name), .help = std::move(help), .write = write, .names_file = true};
}

}  // namespace

std::vector<Setting> token_settings() {
  std::vector<Setting> all{
      pin_setting("pin", "The user's PIN", 1),
      pin_setting("puk", "The code that unblocks it", 2),
      {"label", "The token's name, as programs show it", false, write_label, read_label},
      from_file("key", "A private RSA key: FILE, FILE,password=TEXT, or generate", write_key),
      {"subject", "Of a self-signed certificate, such as CN=Test user,O=Lab", false, write_subject,
       read_subject},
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
