// Makes commands of the verbs that describe one.
#include "driver/commands/arguments.hpp"
#include "driver/commands/syntax/syntax.hpp"
#include "driver/system/messages.hpp"
#include "driver/verbs/verb.hpp"

namespace softcard {
namespace {

CLI::Option* bind_option(CLI::App& command, const verbs::Option& option,
                         verbs::Arguments& arguments) {
  const std::string name = option.name;
  const std::string help = option.help;
  if (option.kind == verbs::Option::Kind::flag)
    return command.add_flag(name, arguments.flags[name], help);
  if (option.kind == verbs::Option::Kind::list)
    return command.add_option(name, arguments.lists[name], help);
  if (option.kind == verbs::Option::Kind::repeated)
    return command.add_option(name, arguments.lists[name], help)->allow_extra_args(false);
  return command.add_option(name, arguments.texts[name], help);
}

Json deliver_request(Json request, const verbs::Arguments& arguments) {
  if (arguments.slot) return ask(*arguments.slot, std::move(request));
  arguments.check_names_card();
  return verbs::carry_out_on_image(arguments.words.front(), std::move(request));
}

int execute_verb(const verbs::CommandSyntax& command, const verbs::Arguments& arguments) {
  const Json reply = deliver_request(command.make_request(arguments), arguments);
  if (reply.contains("notes")) {
    for (const Json& note : reply.at("notes")) tell_user(note);
  }
  return command.print_reply != nullptr ? command.print_reply(reply, arguments) : EXIT_SUCCESS;
}

}  // namespace

void add_verb_command(Syntax& syntax) {
  const verbs::Verb& verb = verbs::verb_named(syntax.name);
  const verbs::CommandSyntax& described = verb.command.value();
  const auto arguments = std::make_shared<verbs::Arguments>();
  CLI::App& command =
      syntax.add_command(described.summary, described.examples,
                         [&described, arguments] { return execute_verb(described, *arguments); });

  if (verb.works_on_images()) {
    command.add_option("WORDS", arguments->words, described.words_help);
    syntax.take_words_after_dashes(arguments->words);
  }
  add_running_slot(command, arguments->slot)->required(!verb.works_on_images());
  for (const verbs::Option& option : described.options) {
    CLI::Option* added = bind_option(command, option, *arguments);
    added->required(option.required);
    if (option.value_name != nullptr) added->type_name(option.value_name);
    if (option.excludes != nullptr) added->excludes(option.excludes);
  }
}

void add_remaining_verb_commands(Syntax& syntax, bool work_on_images) {
  for (const verbs::Verb& verb : verbs::all_verbs()) {
    if (verb.command && verb.works_on_images() == work_on_images && !syntax.has_command(verb.name))
      syntax.offer(verb.name, add_verb_command);
  }
}

}  // namespace softcard
