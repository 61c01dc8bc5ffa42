#include "driver/reports/json.hpp"

#include <cstdlib>

#include "card-core/apdu.hpp"

namespace softcard::json {
namespace {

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

Json null_if_empty(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

Json access_rules_of(const std::vector<AccessRuleView>& rules) {
  Json list = Json::array();
  for (const AccessRuleView& rule : rules) {
    list.push_back({{"certificate", rule.certificate},
                    {"package", null_if_empty(rule.package)},
                    {"aid", null_if_empty(rule.aid)},
                    {"apdu", rule.apdu},
                    {"nfc", null_if_empty(rule.nfc)},
                    {"permissions", null_if_empty(rule.permissions)},
                    {"who", rule.who},
                    {"access", rule.access}});
  }
  return list;
}

Json number_entry_of(const ContactView& contact) {
  return {{"record", contact.record}, {"name", contact.name}, {"number", contact.number}};
}

Json contact_of(const ContactView& contact) {
  Json object = number_entry_of(contact);
  object["numbers"] = Json::array();
  for (const auto& [number, label] : contact.numbers)
    object["numbers"].push_back({{"number", number}, {"label", null_if_empty(label)}});
  object["emails"] = contact.emails;
  object["nickname"] = null_if_empty(contact.nickname);
  object["groups"] = contact.groups;
  object["book"] = null_if_empty(contact.book);
  return object;
}

Json application_of(const ApplicationView& application) {
  Json commands = Json::array();
  for (const ApplicationView::Row& row : application.commands) {
    commands.push_back({{"on", row.on},
                        {"when", null_if_empty(row.when)},
                        {"answers", row.answers},
                        {"then", null_if_empty(row.then)},
                        {"name", null_if_empty(row.name)}});
  }
  return {{"aid", null_if_empty(application.aid)},
          {"name", null_if_empty(application.name)},
          {"default", application.is_default},
          {"select", application.select},
          {"commands", std::move(commands)},
          {"otherwise", application.otherwise},
          {"rules", application.rules ? access_rules_of(*application.rules) : Json()}};
}

void add_profiles(Json& object, const CardView& view) {
  for (const char* list : {"profiles", "notifications"}) object[list] = Json::array();
  for (const ProfileView& profile : view.profiles) {
    object["profiles"].push_back({{"iccid", profile.iccid},
                                  {"name", profile.name},
                                  {"provider", profile.provider},
                                  {"nickname", null_if_empty(profile.nickname)},
                                  {"enabled", profile.enabled},
                                  {"class", profile.profile_class},
                                  {"rules", null_if_empty(profile.rules)},
                                  {"aid", profile.aid}});
  }
  for (const NotificationView& notification : view.notifications) {
    object["notifications"].push_back({{"number", notification.number},
                                       {"event", notification.event},
                                       {"iccid", null_if_empty(notification.iccid)},
                                       {"address", notification.address}});
  }
}

void add_contents(Json& object, const CardView& view) {
  for (const char* list : {"contacts", "fixed_dialling", "messages", "networks", "services"})
    object[list] = Json::array();
  for (const ContactView& contact : view.contacts)
    object["contacts"].push_back(contact_of(contact));
  for (const ContactView& entry : view.fixed_dialling)
    object["fixed_dialling"].push_back(number_entry_of(entry));
  for (const MessageView& message : view.messages) {
    object["messages"].push_back({{"records", message.records},
                                  {"status", message.status},
                                  {"from", message.incoming ? Json(message.party) : Json()},
                                  {"to", message.incoming ? Json() : Json(message.party)},
                                  {"time", null_if_empty(message.time)},
                                  {"smsc", null_if_empty(message.service_centre)},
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
                                  {"name", null_if_empty(service.name)},
                                  {"active", service.active}});
  }
}

}  // namespace

Json template_list(const std::vector<Template>& templates) {
  Json list = Json::array();
  for (const Template& shown : templates) list.push_back(summary_of(shown));
  return list;
}

Json template_details(const Template& shown) {
  Json object = summary_of(shown);
  for (const auto& [setting, value] : shown.listed()) {
    object["settings"].push_back({{"name", setting.name},
                                  {"default", value},
                                  {"secret", setting.secret},
                                  {"help", setting.help}});
  }
  return object;
}

Json card(const CardView& view) {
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
  object["applications"] = Json::array();
  for (const ApplicationView& application : view.applications)
    object["applications"].push_back(application_of(application));
  add_contents(object, view);
  add_profiles(object, view);
  return object;
}

Json file(const OneFileView& view) {
  Json object = file_of(view.file);
  if (view.file.structure != Structure::directory) return object;
  object["files"] = Json::array();
  for (const FileView& child : view.children) object["files"].push_back(file_of(child));
  return object;
}

Json difference(const DifferenceWords& words) {
  return {{"what", words.what},
          {"before", or_null(words.before)},
          {"after", or_null(words.after)},
          {"secret", words.secret}};
}

Json differences(const std::vector<Difference>& found) {
  Json list = Json::array();
  for (const Difference& one : found) list.push_back(difference(exact_words(one)));
  return list;
}

Json slots(const std::vector<SlotStatus>& slots) {
  Json list = Json::array();
  for (const SlotStatus& slot : slots) {
    list.push_back(
        {{"slot", slot.slot},
         {"reader", slot.reader},
         {"taken", slot.taken},
         {"card", null_if_empty(slot.card)},
         {"pid", slot.process.empty() ? Json() : Json(std::atol(slot.process.c_str()))}});
  }
  return list;
}

Json findings(const std::vector<Finding>& findings) {
  Json list = Json::array();
  for (const Finding& finding : findings)
    list.push_back({{"check", finding.check}, {"ok", finding.sound}, {"detail", finding.detail}});
  return list;
}

Json answer(const std::string& where, bool is_reset, ByteView answer,
            const std::vector<std::string>& text) {
  constexpr std::size_t status_size = 2;
  if (is_reset || answer.size() < status_size) return {{"where", where}, {"atr", to_hex(answer)}};
  Json fields{{"where", where},
              {"data", to_hex(data_of(answer))},
              {"sw", to_hex(answer.last(status_size))}};
  if (!text.empty()) fields["text"] = text;
  return fields;
}

}  // namespace softcard::json
