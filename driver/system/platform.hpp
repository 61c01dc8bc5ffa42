// What each operating system does in its own way.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>

namespace softcard::platform {

std::filesystem::path program_path();

/// The user at the other end of a Unix socket.
std::optional<uid_t> peer_user(int socket);

/// The system's PC/SC service, and the words that messages have for it.
struct Service {
  const char* program;  // Null if it is part of the system.
  const char* configuration;
  const char* how_to_configure;
  const char* how_to_restart;
};

extern const Service service;

}  // namespace softcard::platform
