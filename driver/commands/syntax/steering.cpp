#include "driver/commands/syntax/syntax.hpp"

namespace softcard {
namespace {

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

void add_trace(Syntax& syntax) {
  auto [command, request] =
      syntax.add<TraceRequest>("Print or forget the exchanges of a running card",
                               "  softcard trace --slot 0 --follow\n"
                               "  softcard trace --slot 0 --clear");
  add_running_slot(command, request.slot)->required();
  CLI::Option* follow = command.add_flag("--follow", request.follow,
                                         "Print the latest, and go on until the card is out");
  command.add_flag("--clear", request.clear, "Forget the exchanges so far, and print nothing")
      ->excludes(follow);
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

}  // namespace

void add_steering_commands(Syntax& syntax) {
  syntax.heading = "Steer a running card";
  syntax.offer("fault", add_verb_command);
  syntax.offer("toolkit", add_toolkit);
  syntax.offer("type", add_verb_command);
  syntax.offer("trace", add_trace);
  syntax.offer("save", add_save);
  add_remaining_verb_commands(syntax, /*work_on_images=*/false);
}

}  // namespace softcard
