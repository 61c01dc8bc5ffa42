#include "driver/reports/json.hpp"

#include <nlohmann/json.hpp>

#include "driver/pcsc/client.hpp"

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

}  // namespace

std::string template_list(const std::vector<Template>& templates) {
  Json list = Json::array();
  for (const Template& shown : templates) list.push_back(summary_of(shown));
  return dump(list);
}

std::string template_details(const Template& shown) {
  Json object = summary_of(shown);
  for (const auto& [setting, value] : shown.defaults()) {
    object["settings"].push_back({{"name", setting->name},
                                  {"default", value},
                                  {"secret", setting->secret},
                                  {"help", setting->help}});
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
  return dump(object);
}

std::string slots(const std::vector<SlotStatus>& slots) {
  Json list = Json::array();
  for (const SlotStatus& slot : slots) {
    list.push_back(
        {{"slot", slot.slot},
         {"reader", reader_name(slot.slot)},
         {"taken", slot.taken},
         {"card", slot.card.empty() ? Json() : Json(slot.card)},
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

std::string answer(const std::string& where, bool is_reset, ByteView answer) {
  if (is_reset || answer.size() < 2) {
    return dump({{"where", where}, {"atr", to_hex(answer)}}, -1);
  }
  return dump({{"where", where},
               {"data", to_hex(answer.first(answer.size() - 2))},
               {"sw", to_hex(answer.last(2))}},
              -1);
}

}  // namespace softcard::json
