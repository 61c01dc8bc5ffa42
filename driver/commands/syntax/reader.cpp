#include "driver/commands/syntax/syntax.hpp"
#include "ifd-handler/wire/reader_config.hpp"

namespace softcard {
namespace {

constexpr const char* set_first_help =
    "Change a setting first, on each card that has it; an image keeps the change";

/// Adds the options that `insert` and `run` share, and gives `--web`.
CLI::Option* add_server_options(CLI::App& command, RackServerOptions& server) {
  InstrumentOptions& options = server.instruments;
  CLI::Option* trace =
      command
          .add_option("--trace", options.trace,
                      "Write each exchange to a file: - for standard error, .pcap for Wireshark")
          ->type_name("FILE");
  command.add_flag("--json", options.json, "Write the trace as JSON Lines")->needs(trace);
  command.add_flag("--show-secrets", options.show_secrets, secrets_help);
  add_repeatable(command, "--fault", options.faults, "SPEC",
                 "Misbehave, as in status=6F00,at=3 or mute,on=A088");
  CLI::Option* modem =
      command
          .add_option(
              "--modem", server.modem,
              "Put the first card into a modem: a path for its port, tcp:PORT or abstract:NAME")
          ->type_name("PATH");
  command.add_flag("--network", server.network, "Give the modem a network, to send messages in")
      ->needs(modem);
  CLI::Option* web = command.add_flag("--web", server.web, "Serve a live page on loopback");
  add_repeatable(command, "--script", server.scripts, "FILE",
                 "A script to step through on the page: the first for the first card, and so on")
      ->needs(web);
  add_repeatable(command, "--client", server.clients, "NAME=COMMAND",
                 "A program that the line '#client NAME' in such a script runs")
      ->needs(web);
  return web;
}

CLI::Option* add_slot(CLI::App& command, std::optional<unsigned>& slot) {
  return command
      .add_option("--slot", slot, "The slot of the first card, instead of the first free one")
      ->check(CLI::Range(0U, ReaderConfig::max_slots - 1));
}

void add_insert(Syntax& syntax) {
  auto [command, request] =
      syntax.add<InsertRequest>("Put cards into the system's reader until Ctrl-C",
                                "  softcard insert sim.card\n"
                                "  softcard insert gsm-sim --slot 2 --detach\n"
                                "  softcard insert sim.card --vpcd localhost:35963");
  request.command_line = syntax.command_line;
  command.add_option("CARD", request.cards, card_help)->required();
  CLI::Option* slot = add_slot(command, request.slot);
  CLI::Option* vpcd =
      command
          .add_option("--vpcd", request.vpcd,
                      "Use a vsmartcard reader instead; further cards take the next ports")
          ->type_name("HOST:PORT")
          ->excludes(slot);
  command
      .add_flag("--reversed", request.reversed, "Listen at that address, for a vpcd that connects")
      ->needs(vpcd);
  command.add_flag("--ephemeral", request.ephemeral, ephemeral_help);
  add_settings(command, request.settings, set_first_help);
  CLI::Option* web = add_server_options(command, request.server)->excludes(vpcd);
  vpcd->excludes("--modem");
  command
      .add_flag("--detach", request.detach,
                "Print the slot and return, once programs see the card; it stays until eject")
      ->excludes(vpcd)
      ->excludes(web);
}

CLI::Option* add_confirmation_code(CLI::App& command, OfferRequest& request) {
  return command
      .add_option("--confirmation-code", request.confirmation_code,
                  "Let a download need this code too")
      ->type_name("CODE");
}

/// CLI11 does not know of the words after the dashes.
class UsageWithCommand : public CLI::Formatter {
  std::string make_usage(const CLI::App* app, std::string name) const override {
    std::string usage = CLI::Formatter::make_usage(app, std::move(name));
    return usage.insert(usage.find_last_not_of('\n') + 1, " -- COMMAND [ARGUMENT...]");
  }
};

void add_run(Syntax& syntax) {
  auto [command, request] =
      syntax.add<RunRequest>("Run a command with these cards, in a private reader",
                             "  softcard run --card sim.card -- eapol_test sim 1234 5\n"
                             "  softcard run --card gsm-sim --card other.card -- make test");
  syntax.take_words_after_dashes(request.command);
  command.formatter(std::make_shared<UsageWithCommand>());
  command.add_option("--card", request.cards, card_help)->type_name("CARD");
  command
      .add_option("--slots", request.slots,
                  "How many slots the reader has: 4, or one for each card")
      ->check(CLI::Range(1U, ReaderConfig::max_slots));
  command
      .add_option("--reader-name", request.reader_name, "What programs see in place of 'softcard'")
      ->type_name("NAME");
  command.add_option("--timeout", request.timeout, "How long a card may take for a command: 10")
      ->type_name("SECONDS")
      ->check(CLI::Range(1, 3600));
  command.add_flag("--pinpad", request.pinpad, "Give the reader a PIN pad, for `softcard type`");
  command.add_flag("--system", request.system,
                   "Use free slots of the installed reader instead; the default on macOS");
  add_settings(command, request.settings, set_first_help);
  add_server_options(command, request.server);
  CLI::Option* offer =
      add_repeatable(command, "--offer", request.offer.profiles, "PROFILE",
                     "Offer an eSIM profile, whose code goes into SOFTCARD_ACTIVATION_CODES");
  add_confirmation_code(command, request.offer)->needs(offer);
  command.add_flag("--ephemeral", request.ephemeral, ephemeral_help);
}

void add_send(Syntax& syntax) {
  auto [command, request] =
      syntax.add<SendRequest>("Send APDUs to a card, and print its answers",
                              "  softcard send gsm-sim A0A40000027F20 'A0 C0 00 00 17'\n"
                              "  softcard send gsm-sim 'ls TELECOM' 'read IMSI'\n"
                              "  softcard send sim.card --script test.apdu\n"
                              "  softcard send --reader 'softcard 00 00' < test.apdu");
  command.add_option(
      "WORDS", request.words,
      "A card, unless there is --reader; then APDUs in hex, or words such as 'read ADN'");
  syntax.take_words_after_dashes(request.words);
  CLI::Option* reader =
      command.add_option("--reader", request.reader, "A PC/SC reader, by all or part of its name");
  command
      .add_option("--script", request.script,
                  "A script, where '#= 90 00' states an expected answer; or a trace, a log or a "
                  "capture to replay; - for standard input")
      ->type_name("FILE");
  command.add_flag("--keep-going", request.keep_going,
                   "Count the answers that differ, instead of stopping at the first");
  command.add_option("--slot", request.slot, "The slot to replay, of a trace that has several");
  command.add_flag("--ephemeral", request.ephemeral, ephemeral_help)->excludes(reader);
  add_settings(command, request.settings, set_first_help)->excludes(reader);
  command.add_flag("--show-secrets", request.show_secrets,
                   "Let 'authenticate' print the challenge, the response and the session keys");
  command.add_flag("--json", request.json, "Print a line of JSON for each answer");
}

void add_bridge(Syntax& syntax) {
  auto [command, request] =
      syntax.add<BridgeRequest>("Put a vsmartcard card, such as vicc, into a slot",
                                "  softcard bridge\n"
                                "  softcard bridge --connect localhost:35963");
  CLI::Option* listen = command
                            .add_option("--listen", request.listen,
                                        "Where to wait for the card: 127.0.0.1:35963 by default")
                            ->type_name("[HOST:]PORT");
  command.add_option("--connect", request.connect, "Call a card that listens")
      ->type_name("HOST:PORT")
      ->excludes(listen);
  add_slot(command, request.slot);
}

void add_offer(Syntax& syntax) {
  auto [command, request] =
      syntax.add<OfferRequest>("Serve eSIM profiles from a local SM-DP+ until Ctrl-C",
                               "  softcard offer mine.yaml other.der\n"
                               "  softcard offer usim --port 8443 --confirmation-code 4711");
  command.add_option("PROFILE", request.profiles, smdp::source_help)->required();
  command.add_option("--port", request.port, "The port on 127.0.0.1, instead of any free one")
      ->type_name("N")
      ->check(CLI::Range(1, UINT16_MAX));
  add_confirmation_code(command, request);
  command
      .add_option("--matching-id", request.matching_id,
                  "The end of the activation code, instead of a random one; for one profile")
      ->type_name("ID");
  add_settings(command, request.settings, smdp::profile_settings_help);
  for (const smdp::MetadataOption& option : smdp::metadata_options) {
    command.add_option(option.name, request.metadata.*option.value, option.help)
        ->type_name(option.value_name);
  }
  command
      .add_option("--save-ci", request.ci_file,
                  "Write the test CI's certificate, for an LPA that checks TLS")
      ->type_name("FILE");
  command.add_flag("--json", request.json, "Print the codes and the events as JSON Lines");
}

void add_status(Syntax& syntax) {
  auto [command, request] =
      syntax.add<StatusRequest>("List what is in the slots", "  softcard status");
  command.add_flag("--json", request.json, json_help);
}

void add_eject(Syntax& syntax) {
  auto [command, request] =
      syntax.add<EjectRequest>("Take a card out of its slot", "  softcard eject 0");
  command.add_option("SLOT,--slot", request.slot, "The slot's number")->required();
}

void add_unplug(Syntax& syntax) {
  syntax.add<UnplugRequest>("Inside a run: take the reader away, with its cards",
                            "  softcard run -- sh -c 'softcard unplug; opensc-tool -l'");
}

void add_plug(Syntax& syntax) {
  syntax.add<PlugRequest>("Inside a run: bring the reader back", "  softcard plug");
}

void add_doctor(Syntax& syntax) {
  auto [command, request] = syntax.add<DoctorRequest>(
      "Check the system's reader, and say how to mend it", "  softcard doctor");
  CLI::Option* json = command.add_flag("--json", request.json, json_help);
  command
      .add_flag("--report", request.report,
                "Add the versions, configuration and log that a bug report needs")
      ->excludes(json);
}

}  // namespace

void add_using_commands(Syntax& syntax) {
  syntax.heading = "Use cards";
  syntax.offer("run", add_run);
  syntax.offer("insert", add_insert);
  syntax.offer("eject", add_eject);
  syntax.offer("send", add_send);
  syntax.offer("present", add_present_command);
  syntax.offer("offer", add_offer);
  syntax.offer("bridge", add_bridge);
}

void add_reader_commands(Syntax& syntax) {
  syntax.heading = "Look after the reader";
  syntax.offer("status", add_status);
  syntax.offer("doctor", add_doctor);
  syntax.offer("unplug", add_unplug);
  syntax.offer("plug", add_plug);
}

}  // namespace softcard
