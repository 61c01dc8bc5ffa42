#include "driver/commands/syntax/syntax.hpp"
#include "driver/verbs/command_syntax.hpp"

namespace softcard {
namespace {

void add_card_or_slot(CLI::App& command, CardArgument& card, const char* help) {
  CLI::Option* name = command.add_option("CARD", card.name, help);
  add_running_slot(command, card.slot)->excludes(name);
}

void add_templates(Syntax& syntax) {
  auto [command, request] =
      syntax.add<TemplatesRequest>("List the templates, or the settings of one",
                                   "  softcard templates\n"
                                   "  softcard templates gsm-sim");
  command.add_option("NAME", request.name, "A template");
  command.add_flag("--json", request.json, json_help);
}

void add_new(Syntax& syntax) {
  auto [command, request] = syntax.add<NewRequest>(
      "Make a card image",
      "  softcard new gsm-sim sim.card\n"
      "  softcard new my-card.yaml sim.card\n"
      "  softcard new gsm-sim sim.card --set ki=random --set pin1_enabled=true");
  command
      .add_option("TEMPLATE", request.source,
                  "A template, a description in YAML, or an image to copy")
      ->required();
  command.add_option("IMAGE", request.image, "The file to write")->required();
  add_settings(command, request.settings, "Change a setting");
  command.add_flag("--force", request.force, "Overwrite IMAGE if it exists");
}

void add_profile_option(CLI::App& command, CardArgument& card) {
  command.add_option("--profile", card.profile, verbs::profile_help)->type_name("ICCID");
}

void add_show(Syntax& syntax) {
  auto [command, request] =
      syntax.add<ShowRequest>("Show a card's settings, counters and files, or one file",
                              "  softcard show sim.card\n"
                              "  softcard show sim.card --brief\n"
                              "  softcard show sim.card IMSI\n"
                              "  softcard show --slot 0 --show-secrets --json");
  command.add_option("CARD", request.card.name, "An image or a template, unless there is --slot");
  command.add_option("FILE", request.file, "Only this file, by its name or path");
  add_running_slot(command, request.card.slot);
  // With --slot, the only word is the file.
  command.parse_complete_callback([&card = request.card, &file = request.file] {
    if (!card.slot) return;
    if (file) throw UsageError("name the card as CARD or with --slot, not both");
    file.swap(card.name);
  });
  add_profile_option(command, request.card);
  command.add_flag("--raw", request.raw, "Add every file's bytes");
  command.add_flag("--show-secrets", request.show_secrets, secrets_help);
  command.add_flag("--json", request.json, json_help);
  command.add_flag("--brief", request.brief, "Only a summary, which fits a screen")
      ->excludes("--raw", "--json");
}

void add_export(Syntax& syntax) {
  auto [command, request] =
      syntax.add<ExportRequest>("Print a card as a description",
                                "  softcard export sim.card --show-secrets > sim.yaml\n"
                                "  softcard export sim.card --vcard > contacts.vcf\n"
                                "  softcard export usim.card --saip > profile.der");
  add_card_or_slot(command, request.card, "An image");
  add_profile_option(command, request.card);
  CLI::Option* vcard =
      command.add_flag("--vcard", request.vcard, "Print only its contacts, as vCards");
  command.add_flag("--certificate", request.certificate, "Print only its certificates, as PEM")
      ->excludes(vcard);
  command
      .add_flag("--saip", request.saip, "Write a UICC as an eSIM's profile package, with its keys")
      ->excludes("--vcard", "--certificate");
  command.add_flag("--show-secrets", request.show_secrets, secrets_help);
}

/// The order on the command line says which is the earlier card.
std::vector<CardArgument> cards_in_order(const CLI::App& command, const CLI::Option* names,
                                         const CLI::Option* slots) {
  std::vector<CardArgument> cards;
  std::size_t next_name = 0;
  std::size_t next_slot = 0;
  for (const CLI::Option* option : command.parse_order()) {
    if (option == names) cards.push_back({.name = names->results().at(next_name++)});
    if (option == slots)
      cards.push_back({.slot = slots->as<std::vector<unsigned>>().at(next_slot++)});
  }
  return cards;
}

void add_diff(Syntax& syntax) {
  auto [command, request] = syntax.add<DiffRequest>("List what differs between two cards",
                                                    "  softcard diff before.card after.card\n"
                                                    "  softcard diff before.card --slot 0");
  const CLI::Option* names = command.add_option("CARD", "An image, a template or a description")
                                 ->expected(0, 2)
                                 ->allow_extra_args();
  const CLI::Option* slots =
      command.add_option("--slot", "In place of a card, the one that is running in this slot")
          ->type_name("N")
          ->take_all();
  command.add_flag("--json", request.json, json_help);
  command.parse_complete_callback([&parsed = command, &cards = request.cards, names, slots] {
    cards = cards_in_order(parsed, names, slots);
  });
}

void add_import(Syntax& syntax) {
  auto [command, request] = syntax.add<ImportRequest>(
      "Make an image from a card in a reader, a recording, a profile package, or pySim's export",
      "  softcard import --reader Omnikey sim.card --set pin1=1234\n"
      "  softcard import pcscd.log recorded.card\n"
      "  softcard import export.script sim.card --set pin1=0000\n"
      "  softcard import profile.der usim.card");
  command
      .add_option("FILES", request.files,
                  "A recording, a profile package or what pySim-shell's export printed, unless "
                  "there is --reader; then "
                  "the image to write")
      ->required();
  CLI::Option* reader =
      command.add_option("--reader", request.reader,
                         "Copy the SIM or UICC in this PC/SC reader, by all or part of its name");
  add_settings(command, request.settings,
               "Change a setting, such as a secret. A card in a reader is given such a code if a "
               "file needs it");
  command.add_option("--slot", request.slot, "Which card of a trace that has several")
      ->excludes(reader);
  command.add_flag("--force", request.force, "Overwrite the image if it exists");
}

void add_batch(Syntax& syntax) {
  auto [command, request] = syntax.add<BatchRequest>(
      "Make an image for each row of a key file, or a number of them",
      "  softcard batch gsm-sim keys.csv --out cards\n"
      "  softcard batch usim --count 100 --set ki=random --out cards --subscribers keys.csv");
  command.add_option("TEMPLATE", request.source, source_help)->required();
  CLI::Option* table = command.add_option(
      "DATA", request.table,
      "A CSV file, a workbook or a vendor's file, with a column for each setting");
  command
      .add_option("--count", request.count,
                  "In place of DATA: make this many, counting the ICCID and the IMSI up")
      ->type_name("N")
      ->check(CLI::Range(1, 200'000))
      ->excludes(table);
  command.add_option("--out", request.out, "The folder for the images")
      ->type_name("DIR")
      ->required();
  CLI::Option* list = command.add_option(
      "--subscribers", request.subscribers,
      "Add the cards' numbers and keys to this .csv or .xlsx file; - prints them");
  list->type_name("FILE");
  command
      .add_option("--for", request.network,
                  "Write that list as a network loads it: srsran, osmo-hlr or open5gs")
      ->type_name("NETWORK")
      ->needs(list);
  add_repeatable(command, "--column", request.columns, "NAME=SETTING",
                 "What a column of DATA is; NAME=ignore for nothing");
  add_encoding(command, request.encoding);
  add_settings(command, request.settings, "A setting for every row that lacks it");
  command.add_flag("--force", request.force,
                   "Make the images that exist anew. They keep each secret that is not given");
}

void add_script(Syntax& syntax) {
  auto [command, request] = syntax.add<ScriptRequest>(
      "Print the APDUs that take a blank card to a description",
      "  softcard script my-card.yaml > personalize.apdu\n"
      "  softcard script change.yaml --ota --card sim.card > packets.apdu");
  command.add_option("DESCRIPTION", request.source, source_help)->required();
  add_settings(command, request.settings, "Change a setting");
  CLI::Option* physical = command.add_flag("--physical", request.physical,
                                           "Load memory areas, on a card that has that scheme");
  CLI::Option* ota =
      command.add_flag("--ota", request.ota, "Write the messages that change a SIM in the field")
          ->excludes(physical);
  CLI::Option* card =
      command
          .add_option("--card", request.card.name,
                      "That SIM as it is now; the description is then a change to it")
          ->type_name("CARD")
          ->needs(ota);
  add_running_slot(command, request.card.slot)->needs(ota)->excludes(card);
}

}  // namespace

void add_image_commands(Syntax& syntax) {
  syntax.heading = "Make cards";
  syntax.offer("templates", add_templates);
  syntax.offer("new", add_new);
  syntax.offer("batch", add_batch);
  syntax.offer("import", add_import);
  syntax.offer("script", add_script);
  syntax.heading = "Look into a card";
  syntax.offer("show", add_show);
  syntax.offer("export", add_export);
  syntax.offer("diff", add_diff);
  syntax.heading = "Change a card";
  add_remaining_verb_commands(syntax, /*work_on_images=*/true);
}

}  // namespace softcard
