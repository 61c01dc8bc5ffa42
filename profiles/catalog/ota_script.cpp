#include "profiles/catalog/ota_script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/differences.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/ota/instances.hpp"
#include "profiles/telecom/host/ota/delivery.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard {
namespace {

namespace ota = telecom::ota;
using Paragraph = ScriptWriter::Paragraph;

/// This SPI asks for a checksum, a cipher and a counter that must grow, and for such a receipt.
constexpr std::array<std::uint8_t, 2> full_security{0x16, 0x19};
constexpr std::uint8_t exact_counter = 0x08;

/// Gives the instance that reaches the most files: the USIM's, and else the MF's.
ota::Instance receiver_on(const Memory& card) {
  constexpr std::uint32_t of_sim = 0xB00010;
  constexpr std::uint32_t of_usim = 0xB00001;
  const std::optional<std::vector<ota::Instance>> instances = ota::instances_of(card);
  const bool is_sim = ota::toolkit_class_of(family_of(card), card) == telecom::gsm_class;
  if (!instances) return {.tars = {is_sim ? of_sim : of_usim}};
  for (const std::optional<FileId> start : {std::optional(uicc::path::usim.id()), {}}) {
    for (const ota::Instance& instance : *instances) {
      if (instance.access.application == start && !instance.tars.empty()) return instance;
    }
  }
  throw Error("the card's profile has no remote file management for its USIM or its MF");
}

ota::Header header_for(const Memory& card, const ota::KeySet& keys) {
  const ota::Instance receiver = receiver_on(card);
  ota::Header header{full_security, ota::indicator_of(keys, keys.kic),
                     ota::indicator_of(keys, keys.kid), receiver.tars.front()};
  const std::uint8_t minimum =
      ota::higher_security(ota::minimum_security(card), receiver.minimum.value_or(0));
  if (ota::Level::of(minimum).counting == ota::Counting::next) header.spi[0] |= exact_counter;
  return header;
}

ota::KeySet whole_key_set(const Memory& card) {
  for (unsigned number = 1; number <= ota::key_sets; ++number) {
    ota::KeySet keys = ota::key_set(card, number);
    if (!keys.kic.empty() && !keys.kid.empty()) return keys;
  }
  throw Error("the card has no keys for packets over the air; give it the settings kic1 and kid1");
}

std::uint8_t instruction_of(const Bytes& command) {
  return command[1];
}

/// Gives the template, with all that no packet could change.
Memory card_in_the_field(const Memory& target) {
  const Family& family = family_of(target);
  Settings fixed = family.personalizer.value().blank_settings(target, Scheme::logical);
  fixed.merge(values_of(family.schema.settings, target, {"iccid"}));
  Memory card = Template::named(target.text(value_name::made_from)).build(fixed);
  for (const auto& [name, value] : target.values) {
    if (name.starts_with("ota_counter") || name == "toolkit") card.values.put(name, value);
  }
  return card;
}

/// Gives the commands that would do it at a desk, less those that only get the rights.
std::vector<Paragraph> rehearse(Memory card, const Memory& target) {
  for (const auto& [name, code] : card.codes) card.codes.edit(name).tries_left = code.max_tries;
  if (card.codes.find("adm1") == nullptr)
    card.codes.put("adm1", {.value = Bytes(en726::code_size),
                            .max_tries = 1,
                            .tries_left = 1,
                            .level = en726::level::adm1});
  card.keep_changes();
  const Family& family = family_of(card);
  ScriptWriter script(powered_card(Nvm(std::move(card))), family.command_set);
  family.personalizer.value().personalize(script, target, Scheme::logical);
  std::vector<Paragraph> paragraphs = script.paragraphs();
  std::erase_if(paragraphs, [](const Paragraph& paragraph) {
    return instruction_of(paragraph.commands[0]) == ins::verify;
  });
  return paragraphs;
}

/// Each packet starts at the MF, so each selects the file anew.
std::vector<Bytes> scripts_of(const Paragraph& paragraph) {
  constexpr std::size_t usual_size = 1000;
  constexpr std::size_t header_with_p3 = 5;
  std::vector<Bytes> scripts(1);
  Bytes selection;
  for (const Bytes& command : paragraph.commands) {
    const std::uint8_t instruction = instruction_of(command);
    if (instruction == ins::select) append(selection, command);
    const bool updates = instruction == ins::update_binary || instruction == ins::update_record;
    if (updates && scripts.back().size() + command.size() > usual_size)
      scripts.push_back(selection);
    // In a script, every command has its P3.
    append(scripts.back(), padded(command, std::max(command.size(), header_with_p3), 0));
  }
  return scripts;
}

/// Writes the script while it runs it on a copy of the card.
class PacketWriter {
 public:
  explicit PacketWriter(const Memory& card)
      : cla_(ota::toolkit_class_of(family_of(card), card)),
        keys_(whole_key_set(card)),
        header_(header_for(card, keys_)),
        card_(powered_card(Nvm(card))) {}

  void send(const Paragraph& paragraph) {
    const Paragraph told{
        "Over the air, " + canonical(paragraph.title.substr(0, 1)) + paragraph.title.substr(1),
        paragraph.file};
    text += '\n' + told.heading();
    for (const Bytes& script : scripts_of(paragraph)) {
      ++keys_.counter;
      const Bytes packet =
          ota::seal_command(header_, keys_, {.counter = keys_.counter, .data = script});
      Bytes receipt;
      for (const Bytes& envelope : ota::envelopes_for(packet)) receipt = send_envelope(envelope);
      const ota::Outcome outcome =
          ota::read_receipt(family_of(memory()), memory(), header_, receipt);
      if (outcome.has_failed)
        throw Error(fmt::format("packets cannot make this card: {}, at this step: {}",
                                outcome.words, paragraph.title_and_file()));
      write_fetch_of(receipt);
    }
  }

  const Memory& memory() const { return card_->memory(); }

  std::string text;

 private:
  bool is_sim() const { return cla_ == telecom::gsm_class; }

  Bytes send_envelope(const Bytes& envelope) {
    Bytes receipt = ota::deliver_envelope(*card_, cla_, envelope);
    const std::string expected =
        receipt.empty() ? "9x xx"
                        : fmt::format("{} {:02X}", is_sim() ? "9F" : "61", receipt.size());
    const Bytes command = make_apdu({cla_, ins::envelope, 0, 0}, envelope);
    text += fmt::format("{}\n#= {}\n", to_hex(command, " "), expected);
    return receipt;
  }

  void write_fetch_of(const Bytes& receipt) {
    const std::uint8_t cla = is_sim() ? cla_ : 0;
    const Bytes command{cla, ins::get_response, 0, 0, low_byte(receipt.size())};
    text += fmt::format("{}\n#= {} 9x xx\n", to_hex(command, " "), to_hex(receipt, " "));
  }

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
  Change to_card{.settings = settings};
  if (!change.children.empty()) to_card.description = change;
  Memory target = card ? changed(subscription_of(*card), to_card)
                       : Template::described_by(description).build(settings);
  ota::toolkit_class_of(family_of(target), target);  // It refuses a card that takes no messages.
  const Memory start = card ? subscription_of(*card) : card_in_the_field(target);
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
