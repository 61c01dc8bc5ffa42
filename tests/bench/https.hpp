#pragma once

#include <string>

namespace softcard::bench {

/// Posts JSON on a new TLS connection, whose certificate it does not check, and gives the reply's
/// body. Throws Error unless the status is 200.
std::string post_json(const std::string& address, const std::string& path, const std::string& body);

}  // namespace softcard::bench
