// What each operating system does in its own way.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>

namespace softcard::platform {

std::filesystem::path program_path();

/// The user at the other end of a Unix socket.
std::optional<uid_t> peer_user(int socket);

}  // namespace softcard::platform
