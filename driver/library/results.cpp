#include "driver/library/results.hpp"

namespace softcard {
namespace {

using control::Json;

std::optional<std::string> optional_text(const Json& object, const char* field) {
  return object.contains(field) && object[field].is_string()
             ? std::optional(object[field].get<std::string>())
             : std::nullopt;
}

std::string text_of(const Json& object, const char* field) {
  return optional_text(object, field).value_or("");
}

std::vector<CardState::Contact> contacts_from(const Json& list) {
  std::vector<CardState::Contact> contacts;
  for (const Json& contact : list)
    contacts.push_back({contact.at("record"), contact.at("name"), contact.at("number")});
  return contacts;
}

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

}  // namespace

CardState card_state_from(const Json& card) {
  CardState state{.template_name = card.at("template"),
                  .family = card.at("family"),
                  .settings = card.at("settings"),
                  .state = card.at("state"),
                  .contacts = contacts_from(card.at("contacts")),
                  .fixed_dialling = contacts_from(card.at("fixed_dialling"))};
  for (const Json& code : card.at("codes"))
    state.codes[code.at("name")] = {code.at("tries_left"), code.at("max_tries"),
                                    code.at("enabled")};
  for (const Json& file : card.at("files")) state.files[file.at("path")] = file_from(file);
  for (const Json& message : card.at("messages")) {
    state.messages.push_back({message.at("records"), message.at("status"), text_of(message, "from"),
                              text_of(message, "to"), text_of(message, "time"),
                              text_of(message, "smsc"), message.at("text"),
                              message.at("complete")});
  }
  for (const Json& network : card.at("networks"))
    state.networks.push_back(
        {network.at("list"), network.at("mcc"), network.at("mnc"), network.at("technologies")});
  for (const Json& service : card.at("services"))
    state.services.push_back({service.at("application"), service.at("number"),
                              text_of(service, "name"), service.at("active")});
  return state;
}

TraceEntry trace_entry_from(const Json& exchange) {
  return {exchange.at("time"),    exchange.at("name"),           exchange.at("file"),
          exchange.at("command"), exchange.at("answer"),         exchange.at("meaning"),
          exchange.at("line"),    exchange.value("kindness", "")};
}

CardDifference difference_from(const Json& difference) {
  return {difference.at("what"), optional_text(difference, "before"),
          optional_text(difference, "after"), difference.at("secret")};
}

}  // namespace softcard
