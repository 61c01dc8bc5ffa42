// The verbs that bring profiles to an eUICC.
#include <fmt/format.h>

#include "driver/smdp/profile.hpp"
#include "driver/smdp/reports.hpp"
#include "driver/system/messages.hpp"
#include "driver/verbs/assignments.hpp"
#include "driver/verbs/verb.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/euicc/server/lpa.hpp"

namespace softcard::verbs {
namespace {

/// Gives the fields that `profile_in` reads, and these others.
std::vector<std::string_view> profile_fields_and(std::vector<std::string_view> fields) {
  fields.insert(fields.end(), {"source", "settings", "folder"});
  for (const smdp::MetadataOption& option : smdp::metadata_options)
    fields.emplace_back(option.field);
  return fields;
}

smdp::OfferedProfile profile_in(const Request& request, const Warn& warn) {
  smdp::MetadataOptions options;
  for (const smdp::MetadataOption& option : smdp::metadata_options)
    options.*option.value = request.optional_text(option.field);
  return smdp::chosen_profile(request.card("source"), request.settings(), options, warn);
}

smdp::OfferedProfile package_in(const Request& request) {
  for (const std::string_view field : profile_fields_and({})) {
    if (request.has(std::string(field).c_str()))
      throw UsageError(fmt::format("a request with a package takes no {}", field));
  }
  const Bytes metadata = from_hex(request.text("metadata"));
  return {from_hex(request.text("package")),
          euicc::Metadata::decode(euicc::der::Element::parse(metadata))};
}

Json download(Target& target, const Request& request) {
  using euicc::server::Afterwards;
  Json reply = Json::object();
  const Afterwards afterwards =
      request.flag("enable") ? Afterwards::enable : Afterwards::leave_disabled;
  const smdp::OfferedProfile profile =
      request.has("package") ? package_in(request) : profile_in(request, add_notes_to(reply));
  target.talk([&](Card& card, const Memory& memory) {
    if (!is_euicc(memory))
      throw Error(fmt::format("a card made from {} is no eUICC; that needs the template euicc",
                              memory.text(value_name::made_from)));
    euicc::server::download(card, profile.package, profile.metadata, afterwards,
                            [&] { return target.is_caller_gone(); });
  });
  reply["iccid"] = euicc::iccid_text(profile.metadata.iccid);
  return reply;
}

Json offer(const Context& context) {
  const Request& request = context.request;
  Json reply = Json::object();
  smdp::OfferedProfile profile = profile_in(request, add_notes_to(reply));
  smdp::Offer offered{
      std::move(profile.package), std::move(profile.metadata),
      request.optional_text("matching_id").value_or(euicc::server::new_matching_id()),
      request.optional_text("confirmation_code")};
  smdp::Service& service = context.rack.smdp();
  const smdp::Service::Ticket ticket = service.add(std::move(offered), add_notes_to(reply));
  service.start();
  reply.update(smdp::json_of(ticket));
  return reply;
}

/// The wait has short rounds, so that it ends soon after the caller has gone.
smdp::Service::History await_events(const Context& context) {
  constexpr std::size_t max_seconds = 60;
  const Request& request = context.request;
  const smdp::OfferId id = request.number("offer", SIZE_MAX);
  const std::size_t count =
      request.has("count") ? request.number("count", smdp::Service::most_events) : 0;
  const std::size_t seconds = request.has("wait") ? request.number("wait", max_seconds) : 0;
  const Deadline deadline = Clock::now() + std::chrono::seconds(seconds);
  const std::chrono::milliseconds round(seconds != 0 ? 100 : 0);
  while (true) {
    smdp::Service::History history = context.rack.smdp().history(id, count, round);
    if (history.events.size() >= count) return history;
    if (Clock::now() >= deadline || !context.caller.waits_until(Clock::now()))
      throw Error(fmt::format("the offer has had {} of {} events after {} s", history.events.size(),
                              count, seconds));
  }
}

Json offer_events(const Context& context) {
  const smdp::Service::History history = await_events(context);
  Json reply{{"events", Json::array()}};
  for (const smdp::Event& event : history.events) reply["events"].push_back(smdp::json_of(event));
  if (history.forgotten > 0)
    add_notes_to(reply)(fmt::format("the offer's first {} events are gone", history.forgotten));
  return reply;
}

Json withdraw(const Context& context) {
  context.rack.smdp().withdraw(context.request.number("offer", SIZE_MAX));
  return {};
}

Json download_request(const Arguments& arguments) {
  const std::span<const std::string> words = arguments.words_after_image();
  if (words.size() != 1) throw UsageError("name one profile, after an image or --slot N");
  smdp::MetadataOptions options;
  for (const smdp::MetadataOption& option : smdp::metadata_options)
    options.*option.value = arguments.texts.at(option.name);
  const Settings settings = parse_settings(arguments.lists.at("--set"));
  const smdp::OfferedProfile profile =
      smdp::chosen_profile(words.front(), settings, options, tell_user);
  return {{"verb", "download"},
          {"package", to_hex(profile.package)},
          {"metadata", to_hex(profile.metadata.encode())},
          {"enable", arguments.flags.at("--enable")}};
}

int print_iccid(const Json& reply, const Arguments& /*arguments*/) {
  print_result(reply.at("iccid").get<std::string>() + '\n');
  return EXIT_SUCCESS;
}

CommandSyntax download_command() {
  std::vector<Option> options{
      {.name = "--enable", .kind = Option::Kind::flag, .help = "Enable the profile afterwards"},
      {.name = "--set",
       .kind = Option::Kind::repeated,
       .value_name = "KEY=VALUE",
       .help = smdp::profile_settings_help}};
  for (const smdp::MetadataOption& option : smdp::metadata_options)
    options.push_back({.name = option.name, .value_name = option.value_name, .help = option.help});
  return {.summary = "Install a profile on an eUICC, without lpac or a server",
          .examples =
              "  softcard download esim.card mine.yaml --enable\n"
              "  softcard download --slot 0 profile.der --name Travel",
          .words_help =
              "An image, unless there is --slot; then a UICC's template, description or image, or "
              "a profile package",
          .options = std::move(options),
          .make_request = download_request,
          .print_reply = print_iccid};
}

}  // namespace

Verbs esim_verbs() {
  return {
      {"download", download, profile_fields_and({"slot", "id", "enable", "package", "metadata"}),
       download_command()},
      {"offer", offer, profile_fields_and({"confirmation_code", "matching_id"})},
      {"offer_events", offer_events, {"offer", "count", "wait"}},
      {"withdraw", withdraw, {"offer"}},
  };
}

}  // namespace softcard::verbs
