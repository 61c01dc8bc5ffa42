#include "driver/web/forms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <map>
#include <sstream>

#include "card-core/text/values.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard::web {
namespace {

/// The texts that a form has sent.
class Fields {
 public:
  explicit Fields(const std::string& body)
      : fields_(nlohmann::json::parse(body, is_at_top, /*allow_exceptions=*/false)) {}

  std::string operator[](const char* name) const {
    if (!fields_.is_object() || !fields_.contains(name) || !fields_[name].is_string())
      throw UsageError(fmt::format("Send a JSON object with the text \"{}\".", name));
    return fields_[name];
  }

  /// Gives no text for a field that the form has not sent.
  std::string optional(const char* name) const {
    return fields_.contains(name) ? (*this)[name] : "";
  }

  /// Gives the lines of such a field that are not empty.
  std::vector<std::string> lines(const char* name) const {
    std::vector<std::string> found;
    std::istringstream text(optional(name));
    for (std::string line; std::getline(text, line);) {
      if (!trimmed(line).empty()) found.emplace_back(trimmed(line));
    }
    return found;
  }

 private:
  /// The parser drops what is nested, so that a deep value costs no memory.
  static bool is_at_top(int depth, nlohmann::json::parse_event_t /*event*/,
                        nlohmann::json& /*value*/) {
    return depth <= 1;
  }

  nlohmann::json fields_;
};

std::string change_setting(const Slots& slots, const SlotCard& card, const std::string& body) {
  const Fields fields(body);
  const std::string name = canonical(fields["name"]);
  // The page's visitor may not have the process read files.
  if (setting_names_file(name) && !stands_for_no_file(fields["value"]))
    throw UsageError(fmt::format("{} names a file; use `softcard set` for that.", name));
  const Json reply =
      slots.ask(card, {{"verb", "set"}, {"settings", Settings{{name, fields["value"]}}}});
  std::string said = name + " is set.";
  for (const Json& note : reply.value("notes", Json::array()))
    said += '\n' + note.get<std::string>();
  return said;
}

// Without `keep_name`, a name without a number frees the entry, as programs of release 0.2 expect.
// An entry that is such a name already is renamed.
std::string change_contact(const Slots& slots, const SlotCard& card, const std::string& body) {
  const Fields fields(body);
  const std::size_t record = parse_number(fields["record"], 1, UINT16_MAX);
  Json request{{"verb", "page_contact"},
               {"record", record},
               {"name", fields["name"]},
               {"number", fields["number"]},
               {"keep_name", !fields.optional("keep_name").empty()}};
  for (const char* text : {"book", "nickname"}) request[text] = fields.optional(text);
  for (const char* list : {"numbers", "emails", "groups"}) request[list] = fields.lines(list);
  const bool is_free = slots.ask(card, std::move(request)).at("free");
  return fmt::format("Entry {} is {}.", record, is_free ? "free" : "stored");
}

std::string deliver_sms(const Slots& slots, const SlotCard& card, const std::string& body) {
  const Fields fields(body);
  const Json reply =
      slots.ask(card, {{"verb", "sms"}, {"from", fields["from"]}, {"text", fields["text"]}});
  const std::vector<std::size_t> records = reply.at("records");
  if (records.empty()) return "The modem has passed the message on to its program.";
  return fmt::format("The message is in record {}.", fmt::join(records, " and "));
}

std::string start_fault(const Slots& slots, const SlotCard& card, const std::string& body) {
  slots.ask(card, {{"verb", "fault"}, {"faults", Json::array({Fields(body)["fault"]})}});
  return "The fault starts with the next command.";
}

std::string end_faults(const Slots& slots, const SlotCard& card, const std::string& /*body*/) {
  slots.ask(card, {{"verb", "clear_faults"}});
  return "The card has no faults now.";
}

// An image holds the secrets, so it does not travel to the browser.
std::string save_card(const Slots& slots, const SlotCard& card, const std::string& body) {
  const std::string name(trimmed(Fields(body)["name"]));
  const bool is_bare_name = name.find('/') == name.npos && name.find('\0') == name.npos;
  if (!is_bare_name || !name.ends_with(".card"))
    throw UsageError("Give a name such as copy.card, without a folder.");
  const std::filesystem::path path = std::filesystem::absolute(name);
  if (std::filesystem::exists(path))
    throw Error(path.string() + " exists already; choose another name.");
  slots.ask(card, {{"verb", "save"}, {"image", path.string()}});
  return "The card is saved as " + path.string();
}

// An entry for no particular question waits for the next one.
std::string type_on_pad(const Slots& slots, const SlotCard& card, const std::string& body) {
  const Fields fields(body);
  if (fields.optional("question").empty()) {
    slots.ask(card, {{"verb", "type"}, {"entries", Json::array({fields["entry"]})}});
  } else {
    const std::size_t question = parse_number(fields["question"], 0, UINT32_MAX);
    slots.ask(card, {{"verb", "page_keypad"}, {"question", question}, {"entry", fields["entry"]}});
  }
  return "";
}

}  // namespace

Form form_named(std::string_view name) {
  static const std::map<std::string_view, Form> forms{
      {"set", change_setting}, {"contact", change_contact}, {"sms", deliver_sms},
      {"fault", start_fault},  {"clear", end_faults},       {"save", save_card},
      {"type", type_on_pad}};
  const auto found = forms.find(name);
  return found != forms.end() ? found->second : nullptr;
}

std::string send_line(const Slots& slots, const SlotCard& card, const std::string& line) {
  const Json reply = slots.ask_with_secrets(card, {{"verb", "page_send"}, {"line", line}});
  if (reply.contains("failure")) throw Error(reply.at("failure").get<std::string>());
  const std::vector<std::string> said = reply.at("said");
  return fmt::to_string(fmt::join(said, "\n"));
}

}  // namespace softcard::web
