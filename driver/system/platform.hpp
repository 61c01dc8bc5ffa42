// What each operating system does in its own way.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <csignal>
#include <filesystem>
#include <optional>

namespace softcard::platform {

std::filesystem::path program_path();

/// Keeps threads from reserving address space that they never use, which `ulimit -v` counts.
void keep_threads_small();

/// Gives the time when the entry itself, and not what it links to, was last changed, or nothing if
/// it is not there.
std::optional<std::chrono::nanoseconds> time_of_change(const std::filesystem::path& path);

/// Gives the user at the other end of a Unix socket.
std::optional<uid_t> peer_user(int socket);

/// Tells whether a terminal has sent this SIGINT or SIGQUIT, to the whole process group. A signal
/// handler may call it.
bool is_from_terminal(const siginfo_t& signal);

/// Whether a thread that blocks SIGPIPE is thereby safe from it.
extern const bool sigpipe_is_for_the_writer;

}  // namespace softcard::platform
