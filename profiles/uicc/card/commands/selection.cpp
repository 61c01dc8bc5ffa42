#include "profiles/uicc/card/addressing.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/fcp.hpp"

namespace softcard::uicc {
namespace {

constexpr std::uint8_t with_fcp = 0x04;
constexpr std::uint8_t no_data = 0x0C;
constexpr std::uint8_t ends_session = 0x40;

// Table 11.2
bool takes_p2(const Call& call, unsigned wanted) {
  if (wanted == no_data) return true;
  if (wanted != with_fcp &&
      !(wanted == 0 && call.tolerates("TS 102 221 table 11.2: P2 of SELECT is 04 or 0C")))
    return false;
  return call.command.p1 != by::id || !call.command.data.empty() ||
         call.tolerates("TS 102 221 11.1.1.2: SELECT of the MF without data has P2 = 0C");
}

// 8.5.2
void activate_selected(const Call& call) {
  const Path& directory = call.selection.directory;
  const bool by_name = call.command.p1 == by::name;
  if (!is_application(call.memory.file(directory)) ||
      (!by_name && directory == call.channel.application))
    return;
  call.change_application(directory);
  call.channel.application_came_by_id = !by_name;
  remember_application(call, directory);
}

}  // namespace

// 11.1.1
Response select(const Call& call) {
  const Command& command = call.command;
  const unsigned wanted = command.p2 & (command.p1 == by::name ? 0xBC : 0xFF);
  if (!takes_p2(call, wanted)) return sw::wrong_p1_p2;
  const auto [path, refusal] = addressed_file(call);
  if (refusal) return *refusal;
  if ((command.p2 & ends_session) != 0) {
    if (path != call.channel.application) return sw::not_now;
    call.change_application(std::nullopt);
    call.make_current(Path());
    return sw::ok;
  }

  call.make_current(path);
  activate_selected(call);
  const StatusWord announced =
      wanted == no_data ? sw::ok : call.announce(fcp_of(call.memory, path));
  const File& file = call.memory.file(call.selection.file());
  if (file.attributes.contains(attribute::terminated)) return sw::file_terminated;
  return file.active ? announced : sw::file_deactivated;
}

// 11.1.2
Response status(const Call& call) {
  enum : std::uint8_t { of_directory = 0x00, of_application = 0x01 };
  if (call.command.p1 > 2) return sw::wrong_p1_p2;
  if (call.command.p2 == no_data) return sw::ok;
  if (call.command.p2 == of_directory)
    return exactly(call.command, fcp_of(call.memory, call.selection.directory));
  const std::optional<Path>& application = call.application();
  if (call.command.p2 != of_application || !application) return sw::wrong_p1_p2;
  return exactly(call.command,
                 tlv(fcp_tag::name, call.memory.file(*application).attribute(attribute::aid)));
}

}  // namespace softcard::uicc
