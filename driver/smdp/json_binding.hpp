// ES9+ as JSON over HTTP (SGP.22 6.5).
#pragma once

#include "driver/http/server.hpp"
#include "profiles/euicc/server/smdp.hpp"

namespace softcard::smdp {

/// The longest honest request has two certificates, and about 3 KB.
inline constexpr std::size_t max_request_size = 64 << 10;

/// Takes any request. A function that fails has the HTTP status 200, and its cause in the body.
http::Reply answer(euicc::server::Smdp& smdp, const http::Request& request);

}  // namespace softcard::smdp
