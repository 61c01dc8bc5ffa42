// The six steps of a command (2.2.1).
#include "profiles/cardos/card/card.hpp"

#include <utility>

#include "card-core/stored_card.hpp"
#include "profiles/cardos/card/command_table.hpp"
#include "profiles/cardos/card/security/secure_messaging.hpp"

namespace softcard::cardos {
namespace {

Refusal check_form(const Row& row, const Call& call) {
  const SmMode mode = sm_mode_of(call.command.cla);
  const bool mode_known = mode == SmMode::plain ||
                          (mode == SmMode::xch && row.says(rule::sm_xch)) ||
                          (mode == SmMode::x4h && row.says(rule::sm_x4h));
  if (!mode_known) return sw::sm_unsupported;
  if (call.chained() && !row.says(rule::chains)) return sw::chaining_error;
  if (call.command.malformed || (call.command.extended && !call.has(Feature::extended_apdus)) ||
      call.command.data.size() > edition_of(call.memory).buffer_size)
    return sw::wrong_length;
  if (row.says(rule::zero_p1_p2) && call.command.p1p2() != 0) return sw::invalid_p1_p2;
  const bool other_channels = call.session.channels.size() > 1;
  if (row.says(rule::sole_channel) && other_channels &&
      call.has(Feature::administration_needs_sole_channel)) {
    return sw::channel_unsupported;
  }
  return std::nullopt;
}

/// Another channel may have deactivated a DF above the current one.
Refusal check_current_df(const Row& row, const Call& call) {
  const bool has_files =
      call.phase() == Phase::administration || call.phase() == Phase::operational;
  if (!has_files || row.says(rule::anywhere)) return std::nullopt;
  const bool tolerant =
      (row.says(rule::deactivated_too) && !call.channel.ef) ||
      (row.says(rule::deactivated_on_m400) && !call.has(Feature::few_commands_when_deactivated));
  for (Path path = call.df_path();; path = path.parent()) {
    const Refusal state = check_state(call.memory, path);
    if (state && !(state == sw::deactivated && tolerant && path == call.df_path())) return state;
    if (path.is_root()) return std::nullopt;
  }
}

Response run(const Row& row, Call& call) {
  // Step 1: is the command known in this phase?
  if (!row.allowed_in(call.phase()) || !call.has(row.feature)) return sw::unknown_instruction;
  if (const Refusal refusal = check_form(row, call)) return *refusal;

  // Step 2: find its file or object.
  if (const Refusal refusal = check_current_df(row, call)) return *refusal;
  if (const Refusal refusal = row.find != nullptr ? row.find(call) : std::nullopt) return *refusal;

  // Step 3: command-SM.
  Envelope envelope;
  if (const Refusal refusal = envelope.open(call)) return *refusal;
  if (row.says(rule::no_data) && !call.command.data.empty()) return sw::wrong_length;

  // Step 4: the access condition.
  if (const Refusal refusal = call.require(call.protection.right)) return *refusal;

  // Step 5: the action. Le is an upper limit, and an answer that cannot leave has no effect.
  Response response = row.handler(call);
  if (!call.command.le) return response.status;
  if (response.data.size() > *call.command.le) {
    call.memory.undo_changes();
    return sw::wrong_le;
  }

  // Step 6: response-SM.
  if (response.status == sw::ok) response.data = envelope.seal(call, std::move(response.data));
  return response;
}

class CardOs final : public StoredCard<Session> {
  using StoredCard::StoredCard;

  Session start_session(const Memory& /*memory*/) const override { return {}; }

  // 3.28.1: the stored form has the protocol byte in place of the initial character.
  Bytes answer_to_reset(const Memory& memory) const override {
    const File* master = memory.files.find(Path());
    Bytes atr = to_bytes(master != nullptr ? master->attribute(attribute::atr) : ByteView());
    if (atr.empty()) return memory.value(value_name::atr);
    atr[0] = 0x3B;
    return atr;
  }

  Response execute(const Command& command, Memory& memory, Session& session) override {
    const std::uint8_t group = high_nibble(command.cla);
    if (group != 0x0 && group != 0x1 && group != 0x8) return sw::unknown_class;
    const auto channel = session.channels.find(command.cla & 0x03);
    if (channel == session.channels.end()) return sw::channel_unsupported;
    Call call{.command = command,
              .memory = memory,
              .session = session,
              .channel = channel->second,
              .commit_so_far = [this] { return commit_so_far(); },
              .carried_on = std::exchange(channel->second.unfinished, {})};
    const Row* row = find_row(command.cla, command.ins);
    return row != nullptr ? run(*row, call) : sw::unknown_instruction;
  }

  // A random number has served its once, even though the command was undone.
  StatusWord memory_failure(const Command& /*command*/, Session& session) const override {
    for (auto& [number, channel] : session.channels) {
      channel.challenge.clear();
      channel.external_random.clear();
    }
    return sw::eeprom_error;
  }

  Path selected_file(const Session& session, std::uint8_t cla) const override {
    const auto found = session.channels.find(cla & 0x03);
    if (found == session.channels.end()) return {};
    const Channel& channel = found->second;
    return channel.ef ? channel.security.directory().child(*channel.ef)
                      : channel.security.directory();
  }

  std::vector<std::string> right_names(const Memory& memory,
                                       const Session& session) const override {
    std::vector<std::string> names;
    for (const Right right : session.channels.at(0).security.granted())
      names.push_back(byte_to_hex(right));
    if (current_phase(memory, session) != stored_phase(memory))
      names.emplace_back("administration");
    return names;
  }

  void follow_change(const Memory& before, const Memory& memory, Session& session) const override {
    if (memory.files.find(Path()) == nullptr) {
      session = {};
      return;
    }
    for (auto& [number, channel] : session.channels) {
      channel.keep_within(memory);
      channel.security.withdraw_lost(before, memory);
    }
  }
};

}  // namespace

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<CardOs>(std::move(nvm));
}

}  // namespace softcard::cardos
