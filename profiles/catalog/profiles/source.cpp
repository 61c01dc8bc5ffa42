#include "profiles/catalog/profiles/source.hpp"

#include <unistd.h>

#include "card-core/image/image.hpp"
#include "card-core/system_error.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/package.hpp"
#include "profiles/euicc/host/profile_fields.hpp"
#include "profiles/kit/small_file.hpp"
#include "profiles/kit/text/line_reader.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard {
namespace {

void require_uicc(const Family& family, const std::string& made_from) {
  if (&family != &uicc::family())
    throw UsageError("a card made from " + made_from +
                     " cannot be a profile; that needs a UICC, such as usim");
}

LoadedProfile profile_of(Memory content, std::string_view name) {
  require_uicc(family_of(content), content.text(value_name::made_from));
  euicc::Metadata metadata = euicc::usual_metadata(content, name);
  return {.content = std::move(content), .metadata = std::move(metadata)};
}

std::optional<Bytes> package_in(const std::string& path) {
  if (!is_package_file(path)) return std::nullopt;
  // With one byte too many, it is refused as too large.
  return to_bytes(start_of_file(path, euicc::package::largest_package + 1).value_or(""));
}

LoadedProfile unpacked_profile(const Bytes& package, const std::string& path,
                               const std::string& name) try {
  const std::string type = euicc::package::profile_type(package);
  LoadedProfile profile = profile_of(euicc::package::unpack(package), type.empty() ? name : type);
  profile.package = package;
  return profile;
} catch (const euicc::package::Failure& failure) {
  throw Error(path + ": " + failure.what());
}

}  // namespace

bool is_package_file(const std::string& path) {
  constexpr std::size_t enough_to_tell = 64;
  const std::optional<std::string> start = start_of_file(path, enough_to_tell);
  return start && euicc::package::is_package(to_bytes(*start));
}

LoadedProfile load_profile(const std::string& source, const Warn& warn) {
  const std::string stem = std::filesystem::path(source).stem().string();
  if (is_image(source)) return profile_of(read_image(source), stem);
  if (const auto package = package_in(source)) return unpacked_profile(*package, source, stem);
  // A misspelt package or image is no misspelt template.
  const bool names_file = !Template::exists(source) && source.find('.') != source.npos;
  if (names_file && ::access(source.c_str(), R_OK) != 0) fail_with_errno("cannot read " + source);
  const Template opened = Template::open(source);
  if (!opened.code_page().empty()) warn(guessed_code_page_note(source, opened.code_page()));
  const bool is_file = !Template::exists(source) && source != "-";
  return build_profile(opened, is_file ? stem : opened.name(), warn);
}

LoadedProfile build_profile(const Template& source, std::string_view name, const Warn& warn,
                            const Settings& settings) {
  // This comes first, since an eUICC's description could name itself as a profile.
  require_uicc(source.family(), source.name());
  return profile_of(source.build(settings, warn), name);
}

}  // namespace softcard
