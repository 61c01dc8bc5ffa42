// An eUICC is the UICC's own code on the enabled profile's memory, with the ISD-R beside it.
#include "profiles/euicc/card/card.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/stored_card.hpp"
#include "card-core/t1.hpp"
#include "profiles/applications/card/application_card.hpp"
#include "profiles/euicc/card/isdr.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/refresh.hpp"
#include "profiles/euicc/card/switching.hpp"
#include "profiles/telecom/card/toolkit/toolkit.hpp"
#include "profiles/uicc/card/card.hpp"

namespace softcard::euicc {
namespace {

Bytes enabled_iccid(const Memory& chip) {
  const std::optional<Profile> profile = enabled_profile(chip);
  return profile ? profile->metadata.iccid : Bytes();
}

class Euicc final : public StoredCard<Session>,
                    public telecom::ToolkitCard,
                    public applications::ApplicationCard {
 public:
  explicit Euicc(Nvm stored) : StoredCard(std::move(stored)) {
    const auto chip = [this] { return Chip{nvm().memory(), current_session().value()}; };
    directory().add_built_in(make_isdr(chip));
    only_isdr_.add_built_in(make_isdr(chip));
    load_applications();
  }

  Bytes reset() override {
    switch_as_marked();
    follow_switch();
    return StoredCard::reset();
  }

  // lpac asks for REFRESH, never fetches it, and takes the power away.
  void power_off() override {
    if (current_session()) switch_as_marked();
    StoredCard::power_off();
  }

  // A write that has failed may have taken a switch back.
  Bytes transmit(ByteView apdu) override {
    Bytes answer = StoredCard::transmit(apdu);
    follow_switch();
    return answer;
  }

  Memory& active_memory() override { return active_memory_of(nvm().memory()); }

 private:
  /// If the write fails, the mark stays for the next time.
  void switch_as_marked() {
    if (!has_marked_switch(memory())) return;
    finish_marked_switch(nvm().memory());
    commit_so_far();
  }

  void after_rewrite() override {
    follow_switch();
    load_applications();
  }

  void load_applications() { directory().load(active_memory()); }

  const applications::Directory& usable_applications(const Memory& active) const {
    return uicc::is_terminated_card(active) ? only_isdr_ : directory();
  }

  /// What a card has beside memory and session is the enabled profile's too. So even tables that
  /// two profiles have alike start anew, and a test's proactive commands are dropped.
  void follow_switch() {
    std::string part = part_named_by(memory(), value::enabled);
    if (part == followed_part_) return;
    followed_part_ = std::move(part);
    proactive_queue().commands.clear();
    directory().load(Memory());
    load_applications();
  }

  Session start_session(const Memory& chip) const override {
    return {.profile = uicc::session_after_reset(active_memory_of(chip), directory())};
  }

  Response execute(const Command& command, Memory& chip, Session& session) override {
    const std::string enabled_before = part_named_by(chip, value::enabled);
    Response response = dispatch(command, chip, session);
    if (part_named_by(chip, value::enabled) != enabled_before) {
      follow_switch();
      start_profile_anew(chip, session.profile);
    }
    response.status = with_refresh_reminder(session, response.status);
    return response;
  }

  Response dispatch(const Command& command, Memory& chip, Session& session) {
    if (!is_about_refresh(command, session)) {
      const telecom::Chip profile{nvm(), active_memory_of(chip), proactive_queue()};
      return uicc::route(command, protocol(), profile, usable_applications(profile.memory),
                         session.profile);
    }
    const auto under_t0 = [&](const Command& each) {
      return go_on_with_refresh(each, chip, session);
    };
    return protocol() == Protocol::t0 ? under_t0(command) : execute_under_t1(command, under_t0);
  }

  /// Only what the terminal has said of itself, and the LPA's channels, outlast a switch.
  void start_profile_anew(const Memory& chip, uicc::Session& session) const {
    uicc::Session fresh = start_session(chip).profile;
    fresh.common.terminal_profile = session.common.terminal_profile;
    fresh.terminal_has_extended_channels = session.terminal_has_extended_channels;
    telecom::toolkit::follow_change(Memory(), active_memory_of(chip), fresh.common);
    for (std::size_t number = 0; number < session.channels.size(); ++number) {
      const std::optional<uicc::Channel>& channel = session.channels[number];
      if (channel && channel->routing.selected == isdr_aid)
        fresh.channels[number] = uicc::Channel{.routing = channel->routing};
    }
    session = std::move(fresh);
  }

  std::optional<applications::CommandFacts> facts_of(const Command& command) const override {
    const std::optional<Session>& session = current_session();
    if (!session || is_about_refresh(command, *session)) return std::nullopt;
    const Memory& active = active_memory_of(current_memory());
    return uicc::application_facts(command, active, usable_applications(active), session->profile);
  }

  StatusWord memory_failure(const Command& command, Session& session) const override {
    const StatusWord status = uicc::fail_write(command, session.profile);
    return command.ins == ins::store_data ? sw::memory_failure : status;
  }

  Path selected_file(const Session& session, std::uint8_t cla) const override {
    return uicc::selected_file(session.profile, cla);
  }

  std::vector<std::string> right_names(const Memory& chip, const Session& session) const override {
    return en726::right_names(active_memory_of(chip), session.profile.common.rights);
  }

  void follow_change(const Memory& before, const Memory& chip, Session& session) const override {
    if (enabled_iccid(before) == enabled_iccid(chip)) {
      uicc::follow_change(active_memory_of(before), active_memory_of(chip), session.profile);
    } else {
      start_profile_anew(chip, session.profile);
    }
  }

  applications::Directory only_isdr_;
  std::string followed_part_ = part_named_by(current_memory(), value::enabled);
};

}  // namespace

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<Euicc>(std::move(nvm));
}

}  // namespace softcard::euicc
