// The commands that reach a SIM as a network would, or as its own applications do.
#include "driver/system/messages.hpp"

#include <fmt/format.h>

#include "card-core/text/unicode.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/script/script_file.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/over_the_air.hpp"

namespace softcard {
namespace {

std::vector<Bytes> envelopes_in(const std::string& source) {
  std::error_code ignored;
  const bool is_hex = source.find_first_not_of("0123456789ABCDEFabcdef :") == source.npos;
  if (is_hex && !std::filesystem::exists(source, ignored)) return envelopes_for(from_hex(source));
  std::vector<Bytes> envelopes;
  ScriptFile(source, std::nullopt, tell_user).read([&](const Steps& steps) {
    for (const Step& step : steps) {
      const auto* send = std::get_if<Step::Send>(&step.action);
      const Command command =
          send != nullptr ? Command::parse(send->apdu).value_or(Command()) : Command();
      if (command.ins == 0xC2) envelopes.push_back(to_bytes(command.data));
    }
  });
  if (envelopes.empty())
    throw Error(source + " has no ENVELOPE; make it with `softcard script --ota`");
  return envelopes;
}

std::vector<Receipt> deliver_to_slot(unsigned slot, const std::vector<Bytes>& envelopes) {
  control::Json request{{"verb", "ota"}};
  for (const Bytes& envelope : envelopes) request["envelopes"].push_back(to_hex(envelope));
  const control::Json reply = ask(slot, request);
  std::vector<Receipt> receipts;
  for (const control::Json& receipt : reply.at("receipts"))
    receipts.push_back({from_hex(receipt.at("data").get<std::string>()), receipt.at("meaning"),
                        receipt.at("failed")});
  return receipts;
}

int deliver_over_the_air(const SmsRequest& request, const std::string& source) {
  if (!after_image(request.words, request.slot).empty())
    throw UsageError("with --ota a message has no text");
  const std::vector<Bytes> envelopes = envelopes_in(source);
  std::vector<Receipt> receipts;
  if (request.slot) {
    receipts = deliver_to_slot(*request.slot, envelopes);
  } else {
    const auto card = play(await_image(request.words[0]));
    card->reset();
    receipts = deliver_packets(*card, Memory(card->memory()), envelopes);
  }
  for (const Receipt& receipt : receipts) {
    if (!receipt.data.empty()) print_result(to_hex(receipt.data) + '\n');
    tell_user(receipt.words);
  }
  return receipts.back().has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

}  // namespace

int execute(const SmsRequest& request) {
  if (request.ota) return deliver_over_the_air(request, *request.ota);
  if (request.from.empty())
    throw UsageError("name the sender with --from; see softcard sms --help");
  const std::span<const std::string> text = after_image(request.words, request.slot);
  if (text.size() != 1)
    throw UsageError(
        "give the message's text as one argument, in quotes, after an image or --slot N");
  if (request.slot) {
    ask(*request.slot,
        {{"verb", "sms"}, {"from", request.from}, {"text", text[0]}, {"time", request.time}});
  } else {
    change_image(request.words[0], [&](Memory& memory) {
      deliver(memory, {request.from, text[0], request.time});
    });
  }
  return EXIT_SUCCESS;
}

int execute(const ToolkitRequest& request) {
  if (!request.step && !request.wait)
    throw UsageError("give a step, such as 'display: Hello', or --wait for a response");
  if (request.step) ask(request.slot, {{"verb", "proactive"}, {"step", *request.step}});
  if (!request.wait) return EXIT_SUCCESS;
  control::Json response = ask(
      request.slot,
      {{"verb", "terminal_response"}, {"wait", *request.wait}, {"last", request.step.has_value()}});
  response.erase("ok");
  std::string words = response.at("meaning");
  if (response.at("text").is_string()) words += ": " + response.at("text").get<std::string>();
  if (response.at("item").is_number()) words += ": item " + response.at("item").dump();
  print_result((request.json ? response.dump() : printable(words)) + '\n');
  return EXIT_SUCCESS;
}

}  // namespace softcard
