// The command line, and nothing else.
#include <CLI/CLI.hpp>
#include <fcntl.h>

#include <csignal>

#include "driver/commands/commands.hpp"
#include "driver/system/messages.hpp"
#include "ifd-handler/wire/reader_config.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

constexpr int wrong_usage = 2;

constexpr const char* card_help =
    "An image, or a template or description for a fresh card that is thrown away afterwards";
constexpr const char* ephemeral_help = "Leave images as they are: writes last only until the end";
constexpr const char* source_help = "A template, or a description in YAML";
constexpr const char* secrets_help = "Do not mask PINs and keys";
constexpr const char* json_help = "Print JSON";

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "softcard " SOFTCARD_VERSION);
    app_.require_subcommand(0, 1);
    add_templates();
    add_new();
    add_insert();
    add_run();
    add_send();
    add_show();
    add_export();
    add_import();
    add_batch();
    add_script();
    add_bridge();
    add_status();
    add_eject();
    add_doctor();
  }

  int execute(Words words) {
    // What follows `run ... --` is another program's command line.
    if (const auto dashes = std::ranges::find(words, "--");
        dashes != words.end() && words[0] == "run") {
      after_dashes_.assign(dashes + 1, words.end());
      words.erase(dashes, words.end());
    }
    std::ranges::reverse(words);
    try {
      app_.parse(words);
    } catch (const CLI::ParseError& outcome) {
      if (outcome.get_exit_code() == 0) return app_.exit(outcome);
      const auto chosen = app_.get_subcommands();
      throw UsageError(outcome.what() +
                       ("; see softcard " + (chosen.empty() ? "" : chosen[0]->get_name() + ' ')) +
                       "--help");
    }
    if (chosen_) return chosen_();
    std::cerr << app_.help();
    return wrong_usage;
  }

 private:
  template <class Request>
  std::pair<CLI::App&, Request&> add(const char* name, const char* summary,
                                     const std::string& examples) {
    auto request = std::make_shared<Request>();
    CLI::App* command = app_.add_subcommand(name, summary)->footer("Examples:\n" + examples);
    command->callback([this, request] {
      if constexpr (std::is_same_v<Request, RunRequest>) request->command = after_dashes_;
      chosen_ = [request] { return softcard::execute(*request); };
    });
    return {*command, *request};
  }

  void add_templates() {
    auto [command, request] =
        add<TemplatesRequest>("templates", "List the templates, or the settings of one",
                              "  softcard templates\n"
                              "  softcard templates gsm-sim");
    command.add_option("NAME", request.name, "A template");
    command.add_flag("--json", request.json, json_help);
  }

  void add_new() {
    auto [command, request] =
        add<NewRequest>("new", "Make a card image",
                        "  softcard new gsm-sim sim.card\n"
                        "  softcard new my-card.yaml sim.card\n"
                        "  softcard new gsm-sim sim.card --set ki=random --set pin1_enabled=true");
    command.add_option("TEMPLATE", request.source, source_help)->required();
    command.add_option("IMAGE", request.image, "The file to write")->required();
    add_repeatable(command, "--set", request.settings, "KEY=VALUE", "Change a setting");
    command.add_flag("--force", request.force, "Overwrite IMAGE if it exists");
  }

  void add_insert() {
    auto [command, request] =
        add<InsertRequest>("insert", "Put cards into the system's reader until Ctrl-C",
                           "  softcard insert sim.card\n"
                           "  softcard insert gsm-sim --slot 2\n"
                           "  softcard insert sim.card --vpcd localhost:35963");
    command.add_option("CARD", request.cards, card_help)->required();
    CLI::Option* slot = add_slot(command, request.slot);
    CLI::Option* vpcd =
        command
            .add_option("--vpcd", request.vpcd,
                        "Use a vsmartcard reader instead; further cards take the next ports")
            ->type_name("HOST:PORT")
            ->excludes(slot);
    command
        .add_flag("--reversed", request.reversed,
                  "Listen at that address, for a vpcd that connects")
        ->needs(vpcd);
    command.add_flag("--ephemeral", request.ephemeral, ephemeral_help);
    add_station(command, request.station)->excludes(vpcd);
  }

  void add_run() {
    auto [command, request] =
        add<RunRequest>("run", "Run a command against a private pcscd that holds just these cards",
                        "  softcard run --card sim.card -- eapol_test sim 1234 5\n"
                        "  softcard run --card gsm-sim --card other.card -- make test");
    command.add_option("--card", request.cards, card_help)->type_name("CARD");
    command
        .add_option("--slots", request.slots,
                    "How many slots the reader has: 4, or one for each card")
        ->check(CLI::Range(1U, ReaderConfig::max_slots));
    add_station(command, request.station);
    command.add_flag("--ephemeral", request.ephemeral, ephemeral_help);
  }

  void add_send() {
    auto [command, request] =
        add<SendRequest>("send", "Send APDUs to a card, and print its answers",
                         "  softcard send gsm-sim A0A40000027F20 'A0 C0 00 00 17'\n"
                         "  softcard send sim.card --script test.apdu\n"
                         "  softcard send --reader 'softcard 00 00' < test.apdu");
    command.add_option("WORDS", request.words,
                       "A card, unless there is --reader; then APDUs in hex, or reset");
    CLI::Option* reader = command.add_option("--reader", request.reader,
                                             "A PC/SC reader, by all or part of its name");
    command
        .add_option("--script", request.script,
                    "A scriptor file, where '#= 90 00' states an expected answer; or a trace")
        ->type_name("FILE");
    command.add_option("--slot", request.slot, "The slot to replay, of a trace that has several");
    command.add_flag("--ephemeral", request.ephemeral, ephemeral_help)->excludes(reader);
    command.add_flag("--json", request.json, "Print a line of JSON for each answer");
  }

  void add_show() {
    auto [command, request] = add<ShowRequest>("show", "Show a card's settings, counters and files",
                                               "  softcard show sim.card\n"
                                               "  softcard show sim.card --show-secrets --json");
    command.add_option("CARD", request.card, "An image or a template")->required();
    command.add_flag("--raw", request.raw, "Add every file's bytes");
    command.add_flag("--show-secrets", request.show_secrets, secrets_help);
    command.add_flag("--json", request.json, json_help);
  }

  void add_export() {
    auto [command, request] =
        add<ExportRequest>("export", "Print a card as a description",
                           "  softcard export sim.card --show-secrets > sim.yaml");
    command.add_option("CARD", request.card, "An image")->required();
    command.add_flag("--show-secrets", request.show_secrets, secrets_help);
  }

  void add_import() {
    auto [command, request] =
        add<ImportRequest>("import", "Make an image from pySim's export of a physical card",
                           "  softcard import export.script sim.card --set pin1=0000");
    command.add_option("EXPORT", request.source, "What pySim-shell's export printed")->required();
    command.add_option("IMAGE", request.image, "The file to write")->required();
    add_repeatable(command, "--set", request.settings, "KEY=VALUE",
                   "Change a setting, such as a secret that the export lacks");
    command.add_flag("--force", request.force, "Overwrite IMAGE if it exists");
  }

  void add_batch() {
    auto [command, request] =
        add<BatchRequest>("batch", "Make an image for each row of a CSV file",
                          "  softcard batch gsm-sim subscribers.csv --out cards");
    command.add_option("TEMPLATE", request.source, source_help)->required();
    command.add_option("DATA", request.table, "A CSV file with a column for each setting")
        ->required();
    command.add_option("--out", request.out, "The folder for the images")
        ->type_name("DIR")
        ->required();
    command.add_option("--encoding", request.encoding,
                       "The code page of a file that is not Unicode, such as windows-1250");
    command.add_flag("--force", request.force, "Overwrite images that exist");
  }

  void add_script() {
    auto [command, request] =
        add<ScriptRequest>("script", "Print the APDUs that take a blank card to a description",
                           "  softcard script my-card.yaml > personalize.apdu");
    command.add_option("DESCRIPTION", request.source, source_help)->required();
    add_repeatable(command, "--set", request.settings, "KEY=VALUE", "Change a setting");
    command.add_flag("--physical", request.physical,
                     "Load memory areas, on a card that has that scheme");
  }

  void add_bridge() {
    auto [command, request] =
        add<BridgeRequest>("bridge", "Put a vsmartcard card, such as vicc, into a slot",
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

  void add_status() {
    auto [command, request] =
        add<StatusRequest>("status", "List what is in the slots", "  softcard status");
    command.add_flag("--json", request.json, json_help);
  }

  void add_eject() {
    auto [command, request] =
        add<EjectRequest>("eject", "Take a card out of its slot", "  softcard eject 0");
    command.add_option("SLOT", request.slot, "The slot's number")->required();
  }

  void add_doctor() {
    auto [command, request] = add<DoctorRequest>(
        "doctor", "Check the system's reader, and say how to mend it", "  softcard doctor");
    command.add_flag("--json", request.json, json_help);
  }

  /// Gives the option for the page.
  static CLI::Option* add_station(CLI::App& command, StationOptions& station) {
    InstrumentOptions& options = station.instruments;
    CLI::Option* trace =
        command
            .add_option("--trace", options.trace,
                        "Write each exchange to a file: - for standard error, .pcap for Wireshark")
            ->type_name("FILE");
    command.add_flag("--json", options.json, "Write the trace as JSON Lines")->needs(trace);
    command.add_flag("--show-secrets", options.show_secrets, secrets_help);
    add_repeatable(command, "--fault", options.faults, "SPEC",
                   "Misbehave, as in status=6F00,at=3 or mute,on=A088");
    CLI::Option* web = command.add_flag("--web", station.web, "Serve a live page on loopback");
    add_repeatable(command, "--script", station.scripts, "FILE",
                   "A script to step through on the page, for each card in turn")
        ->needs(web);
    return web;
  }

  static CLI::Option* add_slot(CLI::App& command, std::optional<unsigned>& slot) {
    return command
        .add_option("--slot", slot, "The slot of the first card, instead of the first free one")
        ->check(CLI::Range(0U, ReaderConfig::max_slots - 1));
  }

  /// An option with one value each time, which leaves the words after it alone.
  static CLI::Option* add_repeatable(CLI::App& command, const char* name, Words& values,
                                     const char* form, const char* help) {
    return command.add_option(name, values, help)->type_name(form)->allow_extra_args(false);
  }

  CLI::App app_{"A virtual smart card reader, and cards to put in it.", "softcard"};
  Words after_dashes_;
  std::function<int()> chosen_;
};

void prepare_process() {
  // With a standard stream closed, an image would take its place and be printed to.
  for (int stream = 0; stream <= 2; ++stream) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", O_RDWR);
  }
  // A file size limit is then an error like a full disk. Unlike SIG_IGN, no command inherits this.
  std::signal(SIGXFSZ, [](int /*signal*/) {});
}

}  // namespace
}  // namespace softcard

int main(int argc, char** argv) {
  using namespace softcard;
  try {
    prepare_process();
    return CommandLine().execute({argv + 1, argv + argc});
  } catch (const UsageError& failure) {
    tell_user(failure.what());
    return wrong_usage;
  } catch (const std::exception& failure) {
    tell_user(failure.what());
    return EXIT_FAILURE;
  }
}
