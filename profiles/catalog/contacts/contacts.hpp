// Address books, as phones and mail programs save them.
#pragma once

#include <vector>

#include "card-core/text/line_reader.hpp"
#include "profiles/kit/contact.hpp"

namespace softcard {

inline constexpr std::size_t max_contacts = 100'000;

// Each gives one item for each number, and one with no number for a person who has none. They throw
// Error.

/// vCard 2.1, 3.0 and 4.0
std::vector<Contact> read_vcards(LineReader& lines);
bool looks_like_vcards(LineReader& lines);

/// As Google Contacts and Outlook write it, or with columns such as name and number.
std::vector<Contact> read_contact_table(LineReader& lines);
bool looks_like_contact_table(LineReader& lines);

/// vCard 3.0. Neighbours with one name share a card.
std::string to_vcards(const std::vector<Contact>& contacts);

/// Adds a person. Throws Error past the limit.
void add_person(std::vector<Contact>& contacts, const std::string& name,
                const std::vector<std::string>& numbers, const std::string& file);

/// The parts that are not empty, with spaces between.
std::string joined_name(std::initializer_list<std::string_view> parts);

}  // namespace softcard
