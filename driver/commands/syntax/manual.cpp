// The man page and a shell's completions are made from the definitions themselves, since the layout
// of --help differs between releases of CLI11.
#include <fmt/format.h>

#include <sstream>

#include "driver/commands/syntax/syntax.hpp"
#include "driver/system/messages.hpp"

namespace softcard {
namespace {

constexpr const char* page_head = R"(.SH NAME
softcard \- a virtual smart card reader, and cards to put in it
.SH SYNOPSIS
.B softcard
.IR COMMAND " [" ARGUMENT ...]
.SH DESCRIPTION
A card is a file, and any program that uses PC/SC sees it in an ordinary reader.
A CARD is the path of an image, or the name of a template for a card that is thrown away afterwards.
)";

constexpr const char* page_foot = R"(.SH ENVIRONMENT
.TP
.B SOFTCARD_READER
The reader to use in place of the system's, such as unix:/run/softcard:slots=4.
.TP
.B SOFTCARD_CONTROL
Set by run for its command: the control socket of that run.
.TP
.BR SOFTCARD_SLOTS ", " SOFTCARD_READER_NAMES
Set by run for its command: the slots of its cards, and their readers' names, one on a line.
.TP
.B BROWSER
The program with which present opens its page.
.SH EXIT STATUS
0 for done, 1 for failed, 2 for wrong usage. The command run passes on that of its command.
.SH SEE ALSO
.BR pcscd (8),
and the manual in share/doc/softcard.
)";

std::vector<const CLI::App*> visible_commands(const CLI::App& app) {
  return app.get_subcommands([](const CLI::App* command) { return !command->get_group().empty(); });
}

std::string roff(const std::string& text) {
  std::string escaped = "\\&";
  for (const char letter : text) {
    switch (letter) {
      case '\\': escaped += "\\e"; break;
      case '-': escaped += "\\-"; break;
      case '\'': escaped += "\\(aq"; break;
      default: escaped += letter;
    }
  }
  return escaped;
}

std::string in_capitals(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::toupper(letter));
  return text;
}

/// Gives a form such as "--slot N", "--json" or "IMAGE".
std::string form_of(const CLI::Option& option) {
  if (!option.nonpositional()) return option.get_name();
  std::string name = "--" + option.get_lnames().at(0);
  if (option.get_expected_min() == 0) return name;
  const std::string type = option.get_type_name();
  return name + ' ' + type.substr(0, type.find(":UINT"));  // CLI11 appends a range's description.
}

std::string man_page(const CLI::App& app) {
  std::string page =
      fmt::format(".TH SOFTCARD 1 \"\" \"softcard {}\"\n{}", SOFTCARD_VERSION, page_head);
  std::string heading;
  for (const CLI::App* command : visible_commands(app)) {
    if (command->get_group() != heading) {
      heading = command->get_group();
      page += ".SH " + in_capitals(heading) + '\n';
    }
    page += fmt::format(".SS {}\n{}.\n", command->get_name(), roff(command->get_description()));
    for (const CLI::Option* option : command->get_options()) {
      if (option != command->get_help_ptr())
        page += fmt::format(".TP\n.B {}\n{}\n", roff(form_of(*option)),
                            roff(option->get_description()));
    }
    page += ".PP\n";
    std::istringstream examples(command->get_footer());
    for (std::string line; std::getline(examples, line);) page += roff(line) + "\n.br\n";
  }
  return page + page_foot;
}

/// Gives a line of WORD:MEANING for each command or, given the name of one, for each of its
/// options.
std::string words_for(const CLI::App& app, const std::string& name) {
  std::string lines;
  for (const CLI::App* command : visible_commands(app)) {
    if (name.empty()) lines += command->get_name() + ':' + command->get_description() + '\n';
    if (name != command->get_name()) continue;
    for (const CLI::Option* option : command->get_options()) {
      for (const std::string& word : option->get_lnames())
        lines += "--" + word + ':' + option->get_description() + '\n';
    }
  }
  return lines;
}

CLI::App& add_hidden_command(Syntax& syntax, const char* name) {
  return *syntax.app.add_subcommand(name)->group("");
}

std::function<int()> printing(std::string text) {
  return [text = std::move(text)] {
    print_result(text);
    return EXIT_SUCCESS;
  };
}

}  // namespace

void add_manual_commands(Syntax& syntax) {
  CLI::App& man = add_hidden_command(syntax, "help-man");
  man.callback([&syntax] { syntax.chosen = printing(man_page(syntax.app)); });

  const auto name = std::make_shared<std::string>();
  CLI::App& words = add_hidden_command(syntax, "help-words");
  words.add_option("COMMAND", *name);
  words.callback([&syntax, name] { syntax.chosen = printing(words_for(syntax.app, *name)); });
}

}  // namespace softcard
