// Takes a card from the factory to a description, by the logical scheme of 2.2.2.
#include <fmt/format.h>

#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/names.hpp"
#include "profiles/cardos/host/personalization_parts.hpp"
#include "profiles/cardos/host/pkcs15/directory.hpp"
#include "profiles/kit/keys/certificates.hpp"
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
  if (pkcs15::is_public_key_file(path)) return "the public key";
  return kind_and_name(path, file);
}

void change_system_key(ScriptWriter& script, const Memory& target, const std::string& key,
                       std::uint8_t p2) {
  const Bytes& wanted = target.codes.at(key).value;
  script.explain("Replace the factory's " + key + '.');
  if (script.memory().codes.at(key).value != wanted)
    send_secured(script, {ins::change_key, 0, p2}, wanted, key);
}

void send_select(ScriptWriter& script, const Path& path) {
  const std::uint8_t p1 = path.is_root() ? select_by::id : select_by::absolute_path;
  script.send(make_apdu({cla::iso, ins::select, p1, select_answer::none}, path.ids_to_select()));
}

void send_put_data(ScriptWriter& script, std::uint16_t mode, ByteView data) {
  script.send(make_apdu({cla::iso, ins::put_data, low_byte(mode >> 8), low_byte(mode)}, data));
}

std::uint16_t put_data_mode_for(Area::Tag tag) {
  switch (tag) {
    case Area::object: return put_data_mode::oci;
    case Area::environment: return put_data_mode::seci;
    case Area::atr: return put_data_mode::atr;
    case Area::dsi: return put_data_mode::dsi;
    default: return put_data_mode::fci;
  }
}

/// Gives the file as it is while the script fills it.
File unprotected(File file) {
  file.access.assign(ac::count, always);
  file.attributes.erase(attribute::sm);
  file.active = true;
  return file;
}

void write_content(ScriptWriter& script, const File& file) {
  if (file.structure == Structure::transparent) script.update_binary(cla::iso, {}, file.content);
  std::vector<ByteView> records = records_of(file);
  if (file.structure == Structure::cyclic) std::ranges::reverse(records);
  for (const ByteView record : records)
    script.send(make_apdu({cla::iso, ins::append_record, 0, 0}, record));
}

void explain_item(ScriptWriter& script, const Path& path, const File& file, const Item& item) {
  if (!item.sentence.empty())
    script.explain(item.sentence, item.title + " in " + title_of(path, file));
}

void put_item(ScriptWriter& script, const Item& item) {
  const Bytes data = item.tag == Area::df_name ? simple_tlv(tag::df_name, item.data) : item.data;
  send_put_data(script, put_data_mode_for(item.tag), data);
}

void create(ScriptWriter& script, const Path& path, const File& file) {
  if (path.is_root()) {
    script.explain("Format the card, so that it can take files.", title_of(path, file));
    send_secured(script, {ins::format, 0, format_mode::to_administration},
                 creation_fci(path, unprotected(file)));
    return;
  }
  script.explain("Create " + plain_name(path, file) + '.', title_of(path, file));
  send_select(script, path.parent());
  script.send(make_apdu({cla::iso, ins::create_file, 0, 0}, creation_fci(path, unprotected(file))));
}

void protect(ScriptWriter& script, const Path& path, const File& file) {
  if (unprotected(file) == file) return;
  script.explain("Protect " + plain_name(path, file) + " with its access conditions.",
                 title_of(path, file));
  send_select(script, path);
  Bytes definitions = simple_tlv(tag::access, file.access);
  const ByteView keys = file.attribute(attribute::sm);
  if (!keys.empty()) append(definitions, simple_tlv(tag::sm, keys));
  send_put_data(script, put_data_mode::fci, definitions);
  if (!file.active) script.send({cla::iso, ins::deactivate_file, 0, 0});
}

void protect_and_issue(ScriptWriter& script, const Memory& target) {
  // Each file is protected before its DF.
  const auto& files = target.files.rows();
  for (auto entry = files.rbegin(); entry != files.rend(); ++entry)
    protect(script, entry->first, entry->second);
  script.explain("Issue the card to its holder.");
  if (stored_phase(target) == Phase::operational)
    script.send({cla::proprietary, ins::phase_control, 0, 0});
}

void personalize_logically(ScriptWriter& script, const Memory& target) {
  for (const Path& path : creation_order(target)) {
    const File& file = target.file(path);
    create(script, path, file);
    write_content(script, file);
    for (const Item& item : items_in(file)) {
      explain_item(script, path, file, item);
      put_item(script, item);
    }
  }
  protect_and_issue(script, target);
}

Topic topic_of(const Path& path, const File& file) {
  if (file.name == "AODF") return Topic::pin;
  if (file.name == "PrKDF" || file.name == "PuKDF") return Topic::key;
  if (file.name == "CDF" || crypto::Certificate::parse(file.content)) return Topic::certificate;
  return pkcs15::is_public_key_file(path) ? Topic::key : Topic::layout;
}

/// Writes what the file has of this topic, once all files are there.
void fill_in(ScriptWriter& script, const Path& path, const File& file, Topic topic) {
  if (topic_of(path, file) == topic && !all_equal(file.content, 0)) {
    script.explain("Write " + plain_name(path, file) + '.', title_of(path, file));
    send_select(script, path);
    write_content(script, file);
  }
  for (const Item& item : items_in(file)) {
    if (item.topic != topic) continue;
    explain_item(script, path, file, item);
    if (!item.sentence.empty()) send_select(script, path);
    put_item(script, item);
  }
}

/// The files are made in their usual order, since that decides their addresses.
void tell_story(ScriptWriter& script, const Memory& target) {
  const std::vector<Path> paths = creation_order(target);
  const bool is_issued = stored_phase(target) == Phase::operational;
  script.entitle(is_issued ? "A CardOS card goes from the factory to its holder"
                           : "A CardOS card is set up");
  script.start_chapter("The chip comes empty from the factory. The issuer formats it for files.");
  for (const Path& path : paths) {
    const File& file = target.file(path);
    create(script, path, file);
    if (topic_of(path, file) == Topic::layout) write_content(script, file);
    for (const Item& item : items_in(file)) {
      if (item.topic == Topic::layout) put_item(script, item);
    }
  }
  for (const auto& [topic, sentence] :
       {std::pair{Topic::pin, "The card gets a PIN, which only its holder is to know."},
        {Topic::key, "It gets a secret key. The card will work with it, but never give it out."},
        {Topic::certificate, "It gets a certificate, which tells anybody whose key that is."}}) {
    script.start_chapter(sentence);
    for (const Path& path : paths) fill_in(script, path, target.file(path), topic);
  }
  script.start_chapter(is_issued ? "The issuer locks the files, and hands the card to its holder."
                                 : "");
  protect_and_issue(script, target);
}

}  // namespace

Settings blank_settings(const Memory& target, Scheme /*scheme*/) {
  Settings fixed = values_of(settings(), target, {serial_value, "packages", "atr"});
  fixed[phase_value] = name_of(Phase::manufacturing);
  return fixed;
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) {
  change_system_key(script, target, system_key::start, key_to_change::start);
  change_system_key(script, target, system_key::package_load, key_to_change::package_load);
  switch (scheme) {
    case Scheme::logical: personalize_logically(script, target); break;
    case Scheme::physical: personalize_physically(script, target); break;
    case Scheme::story: tell_story(script, target); break;
  }
}

}  // namespace softcard::cardos
