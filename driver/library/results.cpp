#include "driver/library/results.hpp"

namespace softcard {
namespace {

std::optional<std::string> optional_text(const Json& object, const char* field) {
  if (!object.contains(field) || !object[field].is_string()) return std::nullopt;
  return object[field].get<std::string>();
}

std::string text_of(const Json& object, const char* field) {
  return optional_text(object, field).value_or("");
}

CardState::Contact contact_from(const Json& given) {
  using Texts = std::vector<std::string>;
  CardState::Contact contact{.record = given.at("record"),
                             .name = given.at("name"),
                             .number = given.at("number"),
                             .emails = given.value("emails", Texts()),
                             .nickname = text_of(given, "nickname"),
                             .groups = given.value("groups", Texts()),
                             .book = text_of(given, "book")};
  for (const Json& further : given.value("numbers", Json::array()))
    contact.numbers.push_back({.number = further.at("number"), .label = text_of(further, "label")});
  return contact;
}

std::vector<CardState::Contact> contacts_from(const Json& list) {
  std::vector<CardState::Contact> contacts;
  for (const Json& contact : list) contacts.push_back(contact_from(contact));
  return contacts;
}

CardState::Code code_from(const Json& code) {
  return {.tries_left = code.at("tries_left"),
          .max_tries = code.at("max_tries"),
          .enabled = code.at("enabled")};
}

CardState::Message message_from(const Json& message) {
  return {.records = message.at("records"),
          .status = message.at("status"),
          .from = text_of(message, "from"),
          .to = text_of(message, "to"),
          .time = text_of(message, "time"),
          .smsc = text_of(message, "smsc"),
          .text = message.at("text"),
          .complete = message.at("complete")};
}

CardState::Network network_from(const Json& network) {
  return {.list = network.at("list"),
          .mcc = network.at("mcc"),
          .mnc = network.at("mnc"),
          .technologies = network.at("technologies")};
}

CardState::Service service_from(const Json& service) {
  return {.application = service.at("application"),
          .number = service.at("number"),
          .name = text_of(service, "name"),
          .active = service.at("active")};
}

CardState::Profile profile_from(const Json& profile) {
  return {.iccid = profile.at("iccid"),
          .name = text_of(profile, "name"),
          .provider = text_of(profile, "provider"),
          .nickname = text_of(profile, "nickname"),
          .enabled = profile.at("enabled")};
}

}  // namespace

CardState::File file_from(const Json& file) {
  const std::optional<std::string> content = optional_text(file, "content");
  return {.name = file.at("name"),
          .structure = file.at("structure"),
          .active = file.at("active"),
          .record_length = file.value("record_length", 0U),
          .content = content ? std::optional(from_hex(*content)) : std::nullopt,
          .access = file.at("access"),
          .decoded = file.at("decoded")};
}

CardState card_state_from(const Json& card) {
  CardState state{.template_name = card.at("template"),
                  .family = card.at("family"),
                  .settings = card.at("settings"),
                  .state = card.at("state"),
                  .contacts = contacts_from(card.at("contacts")),
                  .fixed_dialling = contacts_from(card.at("fixed_dialling"))};
  for (const Json& code : card.at("codes")) state.codes[code.at("name")] = code_from(code);
  for (const Json& file : card.at("files")) state.files[file.at("path")] = file_from(file);
  for (const Json& message : card.at("messages")) state.messages.push_back(message_from(message));
  for (const Json& network : card.at("networks")) state.networks.push_back(network_from(network));
  for (const Json& service : card.at("services")) state.services.push_back(service_from(service));
  for (const Json& profile : card.value("profiles", Json::array()))
    state.profiles.push_back(profile_from(profile));
  return state;
}

TraceEntry trace_entry_from(const Json& exchange) {
  return {.time = exchange.at("time"),
          .name = exchange.at("name"),
          .file = exchange.at("file"),
          .command = exchange.at("command"),
          .answer = exchange.at("answer"),
          .meaning = exchange.at("meaning"),
          .line = exchange.at("line"),
          .kindness = text_of(exchange, "kindness")};
}

TerminalResponse terminal_response_from(const Json& response) {
  const Json& item = response.at("item");
  return {.data = response.at("data"),
          .result = response.at("result"),
          .meaning = response.at("meaning"),
          .text = text_of(response, "text"),
          .item = item.is_null() ? 0 : item.get<unsigned>()};
}

SentMessage sent_message_from(const Json& message) {
  return {.to = message.at("to"),
          .text = message.at("text"),
          .pdu = message.at("pdu"),
          .smsc = text_of(message, "smsc"),
          .complete = message.at("complete")};
}

OfferEvent offer_event_from(const Json& event) {
  return {.event = event.at("event"),
          .iccid = text_of(event, "iccid"),
          .eid = text_of(event, "eid"),
          .reason = text_of(event, "reason")};
}

CardDifference difference_from(const Json& difference) {
  return {.what = difference.at("what"),
          .before = optional_text(difference, "before"),
          .after = optional_text(difference, "after"),
          .secret = difference.at("secret")};
}

}  // namespace softcard
