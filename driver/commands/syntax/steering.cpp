#include "driver/commands/syntax/syntax.hpp"

namespace softcard {
namespace {

void add_set(Syntax& syntax) {
  auto [command, request] = syntax.add<SetRequest>("Change an image or a running card",
                                                   "  softcard set sim.card pin1_enabled=true\n"
                                                   "  softcard set --slot 0 pin1_tries_left=0\n"
                                                   "  softcard set --slot 0 --from contacts.vcf");
  command.add_option("WORDS", request.words,
                     "An image, unless there is --slot; then settings, as KEY=VALUE");
  add_running_slot(command, request.slot);
  command
      .add_option(
          "--from", request.from,
          "A description without a template, or contacts as vCard or CSV; - for standard input")
      ->type_name("FILE");
  add_encoding(command, request.encoding);
}

void add_sms(Syntax& syntax) {
  auto [command, request] =
      syntax.add<SmsRequest>("Let a message arrive on a SIM or a USIM",
                             "  softcard sms --slot 0 --from +15550100 'Your code is 4711'\n"
                             "  softcard sms sim.card --from Bank 'Welcome'");
  command.add_option("WORDS", request.words, "An image, unless there is --slot; then the text");
  add_running_slot(command, request.slot);
  command.add_option("--from", request.from, "The sender's number or name")->type_name("NUMBER");
  command
      .add_option(
          "--ota", request.ota,
          "In place of a text: a file from `softcard script --ota`, or a secured packet in hex")
      ->type_name("FILE");
  command.add_option("--time", request.time,
                     "Such as '2024-05-17 09:30:00 +02:00', instead of now");
}

void add_fault(Syntax& syntax) {
  auto [command, request] =
      syntax.add<FaultRequest>("Make a running card misbehave, or behave again",
                               "  softcard fault --slot 0 status=6F00,on=A0B0\n"
                               "  softcard fault --slot 0 --clear");
  add_running_slot(command, request.slot)->required();
  CLI::Option* faults = command.add_option("SPEC", request.faults,
                                           "Faults to add, as for --fault; their counts start now");
  command.add_flag("--clear", request.clear, "End all of the card's faults")->excludes(faults);
}

void add_toolkit(Syntax& syntax) {
  auto [command, request] = syntax.add<ToolkitRequest>(
      "Let a running SIM send a proactive command",
      "  softcard toolkit --slot 0 'display: Hello'\n"
      "  softcard toolkit --slot 0 '{input: Code, digits: true}' --wait 30");
  add_running_slot(command, request.slot)->required();
  command.add_option("STEP", request.step, "One step, as in a description's section toolkit");
  command
      .add_option("--wait", request.wait,
                  "Print the terminal's response, and wait this long for it")
      ->type_name("SECONDS")
      ->check(CLI::Range(0, 60));
  command.add_flag("--json", request.json, json_help);
}

void add_type(Syntax& syntax) {
  auto [command, request] =
      syntax.add<TypeRequest>("Type on the PIN pad, now or before a program asks",
                              "  softcard type --slot 0 1234\n"
                              "  softcard type --slot 0 1234 5678 5678");
  add_running_slot(command, request.slot)->required();
  command
      .add_option("ENTRY", request.entries,
                  "Digits, cancel or timeout; one for each time that the pad asks")
      ->required();
}

void add_trace(Syntax& syntax) {
  auto [command, request] = syntax.add<TraceRequest>("Print the latest exchanges of a running card",
                                                     "  softcard trace --slot 0 --follow");
  add_running_slot(command, request.slot)->required();
  command.add_flag("--follow", request.follow, "Go on until the card is out");
  command.add_flag("--json", request.json, "Print JSON Lines");
  command.add_flag("--show-secrets", request.show_secrets, secrets_help);
}

void add_save(Syntax& syntax) {
  auto [command, request] = syntax.add<SaveRequest>("Copy a running card to an image",
                                                    "  softcard save --slot 0 before.card");
  add_running_slot(command, request.slot)->required();
  command.add_option("IMAGE", request.image, "The file to write")->required();
  command.add_flag("--force", request.force, "Overwrite IMAGE if it exists");
}

void add_restore(Syntax& syntax) {
  auto [command, request] =
      syntax.add<RestoreRequest>("Overwrite a running card, and its image, with a copy of another",
                                 "  softcard restore --slot 0 before.card");
  add_running_slot(command, request.slot)->required();
  command
      .add_option("CARD", request.card, "An image, a template or a description; it is only read")
      ->required();
}

}  // namespace

void add_steering_commands(Syntax& syntax) {
  syntax.job = "Change a card";
  syntax.offer("set", add_set);
  syntax.offer("sms", add_sms);
  syntax.job = "Steer a running card";
  syntax.offer("fault", add_fault);
  syntax.offer("toolkit", add_toolkit);
  syntax.offer("type", add_type);
  syntax.offer("trace", add_trace);
  syntax.offer("save", add_save);
  syntax.offer("restore", add_restore);
}

}  // namespace softcard
