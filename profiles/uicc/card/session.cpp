#include "profiles/uicc/card/session.hpp"

namespace softcard::uicc {

std::vector<const Channel*> Context::other_channels() const {
  std::vector<const Channel*> others;
  for (const std::optional<Channel>& other : session.channels) {
    if (other && &*other != &channel) others.push_back(&*other);
  }
  return others;
}

// 8.5.3 and 9.4.4. The applications share PIN2, so its right lasts while any of them is active.
void Context::change_application(std::optional<Path> next) const {
  const auto has_application = [](const Channel* other) { return other->application.has_value(); };
  const bool ends_one = channel.application && channel.application != next;
  if (ends_one && std::ranges::none_of(other_channels(), has_application)) {
    session.common.rights.reset(en726::level::chv2);
    session.common.rights &= ~session.local_rights;
  }
  channel.application = std::move(next);
  channel.application_came_by_id = false;
}

std::optional<Path> active_application(const Call& call, const Context& context) {
  if (context.channel.application_came_by_id &&
      !call.tolerates("TS 102 221 8.5.2: only selection by AID activates an application"))
    return std::nullopt;
  return context.channel.application;
}

std::optional<Path> current_application(const Call& call, const Context& context) {
  std::optional<Path> application = active_application(call, context);
  if (application && !application->contains(call.selection.directory)) return std::nullopt;
  return application;
}

}  // namespace softcard::uicc
