#include "profiles/catalog/ota_script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/differences.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/over_the_air.hpp"
#include "profiles/gsm/card/layout.hpp"

namespace softcard {
namespace {

namespace ota = gsm::ota;
using Paragraph = ScriptWriter::Paragraph;

/// With a checksum, a cipher and a counter that must grow; and a receipt under the same.
constexpr std::array<std::uint8_t, 2> full_security{0x16, 0x19};
constexpr std::uint8_t exact_counter = 0x08;

ota::Header header_for(const Memory& card, const ota::KeySet& keys) {
  constexpr std::uint32_t of_sim = 0xB00010;
  constexpr std::uint32_t of_usim = 0xB00001;
  ota::Header header{full_security, ota::indicator_of(keys, keys.kic),
                     ota::indicator_of(keys, keys.kid),
                     toolkit_class_of(card) == 0xA0 ? of_sim : of_usim};
  if (ota::Level::of(ota::minimum_security(card)).counting == ota::Counting::next)
    header.spi[0] |= exact_counter;
  return header;
}

ota::KeySet whole_key_set(const Memory& card) {
  for (unsigned number = 1; number <= ota::key_sets; ++number) {
    ota::KeySet keys = ota::key_set(card, number);
    if (!keys.kic.empty() && !keys.kid.empty()) return keys;
  }
  throw Error("the card has no keys for packets over the air; give it the settings kic1 and kid1");
}

/// The template, with all that no packet could change.
Memory card_in_the_field(const Memory& target) {
  const Family& family = family_of(target);
  Settings fixed = family.personalizer.value().blank_settings(target);
  fixed.merge(values_of(family.schema.settings, target, {"iccid"}));
  Memory card = Template::named(target.text(value_name::made_from)).build(fixed);
  for (const auto& [name, value] : target.values) {
    if (name.starts_with("ota_counter") || name == "toolkit") card.values.put(name, value);
  }
  return card;
}

/// The commands that would do it at a desk, less those that only get the rights.
std::vector<Paragraph> rehearse(Memory card, const Memory& target) {
  constexpr std::uint8_t verify = 0x20;
  for (const auto& [name, code] : card.codes) card.codes.edit(name).tries_left = code.max_tries;
  if (card.codes.find("adm1") == nullptr)
    card.codes.put("adm1", {.value = Bytes(en726::code_size),
                            .max_tries = 1,
                            .tries_left = 1,
                            .level = en726::level::adm1});
  card.keep_changes();
  const Family& family = family_of(card);
  ScriptWriter script(play(Nvm(std::move(card))), family.dialect);
  family.personalizer.value().personalize(script, target, Scheme::logical);
  std::vector<Paragraph> paragraphs = script.paragraphs();
  std::erase_if(paragraphs,
                [](const Paragraph& paragraph) { return paragraph.commands[0][1] == verify; });
  return paragraphs;
}

/// Each packet starts at the MF, so each selects the file anew.
std::vector<Bytes> scripts_of(const Paragraph& paragraph) {
  constexpr std::size_t usual_size = 1000;
  std::vector<Bytes> scripts(1);
  Bytes selection;
  for (const Bytes& command : paragraph.commands) {
    if (command[1] == 0xA4) append(selection, command);
    const bool updates = command[1] == 0xD6 || command[1] == 0xDC;
    if (updates && scripts.back().size() + command.size() > usual_size)
      scripts.push_back(selection);
    append(scripts.back(), padded(command, std::max<std::size_t>(command.size(), 5), 0));
  }
  return scripts;
}

/// Writes the script while it runs it on a copy of the card.
class PacketWriter {
 public:
  explicit PacketWriter(const Memory& card)
      : cla_(toolkit_class_of(card)),
        keys_(whole_key_set(card)),
        header_(header_for(card, keys_)),
        card_(play(Nvm(card))) {}

  void send(const Paragraph& paragraph) {
    const Paragraph told{
        "Over the air, " + canonical(paragraph.title.substr(0, 1)) + paragraph.title.substr(1),
        paragraph.file};
    text += '\n' + told.heading();
    for (const Bytes& script : scripts_of(paragraph)) {
      const std::vector<Bytes> envelopes = envelopes_for(
          ota::seal_command(header_, keys_, {.counter = ++keys_.counter, .data = script}));
      Bytes receipt;
      for (const Bytes& envelope : envelopes) {
        receipt = deliver_envelope(*card_, cla_, envelope);
        text += fmt::format(
            "{}\n#= {}\n", to_hex(make_apdu({cla_, 0xC2, 0, 0}, envelope), " "),
            receipt.empty() ? "9x xx"
                            : fmt::format("{} {:02X}", cla_ == 0xA0 ? "9F" : "61", receipt.size()));
      }
      if (const Receipt read = read_receipt(memory(), header_, receipt); read.has_failed)
        throw Error(fmt::format("packets cannot make this card: {}, at this step: {}", read.words,
                                paragraph.title_and_file()));
      text += fmt::format("{:02X} C0 00 00 {:02X}\n#= {} 9x xx\n", cla_ == 0xA0 ? cla_ : 0,
                          receipt.size(), to_hex(receipt, " "));
    }
  }

  const Memory& memory() const { return card_->memory(); }

  std::string text;

 private:
  std::uint8_t cla_;
  ota::KeySet keys_;
  ota::Header header_;
  std::unique_ptr<LocalCard> card_;
};

}  // namespace

std::string ota_script(const Node& description, const Settings& settings,
                       const std::optional<Memory>& card) {
  Node change = description;
  std::erase_if(change.children, [](const Node& entry) { return is_word(entry.key, "template"); });
  Memory target =
      !card ? Template::described_by(description).build(settings)
            : changed(*card,
                      {change.children.empty() ? std::nullopt : std::optional(change), settings});
  toolkit_class_of(target);  // It refuses a card that takes no messages.
  const Memory start = card ? *card : card_in_the_field(target);
  PacketWriter writer(start);
  for (const Paragraph& paragraph : rehearse(start, target)) writer.send(paragraph);
  const std::string counter = ota::value::counter(whole_key_set(start).number);
  if (const Bytes* used = writer.memory().values.find(counter)) target.values.put(counter, *used);
  if (const auto left = differences(writer.memory(), target); !left.empty())
    throw Error(
        fmt::format("packets cannot make this card: none of them sets {}", fmt::join(left, ", ")));
  if (writer.text.empty())
    throw Error("the card is as the description says already, so there is nothing to send");
  return fmt::format("# Changes a {} card over the air. Each packet works only once.\n{}",
                     start.text(value_name::made_from), writer.text);
}

}  // namespace softcard
