#include "driver/web/given_scripts.hpp"

#include <fmt/format.h>

#include "driver/rack/card_source.hpp"
#include "driver/system/messages.hpp"
#include "profiles/kit/text/line_reader.hpp"

namespace softcard::web {
namespace {

Clients parse_clients(const std::vector<std::string>& words) {
  Clients clients;
  for (const std::string& client : words) {
    const std::size_t equals = client.find('=');
    if (equals == 0 || equals == client.npos) throw UsageError("a client is written NAME=COMMAND");
    clients[client.substr(0, equals)] = client.substr(equals + 1);
  }
  return clients;
}

Outline outline_in(const std::string& file) {
  LineReader lines(file);
  const std::string text = lines.rest();
  tell_of_guess(file, lines.code_page());
  try {
    return Outline::of(text);
  } catch (const UsageError& failure) {
    throw Error(file + ", " + failure.what());
  }
}

void warn_of_gaps(const std::string& file, const Outline& outline, const Clients& clients) {
  for (const std::string& title : outline.empty_acts)
    tell_user(fmt::format("{}: the act '{}' has no command, so it is left out", file, title));
  for (const Outline::Command& command : outline.commands) {
    if (command.client.empty() || clients.contains(command.client)) continue;
    tell_user(fmt::format("{}, line {}: this step will fail without --client '{}=COMMAND'", file,
                          command.line, command.client));
  }
}

}  // namespace

GivenScripts GivenScripts::read(const std::vector<std::string>& files,
                                const std::vector<std::string>& client_words) {
  GivenScripts given{.clients = parse_clients(client_words)};
  for (const std::string& file : files) {
    given.outlines.push_back(outline_in(file));
    warn_of_gaps(file, given.outlines.back(), given.clients);
  }
  return given;
}

}  // namespace softcard::web
