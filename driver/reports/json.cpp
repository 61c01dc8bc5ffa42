#include "driver/reports/json.hpp"

#include <nlohmann/json.hpp>

namespace softcard::json {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& value, int indent = 2) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json object_of(const Facts& facts) {
  Json object = Json::object();
  for (const Fact& fact : facts) object[fact.label] = fact.value;
  return object;
}

Json summary_of(const Template& shown) {
  return {{"name", shown.name()}, {"family", shown.family().name}, {"summary", shown.summary()}};
}

Json file_of(const FileView& file) {
  Json object{{"path", file.path.text()},
              {"name", file.name},
              {"structure", name_of(file.structure)},
              {"active", file.active},
              {"access", object_of(file.access)},
              {"decoded", object_of(file.decoded)}};
  if (file.structure == Structure::directory) return object;
  object["size"] = file.size;
  if (file.record_length != 0) object["record_length"] = file.record_length;
  object["content"] = file.content ? Json(to_hex(*file.content)) : Json();
  return object;
}

Json contacts_of(const std::vector<ContactView>& contacts) {
  Json list = Json::array();
  for (const ContactView& contact : contacts)
    list.push_back(
        {{"record", contact.record}, {"name", contact.name}, {"number", contact.number}});
  return list;
}

Json unless_empty(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

void add_contents(Json& object, const CardView& view) {
  object["contacts"] = contacts_of(view.contacts);
  object["fixed_dialling"] = contacts_of(view.fixed_dialling);
  for (const char* list : {"messages", "networks", "services"}) object[list] = Json::array();
  for (const MessageView& message : view.messages) {
    object["messages"].push_back({{"records", message.records},
                                  {"status", message.status},
                                  {"from", message.incoming ? Json(message.party) : Json()},
                                  {"to", message.incoming ? Json() : Json(message.party)},
                                  {"time", unless_empty(message.time)},
                                  {"smsc", unless_empty(message.service_centre)},
                                  {"text", message.text},
                                  {"complete", message.complete}});
  }
  for (const NetworkView& network : view.networks) {
    object["networks"].push_back({{"list", network.list},
                                  {"mcc", network.mcc},
                                  {"mnc", network.mnc},
                                  {"technologies", network.technologies}});
  }
  for (const ServiceView& service : view.services) {
    object["services"].push_back({{"application", service.application},
                                  {"number", service.number},
                                  {"name", unless_empty(service.name)},
                                  {"active", service.active}});
  }
}

}  // namespace

std::string template_list(const std::vector<Template>& templates) {
  Json list = Json::array();
  for (const Template& shown : templates) list.push_back(summary_of(shown));
  return dump(list);
}

std::string template_details(const Template& shown) {
  Json object = summary_of(shown);
  for (const auto& [setting, value] : shown.listed()) {
    object["settings"].push_back({{"name", setting.name},
                                  {"default", value},
                                  {"secret", setting.secret},
                                  {"help", setting.help}});
  }
  return dump(object);
}

std::string card(const CardView& view) {
  Json object{{"template", view.made_from},
              {"family", view.family},
              {"settings", object_of(view.settings)},
              {"state", object_of(view.state)},
              {"codes", Json::array()},
              {"files", Json::array()}};
  for (const CodeView& code : view.codes) {
    object["codes"].push_back({{"name", code.name},
                               {"tries_left", code.tries_left},
                               {"max_tries", code.max_tries},
                               {"enabled", code.enabled}});
  }
  for (const FileView& file : view.files) object["files"].push_back(file_of(file));
  add_contents(object, view);
  return dump(object);
}

std::string differences(const std::vector<Difference>& found) {
  const auto side = [](const std::optional<std::string>& text) {
    return text ? Json(*text) : Json();
  };
  Json list = Json::array();
  for (const Difference& one : found)
    list.push_back({{"what", one.what},
                    {"before", side(one.before)},
                    {"after", side(one.after)},
                    {"secret", one.secret}});
  return dump(list);
}

std::string slots(const std::vector<SlotStatus>& slots) {
  Json list = Json::array();
  for (const SlotStatus& slot : slots) {
    list.push_back(
        {{"slot", slot.slot},
         {"reader", slot.reader},
         {"taken", slot.taken},
         {"card", unless_empty(slot.card)},
         {"pid", slot.process.empty() ? Json() : Json(std::atol(slot.process.c_str()))}});
  }
  return dump(list);
}

std::string findings(const std::vector<Finding>& findings) {
  Json list = Json::array();
  for (const Finding& finding : findings)
    list.push_back({{"check", finding.check}, {"ok", finding.sound}, {"detail", finding.detail}});
  return dump(list);
}

std::string answer(const std::string& where, bool is_reset, ByteView answer,
                   const std::vector<std::string>& text) {
  if (is_reset || answer.size() < 2) {
    return dump({{"where", where}, {"atr", to_hex(answer)}}, -1);
  }
  Json fields{{"where", where},
              {"data", to_hex(answer.first(answer.size() - 2))},
              {"sw", to_hex(answer.last(2))}};
  if (!text.empty()) fields["text"] = text;
  return dump(fields, -1);
}

}  // namespace softcard::json
