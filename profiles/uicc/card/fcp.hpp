#pragma once

#include "profiles/gsm/card/fcp.hpp"

namespace softcard::uicc {

namespace fcp_tag {
using namespace gsm::fcp_tag;

enum : std::uint8_t { name = 0x84, short_id = 0x88 };
}  // namespace fcp_tag

/// In the proprietary information (11.1.1.4.6).
namespace detail_tag {
enum : std::uint8_t {
  characteristics = 0x80,
  available = 0x83,
  coding = 0x84,
  reserved_size = 0x85,
  maximum_size = 0x86,
  system_commands = 0x87
};
}

/// The answer to SELECT (11.1.1.3).
Bytes fcp_of(const Memory& memory, const Path& path);

/// The template with which CREATE FILE makes this file.
Bytes creation_fcp(const Memory& memory, const Path& path);

}  // namespace softcard::uicc
