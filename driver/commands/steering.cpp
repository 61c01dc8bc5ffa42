// The commands that change or watch a card that exists, most of them while it runs.
#include <fmt/format.h>

#include "card-core/image/image.hpp"
#include "card-core/text/line_reader.hpp"
#include "card-core/text/unicode.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/control/client.hpp"
#include "driver/control/request.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/messages.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/contacts/contacts.hpp"

namespace softcard {
namespace {

using control::Json;

void print_exchanges(Json news, const TraceRequest& request) {
  std::string lines;
  for (Json& exchange : news.at("exchanges")) {
    const std::string text = exchange.at("line");
    exchange.erase("line");
    lines += (request.json ? exchange.dump() : printable(text)) + '\n';
  }
  print_result(lines);
}

}  // namespace

int execute(const SetRequest& request) {
  if (!request.slot && !request.words.empty() && request.words[0].find('=') != std::string::npos &&
      !std::filesystem::exists(request.words[0]))
    throw UsageError("name an image before the settings, or a slot with --slot");
  const Settings settings = parse_settings(after_image(request.words, request.slot));
  if (settings.empty() && !request.from)
    throw UsageError("give settings as KEY=VALUE, or a file with --from");
  Json order{{"verb", "set"}, {"settings", control::settings_field(settings)}};
  Change change;
  if (request.from) {
    if (is_image(*request.from))
      throw UsageError(*request.from + " is an image; `softcard restore` copies a whole card");
    LineReader file(*request.from, request.encoding);
    const std::string text = file.rest();
    if (request.encoding.empty()) tell_of_guess(file.name(), file.code_page());
    LineReader lines = LineReader::of_text(file.name(), text);
    change = read_change(lines);
    // An address book goes to a running card without its photos.
    order.update({{"from", std::filesystem::absolute(file.name()).string()},
                  {"text", change.contacts ? to_vcards(*change.contacts) : text}});
  }
  change.settings = settings;
  std::vector<std::string> notes;
  if (request.slot) {
    notes = ask(*request.slot, order).value("notes", notes);
  } else {
    change_image(request.words[0], [&](Memory& memory) {
      memory = changed(std::move(memory), change,
                       [&](const std::string& note) { notes.push_back(note); });
    });
  }
  for (const std::string& note : notes) tell_user(note);
  return EXIT_SUCCESS;
}

int execute(const SaveRequest& request) {
  create_image(request.image, memory_of({.slot = request.slot}),
               request.force ? Existing::replace : Existing::keep);
  return EXIT_SUCCESS;
}

int execute(const RestoreRequest& request) {
  ask(request.slot,
      {{"verb", "restore"}, {"entries", control::entries_of(read_card(request.card))}});
  return EXIT_SUCCESS;
}

int execute(const FaultRequest& request) {
  if (!request.clear && request.faults.empty())
    throw UsageError("name a fault, such as mute,on=A088, or give --clear");
  ask(request.slot, request.clear ? Json{{"verb", "clear_faults"}}
                                  : Json{{"verb", "fault"}, {"faults", request.faults}});
  return EXIT_SUCCESS;
}

int execute(const TypeRequest& request) {
  ask(request.slot, {{"verb", "type"}, {"entries", request.entries}});
  return EXIT_SUCCESS;
}

int execute(const TraceRequest& request) {
  control::Call call = control::call(
      configured_reader(), request.slot,
      {{"verb", "trace"}, {"follow", request.follow}, {"show_secrets", request.show_secrets}});
  for (std::optional<Json> news = call.reply(); news; news = call.next(Deadline::max())) {
    if (const std::size_t missed = news->at("missed"); missed > 0)
      tell_user(fmt::format("{} exchanges before these are no longer kept; --trace FILE keeps all",
                            missed));
    print_exchanges(std::move(*news), request);
  }
  return EXIT_SUCCESS;
}

}  // namespace softcard
