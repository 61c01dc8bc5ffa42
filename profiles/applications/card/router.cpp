#include "profiles/applications/card/router.hpp"

#include "profiles/applications/card/class_byte.hpp"
#include "profiles/applications/card/iso_commands.hpp"

namespace softcard::applications {
namespace {

using Entry = Directory::Entry;

// ISO 7816-4 7.1.1: the start of an AID will do, and P2 chooses among those that match.
const Entry* entry_named(const Directory& directory, const Command& select, const Entry* current) {
  enum : std::uint8_t { first, last, next, previous };
  if (select.data.empty()) return directory.find_default();
  const unsigned occurrence = select.p2 & select_occurrence_bits;
  const Entry* exact = directory.find(select.data);
  if (exact != nullptr && occurrence == first) return exact;

  std::vector<const Entry*> found;
  for (const Entry& entry : directory.entries()) {
    if (starts_with(entry.aid, select.data)) found.push_back(&entry);
  }
  if (occurrence == last || occurrence == previous) std::ranges::reverse(found);
  const auto at_current = std::ranges::find(found, current);
  const bool goes_on = (occurrence == next || occurrence == previous) && at_current != found.end();
  const auto chosen = goes_on ? at_current + 1 : found.begin();
  return chosen != found.end() ? *chosen : nullptr;
}

}  // namespace

Channel channel_after_reset(const Directory& directory) {
  const Entry* entry = directory.find_default();
  if (entry == nullptr) return {};
  return {.selected = entry->aid};
}

Router::Router(const Directory& directory, const Command& command, std::size_t channel_number,
               const Channel& channel, bool names_own_file)
    : command_(command), channel_(channel) {
  if (channel_number != 0) {
    command_.cla = class_on_basic_channel(command.cla);
    bytes_on_basic_channel_ = to_bytes(command.bytes);
    bytes_on_basic_channel_.front() = command_.cla;
    command_.bytes = bytes_on_basic_channel_;
  }
  route_ = choose_route(directory, names_own_file);
}

Router::Route Router::choose_route(const Directory& directory, bool names_own_file) {
  if (channel_.selected) entry_ = directory.find(*channel_.selected);
  if (is_manage_channel(command_)) return Route::card;
  if (channel_.waiting && asks_for(command_, *channel_.waiting)) return Route::waiting_answer;
  if (!is_select_by_name(command_)) {
    const bool is_taken = entry_ != nullptr && entry_->application->takes(command_);
    return is_taken ? Route::process : Route::card;
  }

  // A card's own file goes before an application of whose AID only the start is given.
  const Entry* named = entry_named(directory, command_, entry_);
  if (named != nullptr && (!names_own_file || std::ranges::equal(named->aid, command_.data))) {
    entry_ = named;
    return Route::select;
  }
  return entry_ != nullptr && !names_own_file ? Route::select_unknown : Route::card;
}

std::optional<Response> Router::run(Card::Protocol protocol, Memory& memory,
                                    Channel& channel) const {
  if (route_ != Route::waiting_answer) channel.waiting.reset();
  if (route_ == Route::card) return std::nullopt;
  const bool is_extended_under_t0 = command_.extended && protocol == Card::Protocol::t0;
  if (command_.malformed || is_extended_under_t0) return sw::wrong_length;
  if (route_ == Route::waiting_answer) return deliver_more(command_, protocol, channel.waiting);

  const bool is_secret = secrecy().answer;
  std::optional<Response> response = ask_application(memory, channel);
  if (!response) return std::nullopt;
  channel.waiting = WaitingAnswer{
      .data = std::move(response->data), .status = response->status, .is_secret = is_secret};
  return deliver(command_, protocol, channel.waiting);
}

std::optional<Response> Router::ask_application(Memory& memory, Channel& channel) const {
  // A served function may change the card's applications before it returns.
  const std::shared_ptr<Application> application = entry_->application;
  const Call call{.command = command_, .memory = memory, .session = channel.session};
  if (route_ == Route::process) return application->process(call);
  if (route_ == Route::select_unknown) return application->select_unknown(call);
  channel = {.selected = entry_->aid};
  return application->select(call);
}

std::optional<CommandFacts> Router::facts() const {
  if (route_ == Route::card || route_ == Route::select_unknown) return std::nullopt;
  std::string name;
  if (route_ == Route::select) {
    name = "SELECT";
  } else if (route_ == Route::waiting_answer && command_.ins == ins::get_response) {
    name = "GET RESPONSE";
  } else if (entry_ != nullptr) {
    name = entry_->application->command_name(command_, channel_.session);
  }
  if (name.empty()) name = "INS " + byte_to_hex(command_.ins);
  if (entry_ != nullptr) name = entry_->label + ": " + name;
  return CommandFacts{.name = std::move(name), .secrecy = secrecy()};
}

// Anybody may select an application, so its AID and what it says then are no secret.
Secrecy Router::secrecy() const {
  if (route_ == Route::waiting_answer) return {.answer = channel_.waiting->is_secret};
  if (route_ == Route::process) return entry_->application->secrecy(command_);
  return {};
}

}  // namespace softcard::applications
