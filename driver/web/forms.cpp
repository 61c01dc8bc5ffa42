#include "driver/web/forms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "card-core/image/image.hpp"
#include "card-core/text/values.hpp"
#include "driver/web/stepper.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard::web {
namespace {

class Fields {
 public:
  explicit Fields(const std::string& body)
      : fields_(nlohmann::json::parse(
            body, [](int depth, auto, auto&) { return depth <= 1; }, false)) {}

  std::string operator[](const char* name) const {
    if (!fields_.is_object() || !fields_.contains(name) || !fields_[name].is_string())
      throw UsageError(fmt::format("Send a JSON object with the text \"{}\".", name));
    return fields_[name];
  }

 private:
  nlohmann::json fields_;
};

std::string send_line(Rack& rack, const Rack::BayPointer& bay, const std::string& body) {
  const Outline line = Outline::of(body);
  std::vector<std::string> said;
  rack.talk(bay, [&](Card& card) {
    Player player(
        card, known_card(rack, bay),
        [&](const Step& /*step*/, const Player::Outcome& outcome) { said = outcome.text; });
    if (!line.commands.empty()) player.play(line.commands[0].steps);
  });
  return fmt::format("{}", fmt::join(said, "\n"));
}

std::string change_setting(Rack& /*rack*/, const Rack::BayPointer& bay, const std::string& body) {
  const Fields fields(body);
  const std::string name = canonical(fields["name"]);
  // The page's visitor may not have the process read files.
  const auto& settings = family_of(bay->card().look().memory).schema.settings;
  const auto setting = std::ranges::find(settings, name, &Setting::name);
  if (setting != settings.end() && setting->names_file && !is_word(fields["value"], "generate"))
    throw UsageError(fmt::format("{} names a file; use `softcard set` for that.", name));
  std::string said = name + " is set.";
  bay->set({.settings = {{name, fields["value"]}}},
           [&](const std::string& warning) { said += '\n' + warning; });
  return said;
}

std::string change_contact(Rack& /*rack*/, const Rack::BayPointer& bay, const std::string& body) {
  const Fields fields(body);
  const std::size_t record = parse_number(fields["record"], 1, 255);
  bay->card().change([&](Memory& memory) {
    if (family_of(memory).change_contact == nullptr) throw Error("This card has no phone book.");
    family_of(memory).change_contact(memory, record, {fields["name"], fields["number"]});
  });
  return fmt::format("Entry {} is {}.", record,
                     trimmed(fields["number"]).empty() ? "free" : "stored");
}

std::string deliver_sms(Rack& /*rack*/, const Rack::BayPointer& bay, const std::string& body) {
  const Fields fields(body);
  const std::vector<std::size_t> records = bay->deliver({fields["from"], fields["text"]});
  return fmt::format("The message is in record {}.", fmt::join(records, " and "));
}

std::string start_fault(Rack& /*rack*/, const Rack::BayPointer& bay, const std::string& body) {
  bay->start_faults({Fields(body)["fault"]});
  return "The fault starts with the next command.";
}

std::string end_faults(Rack& /*rack*/, const Rack::BayPointer& bay, const std::string& /*body*/) {
  bay->card().clear_faults();
  return "The card has no faults now.";
}

// An image holds the secrets, so it does not travel to the browser.
std::string save_card(Rack& /*rack*/, const Rack::BayPointer& bay, const std::string& body) {
  const std::string name(trimmed(Fields(body)["name"]));
  if (name.find_first_of(std::string_view("/\0", 2)) != name.npos || !name.ends_with(".card"))
    throw UsageError("Give a name such as copy.card, without a folder.");
  const std::filesystem::path path = std::filesystem::absolute(name);
  if (std::filesystem::exists(path))
    throw Error(path.string() + " exists already; choose another name.");
  create_image(path, bay->card().look().memory, Existing::keep);
  return "The card is saved as " + path.string();
}

std::string type_on_pad(Rack& /*rack*/, const Rack::BayPointer& bay, const std::string& body) {
  Rack::type(bay, {Fields(body)["entry"]});
  return "";
}

}  // namespace

Form form_named(std::string_view name) {
  static const std::map<std::string_view, Form> forms{
      {"send", send_line},  {"set", change_setting}, {"contact", change_contact},
      {"sms", deliver_sms}, {"fault", start_fault},  {"clear", end_faults},
      {"save", save_card},  {"type", type_on_pad}};
  const auto found = forms.find(name);
  return found != forms.end() ? found->second : nullptr;
}

}  // namespace softcard::web
