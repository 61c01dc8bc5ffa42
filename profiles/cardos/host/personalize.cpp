// The commands that take a card from the factory to a description, by either scheme of 2.2.2.
#include <fmt/format.h>

#include "card-core/crypto/certificates.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/card/security/sm_formats.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/words.hpp"
#include "profiles/kit/script_writer.hpp"

namespace softcard::cardos {
namespace {

/// Something for the body of a DF.
struct Item {
  std::string title;
  std::string sentence;  // Empty if it goes with the item before it.
  Area::Tag tag;
  Bytes data;
  std::size_t secret_size = 0;  // At the end of the data.
};

std::string sentence_for(const Object& object, const File& directory) {
  if (object.address.component != 0) return "";
  const std::uint8_t id = object.address.id;
  if (object.address.kind != Kind::test) return fmt::format("Store the key {:02X}.", id);
  const bool unblocks = std::ranges::any_of(objects_in(directory), [&](const Object& other) {
    return other.address.kind == Kind::test && other.access[object_ac::unblock] == id;
  });
  return fmt::format("Store the secret code {:02X}{}.", id,
                     unblocks ? ", which unblocks a PIN" : "");
}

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
  return fmt::format("the {} {}", file.is_directory() ? "directory" : "file",
                     file.name.empty() ? fmt::format("{:04X}", path.id()) : file.name);
}

std::vector<Item> items_in(const File& directory) {
  std::vector<Item> items;
  for (const auto& [key, tag] : {std::pair{attribute::df_name, Area::df_name},
                                 {attribute::dsi, Area::dsi},
                                 {attribute::atr, Area::atr}}) {
    if (directory.attributes.contains(key))
      items.push_back({key, "", tag, to_bytes(directory.attribute(key))});
  }
  for (const Object& object : objects_in(directory)) {
    items.push_back({fmt::format("{} ({})", label_of(object.address), name_of(object.algorithm)),
                     sentence_for(object, directory), Area::object, object.to_oci(),
                     object.data.size()});
  }
  for (const StoredEnvironment& stored : environments_in(directory)) {
    items.push_back(
        {fmt::format("environment {:02X}", stored.id),
         fmt::format("Store the security environment {:02X}, which says what each key is for.",
                     stored.id),
         Area::environment, stored.to_seci()});
  }
  return items;
}

/// In the order of their addresses, but each after its DF.
std::vector<Path> creation_order(const Memory& target) {
  std::vector<Path> paths;
  for (const auto& [path, file] : target.files) paths.push_back(path);
  const auto rank = [&](const Path& path) {
    std::size_t address = address_of(target.file(path));
    for (Path above = path; !above.is_root();)
      address = std::max(address, address_of(target.file(above = above.parent())));
    return address;
  };
  std::ranges::stable_sort(paths, {}, rank);
  return paths;
}

void send_secured(ScriptWriter& script, std::array<std::uint8_t, 3> header, ByteView data,
                  const std::string& key = system_key::start) {
  const Command plain{
      .cla = 0x84, .ins = header[0], .p1 = header[1], .p2 = header[2], .data = data};
  script.send(make_apdu({plain.cla, plain.ins, plain.p1, plain.p2},
                        x4h::wrap(script.memory().codes.at(key).value, plain, x4h::both_steps)));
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
  script.send(make_apdu({0x00, 0xA4, low_byte(path.is_root() ? 0 : 8), 0x0C},
                        path.is_root() ? from_number(master_file_id, 2) : path.ids()));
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

void load_area(ScriptWriter& script, const Item& area,
               std::uint8_t allocation = area_mode::allocate) {
  constexpr std::size_t block_size = 224;
  const ByteView content = area.data;
  const bool at_once = content.size() <= block_size;
  script.explain("Load " + area.title + '.');
  send_secured(
      script, {0x02, low_byte(allocation | x4h::both_steps), low_byte(at_once ? area.tag : 0)},
      join(from_number(content.size(), 2), content.first(std::min(content.size(), block_size))));
  for (std::size_t at = block_size; at < content.size(); at += block_size) {
    send_secured(
        script, {0x02, x4h::both_steps, 0},
        join(from_number(at, 2), content.subspan(at, std::min(block_size, content.size() - at))));
  }
  if (!at_once) send_secured(script, {0x02, x4h::both_steps, area.tag}, {});
}

std::vector<Item> areas_for(const Memory& target) {
  std::vector<Item> areas;
  for (const Path& path : creation_order(target)) {
    const File& file = target.file(path);
    const ByteView content =
        file.structure == Structure::transparent ? without_trailing(file.content, 0) : file.content;
    areas.push_back({title_of(path, file), "", Area::file,
                     join(area_path(path), creation_fci(path, file), content)});
    for (Item& item : items_in(file)) {
      areas.push_back({item.title + " of " + title_of(path, file), "", item.tag,
                       join(area_path(path), item.data), item.secret_size});
    }
  }
  return areas;
}

/// The issuer loads the layout with a placeholder for each PIN and key, and one provider fills
/// them.
void personalize_physically(ScriptWriter& script, const Memory& target) {
  constexpr std::uint8_t provider = 1;
  if (stored_phase(target) != Phase::operational) {
    throw Error(
        "a physical personalization ends in OPERATIONAL; add the setting 'phase: operational'");
  }
  const std::vector<Item> areas = areas_for(target);
  const auto has_placeholder = [](const Item& area) {
    return area.secret_size >= placeholder_size;
  };
  std::vector<std::size_t> chain;
  std::size_t end = 0;
  for (const Item& area : areas) {
    end += Area::header_size + area.data.size();
    if (has_placeholder(area)) chain.push_back(end - area.secret_size);
  }
  chain.push_back(0);

  script.explain("Start the INITIALIZATION phase.");
  send_secured(script, {0x40, 0, 0}, {});
  std::size_t link = 0;
  for (Item area : areas) {
    if (has_placeholder(area)) {
      const Bytes placeholder =
          join(Bytes{x4h::both_steps, low_byte(area.secret_size)}, from_number(chain[++link], 2));
      area.data = join(ByteView(area.data).first(area.data.size() - area.secret_size),
                       padded(placeholder, area.secret_size, 0));
      area.title += ", with a placeholder";
    }
    load_area(script, area);
  }
  if (link > 0) {
    const Bytes descriptor =
        join(Bytes{provider, system_key::tries}, target.codes.at(system_key::start).value,
             from_number(chain[0], 2), Bytes(10));
    load_area(script, {"the provider's descriptor", "", Area::descriptor, descriptor},
              area_mode::allocate_outside);
  }
  script.explain("End the INITIALIZATION phase.");
  send_secured(script, {0x00, 0, 0}, {});

  std::size_t sequence = 0;
  for (const Item& area : areas) {
    if (!has_placeholder(area)) continue;
    script.explain("Personalize " + area.title + '.');
    send_secured(script, {0x08, provider, 0},
                 join(from_number(++sequence, 2), ByteView(area.data).last(area.secret_size)),
                 system_key::personalization(provider));
  }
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
