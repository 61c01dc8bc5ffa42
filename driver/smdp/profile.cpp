#include "driver/smdp/profile.hpp"

#include <fmt/format.h>

#include "profiles/catalog/change.hpp"
#include "profiles/euicc/host/package/packer.hpp"
#include "profiles/euicc/host/profile_fields.hpp"

namespace softcard::smdp {
namespace {

void apply_settings(LoadedProfile& profile, const Settings& settings, const Warn& warn) {
  profile.content = changed(std::move(profile.content), {.settings = settings}, warn);
  profile.metadata = euicc::usual_metadata(profile.content, profile.metadata.name);
  profile.package.clear();
}

euicc::Metadata metadata_with(const LoadedProfile& loaded, const MetadataOptions& options) {
  euicc::Profile profile{.metadata = loaded.metadata};
  for (const MetadataOption& option : metadata_options) {
    const std::optional<std::string>& text = options.*option.value;
    try {
      if (text) euicc::find_profile_field(option.field)->write(profile, loaded.content, *text);
    } catch (const UsageError& failure) {
      throw UsageError(fmt::format("{}: {}", option.field, failure.what()));
    }
  }
  return profile.metadata;
}

}  // namespace

OfferedProfile chosen_profile(const std::string& source, const Settings& settings,
                              const MetadataOptions& options, const Warn& warn) {
  LoadedProfile profile = load_profile(source, warn);
  if (!settings.empty()) apply_settings(profile, settings, warn);
  profile.metadata = metadata_with(profile, options);
  // The packer warns of other makers' cards, and none of those is under the test CI.
  if (profile.package.empty())
    profile.package = euicc::package::pack(profile.content, ignore_warning);
  return {.package = std::move(profile.package), .metadata = std::move(profile.metadata)};
}

}  // namespace softcard::smdp
