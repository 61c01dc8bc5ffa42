#include "driver/web/site.hpp"

#include "card-core/text/line_reader.hpp"
#include "card-core/text/values.hpp"
#include "driver/system/messages.hpp"
#include "driver/web/forms.hpp"

namespace softcard::web {
namespace {

std::optional<Reply> asset_at(const std::string& path) {
  static const std::map<std::string_view, std::string_view> assets{
#include "web_assets.inc"
  };
  if (path.empty()) return Reply{.type = "text/html", .body = std::string(assets.at("page"))};
  const auto found = assets.find(path.substr(0, path.find('.')));
  if (found == assets.end() || (!path.ends_with(".css") && !path.ends_with(".js")))
    return std::nullopt;
  return Reply{.type = path.ends_with(".css") ? "text/css" : "text/javascript",
               .body = std::string(found->second)};
}

Reply json_reply(std::string body) {
  return {.type = "application/json", .body = std::move(body)};
}

Outline outline_in(const std::string& file) {
  const std::string text = LineReader(file).rest();
  try {
    return Outline::of(text);
  } catch (const UsageError& failure) {
    throw Error(file + ", " + failure.what());
  }
}

}  // namespace

Site::Site(Rack& rack, const std::vector<std::string>& scripts,
           const std::vector<std::string>& clients)
    : rack_(rack) {
  for (const std::string& file : scripts) given_scripts_.push_back(outline_in(file));
  for (const std::string& client : clients) {
    const std::size_t equals = client.find('=');
    if (equals == 0 || equals == client.npos) throw UsageError("a client is written NAME=COMMAND");
    clients_[client.substr(0, equals)] = client.substr(equals + 1);
  }
}

void Site::start() {
  const std::vector<Rack::BayPointer> bays = rack_.bays();
  if (given_scripts_.size() > bays.size())
    tell_user("there are more scripts than cards, and each card takes one; the last are not used");
  for (std::size_t i = 0; i < std::min(bays.size(), given_scripts_.size()); ++i)
    load(bays[i], std::move(given_scripts_[i]));
  server_.emplace(address_, [this](const Request& request) {
    try {
      return answer(request);
    } catch (const std::exception& failure) {
      return Reply{.status = 400, .body = failure.what()};
    }
  });
}

// A path is a verb, and a number after a slash.
Reply Site::answer(const Request& request) {
  std::erase_if(scripts_, [](const auto& entry) { return entry.first->is_gone(); });
  for (const auto& [bay, script] : scripts_) script.stepper->settle();
  const std::size_t slash = request.path.find('/');
  const std::string verb = request.path.substr(0, slash);
  const std::size_t number =
      slash == std::string::npos ? 0 : parse_number(request.path.substr(slash + 1), 0, UINT32_MAX);
  if (request.is_post) return {.body = act(verb, static_cast<unsigned>(number), request.body)};
  return look(verb, number);
}

Reply Site::look(const std::string& verb, std::size_t number) {
  const auto slot = static_cast<unsigned>(number);
  if (verb == "card") return json_reply(card_json(picture_of(bay_in(slot)), rack_.secrets()));
  if (verb == "script") return json_reply(script_json(*script_of(bay_in(slot)).stepper));
  if (verb == "outcome")
    return json_reply(outcome_json(*script_of(bay_in(slot)).stepper, rack_.secrets()));
  if (verb != "state")
    return asset_at(verb).value_or(Reply{.status = 404, .body = "There is no such page."});
  std::vector<SlotPicture> slots;
  for (unsigned each = 0; each < rack_.reader().slots; ++each)
    slots.push_back(picture_of(rack_.bay_of(each)));
  return json_reply(state_json(slots, rack_.history().of_all(number, 500), rack_.secrets()));
}

std::string Site::act(const std::string& verb, unsigned slot, const std::string& body) {
  enum : std::size_t { script, eject, insert, step, forward, back, rewind };
  const Rack::BayPointer bay = bay_in(slot);
  if (const Form form = form_named(verb)) return form(rack_, bay, body);
  Stepper& stepper = *script_of(bay).stepper;
  switch (parse_choice(verb, {"script", "eject", "insert", "step", "forward", "back", "rewind"})) {
    case script:
      load(bay, Outline::of(LineReader::of_text("the script", body).rest()));
      ++script_of(bay).version;
      break;
    case eject: rack_.eject(bay); break;
    case insert: rack_.reinsert(bay); break;
    case step: stepper.step(); break;
    case forward: stepper.forward(); break;
    case back: stepper.back(); break;
    default: stepper.rewind();
  }
  return {};
}

Site::Script& Site::script_of(const Rack::BayPointer& bay) {
  if (!scripts_.contains(bay)) load(bay, {});
  return scripts_.at(bay);
}

void Site::load(const Rack::BayPointer& bay, Outline outline) {
  scripts_[bay].stepper = std::make_unique<Stepper>(rack_, bay, std::move(outline), clients_);
}

SlotPicture Site::picture_of(const Rack::BayPointer& bay) {
  return bay ? SlotPicture{bay, script_of(bay).stepper.get(), script_of(bay).version}
             : SlotPicture();
}

Rack::BayPointer Site::bay_in(unsigned slot) const {
  Rack::BayPointer bay = rack_.bay_of(slot);
  if (!bay) throw Error("This slot has no card of ours.");
  return bay;
}

}  // namespace softcard::web
