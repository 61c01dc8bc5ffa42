#include "driver/script/lpa/player.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "driver/script/lpa/sentences.hpp"
#include "profiles/catalog/profiles/source.hpp"
#include "profiles/euicc/host/package/packer.hpp"

namespace softcard::lpa {
namespace {

namespace server = euicc::server;
using Form = Request::Form;

void build_from_template(Request& request) {
  const auto given_name = request.settings.extract("name");
  const std::string name = given_name ? given_name.mapped() : request.template_name;
  const LoadedProfile profile =
      build_profile(Template::named(request.template_name), name, ignore_warning, request.settings);
  request.metadata = profile.metadata;
  request.package = euicc::package::pack(profile.content, ignore_warning);
}

std::string names_and_iccids(const Profiles& profiles) {
  std::vector<std::string> items;
  for (const Profile& profile : profiles)
    items.push_back(
        fmt::format("{} ({})", printable(profile.name), euicc::iccid_text(profile.iccid)));
  return items.empty() ? "none" : fmt::to_string(fmt::join(items, ", "));
}

Profile profile_called(const Profiles& profiles, const std::string& wanted) {
  Profiles named;
  for (const Profile& profile : profiles) {
    if (is_word(wanted, euicc::iccid_text(profile.iccid))) return profile;
    if (is_word(wanted, profile.name) || is_word(wanted, profile.nickname))
      named.push_back(profile);
  }
  if (named.size() == 1) return named.front();
  const std::string shown = printable(wanted.substr(0, euicc::longest_profile_name));
  if (named.empty())
    throw Error(
        fmt::format("the eUICC has no profile '{}'; it has {}", shown, names_and_iccids(profiles)));
  throw Error(fmt::format("several profiles are called '{}'; give the ICCID of one: {}", shown,
                          names_and_iccids(named)));
}

void switch_over(server::IsdrClient& isdr, const Profile& profile) try {
  if (profile.is_enabled) {
    server::disable_without_refresh(isdr, profile.iccid);
  } else {
    server::enable_without_refresh(isdr, profile.iccid);
  }
} catch (const Error& failure) {
  if (isdr.has_lost_card() || isdr.is_card_mute()) throw;
  throw Error(fmt::format("the profile {} was not {}: {}", euicc::iccid_text(profile.iccid),
                          profile.is_enabled ? "disabled" : "enabled", failure.what()));
}

// A card that is already as it should be is no failure, since a client may have switched it.
Lines manage(server::IsdrClient& isdr, const Request& request) {
  const Profiles before = server::list_profiles(isdr);
  if (request.form == Form::list) return tell_list(before);
  if (request.form == Form::disable) {
    if (const Profile* enabled = enabled_among(before)) switch_over(isdr, *enabled);
    return tell_switch(before, server::list_profiles(isdr));
  }
  Profile profile = profile_called(before, request.profile);
  if (request.form == Form::enable) {
    if (!profile.is_enabled) switch_over(isdr, profile);
    return tell_switch(before, server::list_profiles(isdr));
  }
  server::give_nickname(isdr, profile.iccid, request.nickname);
  profile.nickname = request.nickname;
  return tell_nickname(profile);
}

}  // namespace

std::vector<std::string> Player::play(Request request) {
  if (request.form == Form::authenticate)
    return tell_authentication(server::begin_download(card_, session_));
  if (request.form == Form::download) {
    if (!request.template_name.empty()) build_from_template(request);
    const server::Delivery delivery =
        server::finish_download(card_, session_, request.package, request.metadata);
    return tell_download(delivery, request.package.size(), request.metadata);
  }
  Lines lines;
  server::with_isdr(card_, [&](server::IsdrClient& isdr) { lines = manage(isdr, request); });
  return lines;
}

}  // namespace softcard::lpa
