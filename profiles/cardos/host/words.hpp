// The names that descriptions and reports have for CardOS's bytes.
#pragma once

#include "profiles/cardos/card/security/algorithms.hpp"

namespace softcard::cardos {

/// The names of a file's nine AC bytes.
const std::vector<std::string_view>& ac_names(const File& file);

/// "always", "never", or the right in hex.
std::string right_name(Right right);
Right parse_right(std::string_view text);

std::string_view name_of(Kind kind);
Kind parse_kind(std::string_view text);

/// "test 01", or with a component "pso 10.1".
std::string label_of(const Address& address);

std::string name_of(Algorithm algorithm);
Algorithm parse_algorithm(std::string_view text);

/// In the order of Environment::Component.
const std::vector<std::string_view>& component_names();

}  // namespace softcard::cardos
