#include "driver/script/lpa/sentences.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "card-core/text/unicode.hpp"
#include "profiles/kit/text/counts.hpp"

namespace softcard::lpa {
namespace {

using euicc::der::character_count;

std::string shortened(std::string_view given, std::size_t most) {
  std::string text = printable(given);
  if (character_count(text) <= most) return text;
  while (character_count(text) >= most || !is_utf8(text)) text.pop_back();
  return text + "…";
}

/// In the pattern, {0} is the profile's name, {1} its provider and {2} its nickname. They are cut
/// only as far as the line needs it.
std::string about(const Profile& profile, const std::string& pattern) {
  constexpr std::size_t longest_line = 90;
  const std::string name = profile.name.empty() ? euicc::iccid_text(profile.iccid) : profile.name;
  std::string line;
  for (std::size_t most = longest_line; most > 0; --most) {
    line = fmt::format(fmt::runtime(pattern), shortened(name, most),
                       shortened(profile.provider, most), shortened(profile.nickname, most));
    if (character_count(line) <= longest_line) break;
  }
  return line;
}

/// These two give a part of a pattern.
std::string short_title(const Profile& profile) {
  return profile.nickname.empty() ? "“{0}”" : "“{2}”";
}

std::string full_title(const Profile& profile) {
  const bool provider_adds = !profile.provider.empty() && profile.provider != profile.name;
  std::string title = provider_adds ? "“{0}” from {1}" : "“{0}”";
  if (!profile.nickname.empty()) title += ", called “{2}”,";
  return title;
}

}  // namespace

Lines tell_authentication(const euicc::server::RspSession::Parties& parties) {
  constexpr std::size_t digits_to_tell = 4;
  const std::string eid_end =
      parties.eid.substr(parties.eid.size() - std::min(digits_to_tell, parties.eid.size()));
  return {
      "The card makes up a random number, as a challenge for the server.",
      fmt::format("The server signs it, and shows a certificate in the name “{}”.", parties.server),
      "The card checks both, and signs the server's challenge in turn.",
      fmt::format("The server checks that, and the certificate of the chip that ends in {}.",
                  eid_end),
      "Each now knows that the other is genuine."};
}

Lines tell_download(const euicc::server::Delivery& delivery, std::size_t package_size,
                    const euicc::Metadata& metadata) {
  const Profile profile{
      .iccid = metadata.iccid, .name = metadata.name, .provider = metadata.provider};
  Lines lines;
  if (delivery.has_authenticated)
    lines.emplace_back("The card and the server first prove themselves to each other.");
  lines.emplace_back("The two agree on a key that nobody else knows, for this one download.");
  lines.push_back(fmt::format("The profile's {} arrive enciphered, in {}.",
                              count_of(package_size, "byte", "bytes"),
                              count_of(delivery.package_segments, "piece", "pieces")));
  lines.emplace_back("The card deciphers them, and signs a receipt, which the server checks.");
  lines.push_back(about(profile, full_title(profile) + " is on the card, still switched off."));
  return lines;
}

Lines tell_switch(const Profiles& before, const Profiles& after) {
  const Profile* old = enabled_among(before);
  const Profile* now = enabled_among(after);
  if (old != nullptr && now != nullptr && old->iccid == now->iccid)
    return {about(*now, short_title(*now) + " is switched on already.")};
  Lines lines;
  if (old != nullptr)
    lines.push_back(about(*old, "The card switches " + short_title(*old) + " off, and keeps it."));
  if (now == nullptr) {
    lines.emplace_back("No profile is switched on.");
    return lines;
  }
  lines.push_back(about(*now, "The card switches " + short_title(*now) + " on."));
  lines.push_back(about(*now, "To a phone, it is now the SIM card " + short_title(*now) + "."));
  return lines;
}

Lines tell_nickname(const Profile& profile) {
  return {about(profile, "“{0}” is now called “{2}”.")};
}

Lines tell_list(const Profiles& profiles) {
  if (profiles.empty()) return {"The card has no profile."};
  Lines lines;
  for (const Profile& profile : profiles)
    lines.push_back(
        about(profile, full_title(profile) + (profile.is_enabled ? " is on." : " is off.")));
  const std::string start = "The card has " + count_of(profiles.size(), "profile", "profiles");
  const Profile* enabled = enabled_among(profiles);
  lines.push_back(enabled != nullptr
                      ? about(*enabled, start + ", and " + short_title(*enabled) + " is in use.")
                      : start + ", and none is in use.");
  return lines;
}

const Profile* enabled_among(const Profiles& profiles) {
  const auto found = std::ranges::find(profiles, true, &Profile::is_enabled);
  return found != profiles.end() ? &*found : nullptr;
}

}  // namespace softcard::lpa
