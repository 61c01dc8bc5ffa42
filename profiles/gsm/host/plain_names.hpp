#pragma once

#include "card-core/file.hpp"

namespace softcard::gsm {

/// For people who do not know the standard: "the phone book", or else "the file PUCT".
std::string plain_name(const Path& path, const File& file);

}  // namespace softcard::gsm
