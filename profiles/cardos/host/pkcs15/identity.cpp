#include "profiles/cardos/host/pkcs15/identity.hpp"

#include "profiles/cardos/card/model/objects.hpp"
#include "profiles/cardos/host/pkcs15/directory.hpp"
#include "softcard/error.hpp"

namespace softcard::cardos::pkcs15 {
namespace {

constexpr std::uint8_t own_id = 0x01;
constexpr Right user_pin = 0x01;

const Path private_keys{0x5015, 0x4402};
const Path public_keys{0x5015, 0x4403};
const Path certificates{0x5015, 0x4404};

Entry own_entry(const Memory& memory, const Path& directory) {
  for (const Entry& entry : entries_in(memory.file(directory).content)) {
    if (entry.id == Bytes{own_id}) return entry;
  }
  return {};
}

Bytes entry_of(std::string_view label, ByteView common, ByteView of_class, ByteView of_type) {
  return tlv(der::sequence,
             join(tlv(der::sequence, join(tlv(der::text, to_bytes(label)), common)),
                  tlv(der::sequence, join(tlv(der::octets, Bytes{own_id}), of_class)),
                  tlv(der::type_attributes, tlv(der::sequence, of_type))));
}

/// Into the file that the entry names, or else into the first free one from `first` on.
Path store_public(Memory& memory, const Entry& entry, FileId first, Bytes content) {
  while (memory.files.find(application.child(first)) != nullptr) ++first;
  const bool has_own =
      entry.path && entry.path->parent() == application && entry.path->id() >> 12 == 3;
  Path path = has_own ? *entry.path : application.child(first);
  store_file(memory, path,
             {.structure = Structure::transparent,
              .access = {always, user_pin, never, never, never, user_pin, user_pin, always, always},
              .content = std::move(content),
              .attributes = {{attribute::flags, {0}}}});
  return path;
}

std::uint8_t store_factors(Memory& memory, const crypto::RsaFactors& key) {
  constexpr std::uint8_t another_follows = 0x20;
  File& directory = memory.files.edit(application);
  Address address{Kind::pso, 0x10};
  while (object_in(directory, address) && address.id < 0x20) ++address.id;
  address.id = own_entry(memory, private_keys).key_reference.value_or(address.id);
  for (const Bytes& factor : key) {
    const bool is_last = &factor == &key.back();
    put_object(directory,
               {.address = address,
                .options = low_byte(static_cast<unsigned>(Usage::sign_or_decipher) |
                                    (is_last ? 0 : another_follows)),
                .algorithm = Algorithm::rsa2_pure,
                .error_counter = 0,
                .access = {user_pin, user_pin, user_pin, always, always, always, always, never},
                .data = factor,
                .room = factor.size()});
    ++address.component;
  }
  if (free_body(directory) < 0) throw UsageError("has no room beside the token's other keys");
  return address.id;
}

}  // namespace

bool is_token(const Memory& memory) {
  const auto is_there = [&](const Path& path) { return memory.files.find(path) != nullptr; };
  return memory.values.find("token") != nullptr &&
         std::ranges::all_of(
             std::array{private_keys, public_keys, certificates, application.child(token_info)},
             is_there);
}

std::optional<crypto::RsaFactors> own_key(const Memory& memory) {
  crypto::RsaFactors key;
  Address address{Kind::pso, own_entry(memory, private_keys).key_reference.value_or(0)};
  for (Bytes& factor : key) {
    const std::optional<Object> part = object_in(memory.file(application), address);
    if (!part ||
        (part->algorithm != Algorithm::rsa2_pure && part->algorithm != Algorithm::rsa2_pure_sig))
      return std::nullopt;
    factor = part->data;
    ++address.component;
  }
  return crypto::public_exponent_of(key).empty() ? std::nullopt : std::optional(key);
}

std::optional<crypto::Certificate> own_certificate(const Memory& memory) {
  const File* file = memory.files.find(own_entry(memory, certificates).path.value_or(Path()));
  return file != nullptr ? crypto::Certificate::parse(file->content) : std::nullopt;
}

void store_key(Memory& memory, const crypto::RsaFactors& key) {
  // The flags of 6.1.8 and 6.1.9, each after the number of bits that it does not use.
  const Bytes is_private_and_modifiable = tlv(der::bits, Bytes{6, 0xC0});
  const Bytes signs_and_deciphers = tlv(der::bits, Bytes{2, 0x74});
  const Bytes is_sensitive = tlv(der::bits, Bytes{7, 0x80});
  const Bytes is_modifiable = tlv(der::bits, Bytes{6, 0x40});
  const Bytes verifies_and_enciphers = tlv(der::bits, Bytes{0, 0x8B});
  const Bytes is_not_native = tlv(der::boolean, Bytes{0});

  const Bytes modulus = crypto::modulus_of(key);
  const Bytes bits = der::unsigned_integer(from_number(8 * modulus.size(), 2));
  const Bytes reference = der::unsigned_integer(Bytes{store_factors(memory, key)});
  put_entry(memory.files.edit(private_keys),
            entry_of("Key", join(is_private_and_modifiable, tlv(der::octets, Bytes{user_pin})),
                     join(signs_and_deciphers, is_sensitive, reference),
                     join(encoded_path(application), bits)));
  const Path path = store_public(
      memory, own_entry(memory, public_keys), 0x3003,
      tlv(der::sequence, join(der::unsigned_integer(modulus),
                              der::unsigned_integer(crypto::public_exponent_of(key)))));
  put_entry(memory.files.edit(public_keys),
            entry_of("Key", is_modifiable, join(verifies_and_enciphers, is_not_native),
                     join(encoded_path(path), bits)));
}

void store_certificate(Memory& memory, const crypto::Certificate& certificate) {
  const Path path = store_public(memory, own_entry(memory, certificates), 0x3104, certificate.der);
  put_entry(memory.files.edit(certificates),
            entry_of("Certificate", tlv(der::bits, Bytes{6, 0x40}), {}, encoded_path(path)));
}

void store_file(Memory& memory, const Path& path, File file) {
  const File* old = memory.files.find(path);
  if (old != nullptr && old->content.size() == file.content.size()) {
    memory.files.edit(path).content = std::move(file.content);
    return;
  }
  memory.erase_tree(path);
  if (add_file(memory, path, std::move(file))) throw UsageError("has no room on the token");
}

}  // namespace softcard::cardos::pkcs15
