#include "driver/commands/syntax/syntax.hpp"

namespace softcard {

void add_present_command(Syntax& syntax) {
  auto [command, request] =
      syntax.add<PresentRequest>("Show an audience how blanks become these cards, until Ctrl-C",
                                 "  softcard present mine.yaml\n"
                                 "  softcard present usim cardos-token --set spn=Mine\n"
                                 "  softcard present mine.yaml --save show");
  command.add_option("DESCRIPTION", request.sources, source_help)->required();
  add_settings(command, request.settings, "Change a setting, on each card that has it");
  command
      .add_option("--save", request.folder,
                  "Write each blank and its script there instead, for you to edit")
      ->type_name("FOLDER");
}

}  // namespace softcard
