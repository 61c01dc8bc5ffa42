#include "driver/library/requests.hpp"

#include <cstdio>

#include "card-core/text/unicode.hpp"
#include "driver/control/protocol.hpp"
#include "ifd-handler/wire/sockets.hpp"

namespace softcard {

Descriptor connect_to_run(const std::string& control_socket) {
  std::error_code error;
  Descriptor socket = connect_to({control_socket}, error, SocketMode::non_blocking);
  if (!socket) throw Error("the reader has ended: " + error.message());
  return socket;
}

Json call_run(const std::string& control_socket, const Json& request) {
  control::require_response(connect_to_run(control_socket));
  Json reply = control::Call(connect_to_run(control_socket), request).reply();
  for (const std::string& note : reply.value("notes", std::vector<std::string>()))
    std::fprintf(stderr, "softcard: %s\n", note.c_str());
  return reply;
}

std::string card_argument(const std::string& card) {
  // A template's name may have a dot before a digit, as in cardos-m4.01.
  const std::size_t dot = card.rfind('.');
  const bool has_extension = dot != card.npos && card.find_first_of("0123456789", dot) != dot + 1;
  const bool is_file =
      has_extension || card.find('/') != card.npos || std::filesystem::is_regular_file(card);
  return is_file ? std::filesystem::absolute(card).string() : card;
}

std::optional<std::string> working_folder() {
  std::error_code error;
  std::string folder = std::filesystem::current_path(error).string();
  if (error || !is_utf8(folder)) return std::nullopt;
  return folder;
}

Json settings_fields(const Settings& settings) {
  Json fields{{"settings", settings}};
  if (!settings.empty()) fields["folder"] = json::or_null(working_folder());
  return fields;
}

Json profile_fields(const std::string& source, const ProfileOptions& options) {
  Json fields = settings_fields(options.settings);
  fields["source"] = card_argument(source);
  if (!options.name.empty()) fields["name"] = options.name;
  if (!options.provider.empty()) fields["provider"] = options.provider;
  if (!options.profile_class.empty()) fields["class"] = options.profile_class;
  if (!options.rules.empty()) fields["rules"] = options.rules;
  return fields;
}

}  // namespace softcard
