#pragma once

#include "profiles/kit/family.hpp"

namespace softcard {

const std::vector<const Family*>& families();

/// These throw Error for a family that this release does not have.
const Family& family_named(std::string_view name);
const Family& family_of(const Memory& memory);

/// The powered card.
std::unique_ptr<LocalCard> play(Nvm nvm);

CardView view_of(const Memory& memory, Secrets secrets);

}  // namespace softcard
