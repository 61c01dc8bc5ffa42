#pragma once

#include <string>
#include <system_error>

#include "ifd-handler/descriptor.hpp"

namespace softcard {

/// The longest socket path that both Linux and macOS take.
inline constexpr std::size_t max_socket_path = 103;

/// Connects without waiting, and gives a blocking socket or, with `error` set, none.
Descriptor connect_unix(const std::string& path, std::error_code& error);

/// A listening socket at a path that must not exist. Throws std::system_error.
Descriptor listen_unix(const std::string& path);

}  // namespace softcard
