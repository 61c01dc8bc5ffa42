// The verb that changes a card's settings, files and contacts.
#include <algorithm>
#include <filesystem>
#include <iterator>

#include "card-core/image/image.hpp"
#include "card-core/text/unicode.hpp"
#include "driver/system/messages.hpp"
#include "driver/verbs/assignments.hpp"
#include "driver/verbs/contact_lines.hpp"
#include "driver/verbs/verb.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/profiles/profile_change.hpp"

namespace softcard::verbs {
namespace {

/// Reads all of the change but its settings.
Change change_in(const Request& request, const Warn& warn) {
  if (request.has("contacts")) return {.contacts = parse_contact_lines(request.text("contacts"))};
  if (request.has("address_book"))
    return {.contacts = parse_field_lines(request.text("address_book"))};
  if (request.has("text")) {
    LineReader lines = LineReader::of_text(request.text("from"), request.text("text"));
    return read_change(lines, warn);
  }
  if (request.has("from")) {
    LineReader lines(request.path("from"));
    return read_change(lines, warn);
  }
  return {};
}

Json set(Target& card, const Request& request) {
  Json reply = Json::object();
  const Warn warn = add_notes_to(reply);
  Change change = change_in(request, warn);
  change.settings = request.settings();
  const std::optional<std::string> profile = request.optional_text("profile");
  card.change([&](Memory& memory) {
    memory = profile ? with_changed_profile(std::move(memory), *profile, change, warn)
                     : changed(std::move(memory), change, warn);
  });
  return reply;
}

bool starts_with_setting(const Arguments& arguments) {
  if (arguments.slot || arguments.words.empty()) return false;
  const std::string& first = arguments.words.front();
  return first.find('=') != std::string::npos && !std::filesystem::exists(first);
}

/// The request carries what the file says, since a running card cannot read the user's pipe.
void add_file(Json& request, const std::string& path, const Arguments& arguments) {
  if (is_image(path))
    throw UsageError(path + " is an image; `softcard restore` copies a whole card");
  LineReader file(path, arguments.text("--encoding"));
  Change change = read_change(file, tell_user);
  if (change.contacts && arguments.slot) {
    for (Contact& contact : change.contacts->contacts) {
      for (ContactNumber& each : contact.numbers)
        each.number = without_control_characters(each.number);
    }
  }
  // The files that a description names count from its folder.
  request["from"] = arguments.slot ? std::filesystem::absolute(file.name()).string() : file.name();
  // Only what a card can keep travels, since an address book may be full of photos.
  if (change.contacts) request["address_book"] = to_field_lines(*change.contacts);
  if (change.description) request["text"] = change.description_text;
}

Json set_request(const Arguments& arguments) {
  if (starts_with_setting(arguments))
    throw UsageError("name an image before the settings, or a slot with --slot");
  std::vector<std::string> assignments = arguments.lists.at("--set");
  std::ranges::copy(arguments.words_after_image(), std::back_inserter(assignments));
  const Settings settings = parse_settings(assignments);
  const std::optional<std::string>& file = arguments.texts.at("--from");
  if (settings.empty() && !file)
    throw UsageError("give settings as KEY=VALUE, or a file with --from");

  Json request{{"verb", "set"}};
  request["settings"] = arguments.slot ? with_absolute_paths(settings) : settings;
  if (const auto& profile = arguments.texts.at("--profile")) request["profile"] = *profile;
  if (file) add_file(request, *file, arguments);
  return request;
}

CommandSyntax set_command() {
  return {
      .summary = "Change an image or a running card",
      .examples =
          "  softcard set sim.card pin1_enabled=true\n"
          "  softcard set --slot 0 pin1_tries_left=0\n"
          "  softcard set --slot 0 --from contacts.vcf",
      .words_help = "An image, unless there is --slot; then settings, as KEY=VALUE",
      .options = {{.name = "--set",
                   .kind = Option::Kind::repeated,
                   .value_name = "KEY=VALUE",
                   .help = "A setting, as for every other command; here --set may be left out"},
                  {.name = "--from",
                   .value_name = "FILE",
                   .help = "A description without a template, or contacts as vCard or CSV; - for "
                           "standard input"},
                  {.name = "--encoding", .help = encoding_help},
                  {.name = "--profile", .value_name = "ICCID", .help = profile_help}},
      .make_request = set_request};
}

}  // namespace

Verbs change_verbs() {
  return {
      {"set",
       set,
       {"slot", "id", "settings", "folder", "from", "text", "contacts", "address_book", "profile"},
       set_command()},
  };
}

}  // namespace softcard::verbs
