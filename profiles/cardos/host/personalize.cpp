// The commands that take a card from the factory to a description, by the logical scheme of 2.2.2.
#include <fmt/format.h>

#include "card-core/crypto/certificates.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/personalization_parts.hpp"
#include "profiles/cardos/host/words.hpp"
#include "profiles/kit/script_writer.hpp"

namespace softcard::cardos {
namespace {

std::string plain_name(const Path& path, const File& file) {
  static const std::map<std::string_view, std::string_view> of_pkcs15{
      {"DIR", "the list of applications"},  {"PKCS15", "the token's directory"},
      {"ODF", "the table of contents"},     {"TokenInfo", "the token's label"},
      {"AODF", "the list of PINs"},         {"PrKDF", "the list of private keys"},
      {"PuKDF", "the list of public keys"}, {"CDF", "the list of certificates"},
      {"OpenSC", "the notes for OpenSC"}};
  if (path.is_root()) return "the root directory";
  if (const auto found = of_pkcs15.find(file.name); found != of_pkcs15.end())
    return std::string(found->second);
  if (crypto::Certificate::parse(file.content)) return "the certificate";
  const bool is_public_key =
      path.parent() == Path{0x5015} && path.id() >> 8 == 0x30;  // In OpenSC's profile.
  if (is_public_key) return "the public key";
  return kind_and_name(path, file);
}

void change_system_keys(ScriptWriter& script, const Memory& target) {
  std::uint8_t number = 0;
  for (const std::string key : {system_key::start, system_key::package_load}) {
    script.explain("Replace the factory's " + key + '.');
    if (script.memory().codes.at(key).value != target.codes.at(key).value)
      send_secured(script, {0x24, 0, number}, target.codes.at(key).value, key);
    ++number;
  }
}

void select(ScriptWriter& script, const Path& path) {
  script.send(
      make_apdu({0x00, 0xA4, low_byte(path.is_root() ? 0 : 8), 0x0C}, path.ids_to_select()));
}

/// The file as it is while the script fills it.
File opened(File file) {
  file.access.assign(ac::count, always);
  file.attributes.erase(attribute::sm);
  file.active = true;
  return file;
}

void fill(ScriptWriter& script, const Path& path, const File& file) {
  if (file.structure == Structure::transparent) script.update_binary(0x00, {}, file.content);
  std::vector<ByteView> records = records_of(file);
  if (file.structure == Structure::cyclic) std::ranges::reverse(records);
  for (const ByteView record : records) script.send(make_apdu({0x00, 0xE2, 0, 0}, record));
  for (const Item& item : items_in(file)) {
    if (!item.sentence.empty())
      script.explain(item.sentence, item.title + " in " + title_of(path, file));
    script.send(item.tag == Area::df_name
                    ? make_apdu({0x00, 0xDA, 1, 0x6F}, simple_tlv(item.tag, item.data))
                    : make_apdu({0x00, 0xDA, low_byte(item.tag >= Area::atr ? 2 : 1), item.tag},
                                item.data));
  }
}

void close(ScriptWriter& script, const Path& path, const File& file) {
  if (opened(file) == file) return;
  script.explain("Protect " + plain_name(path, file) + " with its access conditions.",
                 title_of(path, file));
  select(script, path);
  const ByteView keys = file.attribute(attribute::sm);
  script.send(
      make_apdu({0x00, 0xDA, 1, 0x6F}, join(simple_tlv(tag::access, file.access),
                                            keys.empty() ? Bytes() : simple_tlv(tag::sm, keys))));
  if (!file.active) script.send({0x00, 0x04, 0, 0});
}

void personalize_logically(ScriptWriter& script, const Memory& target) {
  for (const Path& path : creation_order(target)) {
    const File& file = target.file(path);
    if (path.is_root()) {
      script.explain("Format the card, so that it can take files.", title_of(path, file));
      send_secured(script, {0x40, 0, 1}, creation_fci(path, opened(file)));
    } else {
      script.explain("Create " + plain_name(path, file) + '.', title_of(path, file));
      select(script, path.parent());
      script.send(make_apdu({0x00, 0xE0, 0, 0}, creation_fci(path, opened(file))));
    }
    fill(script, path, file);
  }
  const auto& files = target.files.rows();
  for (auto entry = files.rbegin(); entry != files.rend(); ++entry)
    close(script, entry->first, entry->second);
  script.explain("Issue the card to its holder.");
  if (stored_phase(target) == Phase::operational) script.send({0x80, 0x10, 0, 0});
}

}  // namespace

Settings blank_settings(const Memory& target) {
  Settings fixed = values_of(settings(), target, {serial_value, "packages", "atr"});
  fixed["phase"] = name_of(Phase::manufacturing);
  return fixed;
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) {
  change_system_keys(script, target);
  (scheme == Scheme::logical ? personalize_logically : personalize_physically)(script, target);
}

}  // namespace softcard::cardos
