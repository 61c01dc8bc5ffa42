// The verbs that reach a SIM as a network would, or as its own applications do.
#include "driver/system/messages.hpp"

#include <filesystem>

#include "card-core/apdu.hpp"
#include "driver/script/script_file.hpp"
#include "driver/verbs/verb.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/telecom/host/ota/delivery.hpp"
#include "profiles/telecom/host/toolkit.hpp"

namespace softcard::verbs {
namespace {

Json sms(Target& card, const Request& request) {
  ShortMessage message{.from = request.text("from"), .text = request.text("text")};
  if (request.has("time")) message.time = request.text("time");
  return {{"records", card.deliver(message)}};
}

Json ota(Target& target, const Request& request) {
  std::vector<Bytes> envelopes;
  for (const std::string& hex : request.texts("envelopes")) envelopes.push_back(from_hex(hex));
  if (request.has("packet"))
    envelopes = telecom::ota::envelopes_for(from_hex(request.text("packet")));

  Json receipts = Json::array();
  target.talk([&](Card& card, const Memory& whole_card) {
    const Memory& memory = subscription_of(whole_card);
    for (const telecom::ota::Outcome& outcome :
         telecom::ota::deliver_packets(family_of(memory), card, memory, envelopes)) {
      receipts.push_back({{"data", to_hex(outcome.receipt)},
                          {"meaning", outcome.words},
                          {"failed", outcome.has_failed}});
    }
  });
  return {{"receipts", receipts}};
}

Json proactive(const Context& context) {
  const Rack::BayPointer bay = context.bay();
  const Node step = Node::from_yaml(context.request.text("step"), "the step");
  bay->offer_proactive(telecom::command_for_step(step));
  return {};
}

/// The wait has short rounds, so that it ends soon after the caller or the card has gone.
Bytes await_terminal_response(const Context& context) {
  constexpr std::size_t max_seconds = 60;
  const Request& request = context.request;
  const std::size_t seconds = request.has("wait") ? request.number("wait", max_seconds) : 0;
  const Deadline deadline = Clock::now() + std::chrono::seconds(seconds);
  const std::chrono::milliseconds round(seconds != 0 ? 100 : 0);
  while (true) {
    const Rack::BayPointer bay = context.bay();
    const std::optional<Bytes> data =
        bay->card().take_terminal_response(round, request.flag("last"));
    if (data) return *data;
    if (Clock::now() >= deadline || !context.caller.waits_until(Clock::now()))
      throw Error("the terminal has not answered a proactive command");
  }
}

Json terminal_response(const Context& context) {
  const Bytes data = await_terminal_response(context);
  const telecom::TerminalResponse response = telecom::read_terminal_response(data);
  return {{"data", to_hex(data)},
          {"result", response.result},
          {"meaning", response.meaning},
          {"text", json::or_null(response.text)},
          {"item", json::or_null(response.item)}};
}

std::vector<Bytes> envelopes_in_script(const std::string& file) {
  std::vector<Bytes> envelopes;
  ScriptFile(file, std::nullopt, tell_user).read([&](const Steps& steps) {
    for (const Step& step : steps) {
      const auto* send = std::get_if<Step::Send>(&step.action);
      if (send == nullptr) continue;
      const std::optional<Command> command = Command::parse(send->apdu);
      if (command && command->ins == ins::envelope) envelopes.push_back(to_bytes(command->data));
    }
  });
  if (envelopes.empty())
    throw Error(file + " has no ENVELOPE; make it with `softcard script --ota`");
  return envelopes;
}

/// `source` is the name of a script, or else a packet in hex.
Json ota_request(const std::string& source) {
  std::error_code ignored;
  const bool is_hex = source.find_first_not_of("0123456789ABCDEFabcdef :") == source.npos;
  const bool is_packet = is_hex && !std::filesystem::exists(source, ignored);
  const std::vector<Bytes> envelopes =
      is_packet ? telecom::ota::envelopes_for(from_hex(source)) : envelopes_in_script(source);
  Json request{{"verb", "ota"}};
  for (const Bytes& envelope : envelopes) request["envelopes"].push_back(to_hex(envelope));
  return request;
}

Json sms_request(const Arguments& arguments) {
  if (const std::optional<std::string>& source = arguments.texts.at("--ota")) {
    if (!arguments.words_after_image().empty())
      throw UsageError("with --ota a message has no text");
    return ota_request(*source);
  }
  if (arguments.text("--from").empty())
    throw UsageError("name the sender with --from; see softcard sms --help");
  const std::span<const std::string> words = arguments.words_after_image();
  if (words.size() != 1)
    throw UsageError(
        "give the message's text as one argument, in quotes, after an image or --slot N");
  return {{"verb", "sms"},
          {"from", arguments.text("--from")},
          {"text", words.front()},
          {"time", arguments.text("--time")}};
}

int print_receipts(const Json& reply, const Arguments& /*arguments*/) {
  bool last_has_failed = false;
  for (const Json& receipt : reply.value("receipts", Json::array())) {
    const std::string data = receipt.at("data");
    if (!data.empty()) print_result(data + '\n');
    tell_user(receipt.at("meaning"));
    last_has_failed = receipt.at("failed");
  }
  return last_has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

CommandSyntax sms_command() {
  return {
      .summary = "Let a message arrive on a SIM or a USIM",
      .examples =
          "  softcard sms --slot 0 --from +15550100 'Your code is 4711'\n"
          "  softcard sms sim.card --from Bank 'Welcome'",
      .words_help = "An image, unless there is --slot; then the text",
      .options = {{.name = "--from", .value_name = "NUMBER", .help = "The sender's number or name"},
                  {.name = "--ota",
                   .value_name = "FILE",
                   .help = "In place of a text: a file from `softcard script --ota`, or a secured "
                           "packet in hex"},
                  {.name = "--time",
                   .help = "Such as '2024-05-17 09:30:00 +02:00', instead of now"}},
      .make_request = sms_request,
      .print_reply = print_receipts};
}

}  // namespace

Verbs message_verbs() {
  return {
      {"sms", sms, {"slot", "id", "from", "text", "time"}, sms_command()},
      {"ota", ota, {"slot", "id", "envelopes", "packet"}},
      {"proactive", proactive, {"slot", "id", "step"}},
      {"terminal_response", terminal_response, {"slot", "id", "wait", "last"}},
  };
}

}  // namespace softcard::verbs
