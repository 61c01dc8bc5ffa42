#include <mach-o/dyld.h>
#include <unistd.h>

#include <array>
#include <climits>

#include "driver/system/platform.hpp"

namespace softcard {

const platform::Service platform::service{
    .program = nullptr,
    .configuration = "/etc/reader.conf",
    .how_to_configure = "run install-reader.sh, which is in share/softcard",
    .how_to_restart = "sudo pkill -9 -f com.apple.ifdreader"};

std::filesystem::path platform::program_path() {
  std::array<char, PATH_MAX> path{};
  std::uint32_t size = path.size();
  ::_NSGetExecutablePath(path.data(), &size);
  return std::filesystem::canonical(path.data());
}

std::optional<uid_t> platform::peer_user(int socket) {
  uid_t user = 0;
  gid_t group = 0;
  return ::getpeereid(socket, &user, &group) == 0 ? std::optional(user) : std::nullopt;
}

}  // namespace softcard
