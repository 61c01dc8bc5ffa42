#include "profiles/uicc/host/family.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/rules.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/kit/description/raw.hpp"
#include "profiles/uicc/card/call.hpp"
#include "profiles/uicc/card/card.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"

namespace softcard::uicc {
namespace {

namespace attribute = gsm::attribute;

const Path usim_service_table{0x7FF0, 0x6F38};

void write_use_universal_pin(Memory& memory, std::string_view text) {
  const bool use = parse_flag(text);
  const std::string pin = en726::chv_names(1).chv;
  if (use && (memory.codes.find(pin) == nullptr ||
              memory.codes.find(en726::universal_names.chv) == nullptr)) {
    throw UsageError("needs a pin1 and a universal_pin");
  }
  if (memory.codes.find(pin) == nullptr) return;
  memory.codes.edit(pin).attributes.erase(en726::replaced);
  if (!use) return;
  memory.codes.edit(pin).attributes[en726::replaced] = {};
  memory.codes.edit(pin).enabled = false;
}

std::vector<Setting> with_own_settings(std::vector<Setting> all) {
  for (Setting& setting : en726::universal_settings(gsm::universal_level))
    all.push_back(std::move(setting));
  all.push_back({"use_universal_pin",
                 "Whether PIN1 is disabled and the Universal PIN stands in for it", false,
                 write_use_universal_pin, [](const Memory& memory) {
                   return flag_text(en726::chv_names(memory, 1).chv == en726::universal_names.chv);
                 }});
  all.push_back({"sqn", "The highest sequence number that the card has accepted", false,
                 [](Memory& memory, std::string_view text) {
                   set_sqn(memory, parse_number(text, 0, 0xFFFF'FFFF'FFFF));
                 },
                 [](const Memory& memory) { return std::to_string(highest_sqn(memory)); }});
  return all;
}

void write_usim_services(Memory& memory, const Node& map) {
  if (memory.files.find(usim_service_table) == nullptr)
    map.fail("this needs the file " + usim_service_table.text());
  Bytes& table = memory.files.edit(usim_service_table).content;
  for (const Node& entry : map.entries()) {
    const std::size_t bit = entry.blamed([&] { return parse_number(entry.key, 1, 255); }) - 1;
    table.resize(std::max(table.size(), bit / 8 + 1));
    table[bit / 8] =
        low_byte((table[bit / 8] & ~(1U << bit % 8)) | (entry.as(parse_flag) ? 1U : 0U) << bit % 8);
  }
}

/// The reference to a record of the MF's EF ARR with these rules, which is written if there is
/// none. Empty if there is no room.
Bytes reference_to(Memory& memory, const Bytes& rules) {
  const File* arr = memory.files.find(gsm::path::arr);
  for (std::size_t number = 1;
       arr != nullptr && number <= arr->record_count() && rules.size() <= arr->record_length;
       ++number) {
    const ByteView record = without_trailing(arr->record(number), gsm::erased);
    if (!record.empty() && !std::ranges::equal(record, rules)) continue;
    memory.files.edit(gsm::path::arr)
        .write_record(number, padded(rules, arr->record_length, gsm::erased));
    return join(from_number(gsm::path::arr.id(), 2), Bytes{low_byte(number)});
  }
  return {};
}

Bytes verify(std::string_view code, std::string_view value) {
  using namespace gsm::key_reference;
  constexpr std::array<std::uint8_t, 7> references{pin1, pin2,     pin1,     pin2,
                                                   adm1, adm1 + 1, universal};
  return padded_verify(
      0, references[parse_choice(code, {"1", "2", "pin1", "pin2", "adm1", "adm2", "universal"})],
      value);
}

class UiccFamily final : public gsm::SimFamily {
  std::string_view name() const override { return "uicc"; }
  std::unique_ptr<LocalCard> card(Nvm nvm) const override { return make_card(std::move(nvm)); }

  const Dialect& dialect() const override {
    static const Dialect dialect{
        .cla = 0,
        .select_p2 = 0x04,
        .verify = verify,
        .command_name = command_name,
        .secrecy = SimFamily::dialect().secrecy,
        .retried =
            [](const Command& command, unsigned retries) {
              return (command.cla == gsm::gsm_class ? gsm::sw::done_after_retries : sw::tries_left)
                  .with(retries);
            },
        .meanings = with_en726_meanings(
            {{"9862", "the MAC is wrong"}, {"9864", "security context not supported"}})};
    return dialect;
  }

  void complete(CardView& view, const Memory& memory, Secrets secrets) const override {
    SimFamily::complete(view, memory, secrets);
    for (FileView& shown : view.files) {
      const ByteView aid = memory.file(shown.path).attribute(attribute::aid);
      if (!aid.empty()) shown.decoded.push_back({"AID", to_hex(aid)});
    }
  }

  const std::vector<Setting>& settings() const override {
    static const std::vector<Setting> all = with_own_settings(SimFamily::settings());
    return all;
  }

  std::vector<Section> sections() const override {
    std::vector<Section> all = SimFamily::sections();
    all.push_back({"usim_services", write_usim_services, nullptr});
    return all;
  }

  std::vector<std::string_view> own_file_keys() const override {
    std::vector<std::string_view> keys = SimFamily::own_file_keys();
    keys.insert(keys.end(), {attribute::link, attribute::sfi, attribute::aid});
    return keys;
  }

  void describe_file(Memory& memory, const Path& path, const Node& entry) const override {
    const File* known = memory.files.find(path);
    const Bytes access_before = known != nullptr ? known->access : Bytes();
    SimFamily::describe_file(memory, path, entry);
    File& file = memory.files.edit(path);
    if (file.access != access_before) file.attributes.erase(attribute::arr);
    if (const Node* sfi = entry.find(attribute::sfi))
      file.attributes[attribute::sfi] = {low_byte(sfi->as(parse_number, 1, 30))};
    if (const Node* aid = entry.find(attribute::aid))
      file.attributes[attribute::aid] = aid->as(parse_bytes);
    if (const Node* link = entry.find(attribute::link)) {
      file.attributes[attribute::link] = link->as(Path::parse).ids();
      const Path target = gsm::resolved(memory, path);
      if (target == path) link->fail("there is no such EF; describe it first");
      if (memory.file(target).attributes.contains(attribute::link))
        link->fail("that is a link too; name the file itself");
    }
    const Path real = gsm::resolved(memory, path);
    const bool has_own_header = file.attributes.contains(attribute::fcp);
    if (real != path && !has_own_header &&
        (!file.content.empty() || (known != nullptr && file.access != access_before))) {
      entry.fail("this is the same file as " + real.text() +
                 "; describe it there, or add 'replace: true'");
    }
  }

  /// Drops the links to removed files, and moves the conditions of each new EF into EF ARR.
  void finish(Memory& memory) const override {
    SimFamily::finish(memory);
    for (const auto& [path, file] : Memory(memory).files) {
      if (file.attributes.contains(attribute::link) && gsm::resolved(memory, path) == path &&
          !file.is_directory())
        memory.files.erase(path);
    }
    for (const auto& [path, file] : memory.files) {
      if (file.is_directory() || file.attributes.contains(attribute::arr)) continue;
      memory.files.edit(path).attributes[attribute::arr] =
          reference_to(memory, gsm::to_expanded(memory, file));
    }
  }

  Settings blank_settings(const Memory& target) const override {
    Settings fixed = SimFamily::blank_settings(target);
    fixed.merge(values_of(target, {"universal_pin", "universal_puk", "use_universal_pin", "sqn"}));
    if (fixed.at("use_universal_pin") == "true") fixed.merge(values_of(target, {"pin1"}));
    return fixed;
  }
};

}  // namespace

const Family& family() {
  static const UiccFamily instance;
  return instance;
}

}  // namespace softcard::uicc
