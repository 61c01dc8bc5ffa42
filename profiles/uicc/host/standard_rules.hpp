#pragma once

#include <optional>

#include "card-core/file.hpp"

namespace softcard::uicc {

/// The access bytes that the standards give the EF at this place, if they have one there. Where
/// they leave the issuer a choice, it is the first that they name, but PIN2 for what concerns
/// charges.
std::optional<Bytes> standard_levels(const Path& path);

}  // namespace softcard::uicc
