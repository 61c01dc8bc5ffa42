// Profile packages, in the TCA's interoperable format (SAIP) of versions 2 and 3.
#pragma once

#include <optional>

#include "card-core/memory.hpp"
#include "softcard/error.hpp"

namespace softcard::euicc::package {

/// A package cannot be installed. The message names the cause.
class Failure : public Error {
 public:
  Failure(int pe_status, const std::string& message, std::optional<unsigned> number = std::nullopt)
      : Error(message), status(pe_status), element(number) {}

  int status;                       // This is SAIP's PEStatus.
  std::optional<unsigned> element;  // This is the number in the element's header.
};

/// Gives a whole UICC's memory, with its changes kept. Throws Failure.
Memory unpack(ByteView package);

/// Gives the header's profileType, or nothing if there is none.
std::string profile_type(ByteView package);

/// Whether these first bytes of a file are those of a package.
bool is_package(ByteView start);

}  // namespace softcard::euicc::package
