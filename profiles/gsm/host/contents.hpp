// What a SIM holds for its subscriber, as fields.
#pragma once

#include "profiles/gsm/host/neighbour.hpp"

namespace softcard::gsm {

struct NetworkList {
  std::string_view name;
  FileId file;
  std::size_t entry_size;
};

inline constexpr NetworkList network_lists[] = {{"preferred_networks", 0x6F30, 3},
                                                {"forbidden_networks", 0x6F7B, 3},
                                                {"user_networks", 0x6F60, 5},
                                                {"operator_networks", 0x6F61, 5},
                                                {"home_networks", 0x6F62, 5}};

/// The records of a phone book that are not erased.
std::vector<ContactView> contacts_in(const Memory& memory, const Path& book,
                                     const Path& extensions);

/// Adds the contacts, messages, networks and services.
void add_contents(CardView& view, const Memory& memory, const Neighbour& neighbour);

}  // namespace softcard::gsm
