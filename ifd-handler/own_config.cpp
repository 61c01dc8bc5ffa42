#include "ifd-handler/own_config.hpp"

#include <dlfcn.h>

#include <optional>
#include <string>
#include <string_view>

#include "ifd-handler/wire/bundle.hpp"

namespace softcard::ifd {
namespace {

/// Gives the folder of the bundle from which the handler was loaded, if it was.
std::optional<std::string> own_bundle() {
  Dl_info library{};
  if (::dladdr(reinterpret_cast<const void*>(&own_bundle), &library) == 0) return std::nullopt;
  const std::string path = library.dli_fname;
  const std::size_t end = path.rfind("/Contents/MacOS/");
  if (end == std::string::npos) return std::nullopt;
  return path.substr(0, end);
}

bool is_address(std::string_view device_name) {
  if (device_name.starts_with('"')) device_name.remove_prefix(1);
  return device_name.starts_with("unix:") || device_name.starts_with("tcp:");
}

}  // namespace

ReaderConfig config_for(const char* device_name) {
  const bool has_address = device_name != nullptr && is_address(device_name);
  const std::optional<std::string> bundle = own_bundle();
  if (bundle && !has_address) return ReaderConfig::parse(Bundle::read(*bundle).device_name);
  return device_name != nullptr ? ReaderConfig::parse(device_name) : ReaderConfig();
}

}  // namespace softcard::ifd
