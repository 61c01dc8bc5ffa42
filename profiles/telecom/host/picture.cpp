#include "profiles/telecom/host/picture.hpp"

#include "card-core/bytes.hpp"
#include "card-core/en726/chv.hpp"
#include "profiles/kit/picture_parts.hpp"
#include "profiles/telecom/card/layout.hpp"

namespace softcard::telecom {
namespace {

using PictureItems = std::vector<Picture::Item>;

constexpr const char* key_label = "Secret key";

/// The Universal PIN is "the PIN" while it stands in for PIN1.
std::map<std::string, std::string> code_labels(const Memory& memory) {
  std::map<std::string, std::string> labels{{"pin1", "First PIN"},
                                            {"puk1", "Unblock code of the first PIN"},
                                            {"pin2", "Second PIN"},
                                            {"puk2", "Unblock code of the second PIN"},
                                            {"universal_pin", "Universal PIN"},
                                            {"universal_puk", "Unblock code of the universal PIN"},
                                            {"adm1", "Issuer's code"},
                                            {"adm2", "Issuer's second code"}};
  const en726::ChvNames names = en726::chv_names(memory, 1);
  labels[names.chv] = "PIN";
  labels[names.unblock] = "Unblock code (PUK)";
  return labels;
}

PictureItems protection_items(const Memory& memory, ByteView key) {
  const std::string pin = en726::chv_names(memory, 1).chv;
  const std::map<std::string, std::string> labels = code_labels(memory);
  PictureItems items;
  if (const SecretCode* code = memory.codes.find(pin))
    items.push_back(code_item(labels.at(pin), *code));
  if (!all_equal(key, erased)) {
    items.push_back(
        {.icon = Picture::Icon::key, .label = key_label, .details = {"never leaves the card"}});
  }
  for (const auto& [name, code] : memory.codes) {
    const std::string label =
        labels.contains(name) ? labels.at(name) : numbered_label("Further code", items);
    Picture::Item item = spare_code_item(label, code);
    if (name != pin && has_lost_tries(item)) items.push_back(std::move(item));
  }
  return items;
}

std::vector<std::string> contact_details(const ContactView& contact) {
  std::vector<std::string> details;
  const bool number_is_label = contact.name.empty() && !contact.continues;
  if (!contact.number.empty() && !number_is_label) details.push_back(contact.number);
  for (const ContactNumber& further : contact.numbers) {
    const std::string heading = further.label.empty() ? "" : further.label + ": ";
    details.push_back(heading + further.number);
  }
  details.insert(details.end(), contact.emails.begin(), contact.emails.end());
  if (!contact.nickname.empty()) details.push_back("Nickname: " + contact.nickname);
  for (const std::string& group : contact.groups) details.push_back("Group: " + group);
  return details;
}

std::string contact_label(const ContactView& contact) {
  if (!contact.name.empty()) return contact.name;
  return contact.number.empty() ? "No name" : contact.number;
}

/// A contact that takes several entries is one item.
PictureItems contact_items(const std::vector<ContactView>& contacts) {
  PictureItems items;
  for (const ContactView& contact : contacts) {
    if (!contact.continues || items.empty())
      items.push_back({.icon = Picture::Icon::person, .label = contact_label(contact)});
    for (std::string& detail : contact_details(contact))
      items.back().details.push_back(std::move(detail));
  }
  return items;
}

PictureItems message_items(const std::vector<MessageView>& messages) {
  PictureItems items;
  for (const MessageView& message : messages) {
    Picture::Item item{.icon = Picture::Icon::message, .label = "Message"};
    if (!message.party.empty()) item.label = (message.incoming ? "From " : "To ") + message.party;
    if (!message.text.empty()) item.details.push_back(message.text);
    if (!message.complete) item.details.emplace_back("a part is missing");
    items.push_back(std::move(item));
  }
  return items;
}

/// A blocked unblock code does no harm until the PIN is blocked too.
const char* subscription_stage(const Memory& memory, bool has_identity) {
  const auto is_blocked = [&](const std::string& name) {
    const SecretCode* code = memory.codes.find(name);
    return code != nullptr && code->blocked();
  };
  const en726::ChvNames names = en726::chv_names(memory, 1);
  if (!is_blocked(names.chv)) return has_identity ? plain_stage::in_use : plain_stage::blank;
  return is_blocked(names.unblock) ? plain_stage::blocked_for_good : plain_stage::blocked;
}

}  // namespace

Picture draw_subscription(std::string kind, const CardView& view, const Memory& memory,
                          ByteView key) {
  const std::string imsi = fact_named(view.settings, "imsi");
  Picture picture{.kind = std::move(kind),
                  .holder = fact_named(view.settings, "spn"),
                  .number = in_fours(fact_named(view.settings, "iccid")),
                  .identity = imsi.empty() ? "" : "IMSI " + imsi,
                  .is_issued = !imsi.empty(),
                  .stages = {plain_stage::blank, plain_stage::in_use, plain_stage::blocked,
                             plain_stage::blocked_for_good},
                  .stage = subscription_stage(memory, !imsi.empty())};
  add_group(picture, "Protection", protection_items(memory, key));
  add_group(picture, "Phone book", contact_items(view.contacts));
  add_group(picture, "Fixed dialling list", contact_items(view.fixed_dialling));
  add_group(picture, "Messages", message_items(view.messages));
  add_applications(picture, view);
  return picture;
}

Vocabulary vocabulary(const Memory& memory) {
  Vocabulary all{.holder = "Operator",
                 .identity = "Subscriber identity",
                 .names = {{"ki", key_label},
                           {"opc", "Operator's key"},
                           {"msisdn", "Own number"},
                           {"smsc", "Message centre"},
                           {"kic1", "Cipher key for remote updates"},
                           {"kid1", "Checksum key for remote updates"},
                           {"OTA counter 1", "Messages accepted so far"},
                           {"toolkit menu", "Menu on the phone"},
                           {"languages", "Languages"},
                           {"networks", "Networks"},
                           {"FPLMN: networks", "Forbidden networks"},
                           {"ACM: units", "Charge units used"},
                           {"ACMmax: units", "Limit of charge units"}}};
  all.names.merge(code_labels(memory));
  return all;
}

}  // namespace softcard::telecom
