#include "profiles/catalog/contacts/contacts.hpp"

#include <algorithm>

#include "card-core/text/values.hpp"

namespace softcard {
namespace {

/// A slash parts two whole numbers, or an area code from its number.
std::size_t end_of_first_number(std::string_view text) {
  const auto is_whole = [](std::string_view part) {
    return std::ranges::count_if(part,
                                 [](char letter) { return letter >= '0' && letter <= '9'; }) >= 7;
  };
  const std::size_t slash = text.find('/');
  return slash != text.npos && is_whole(text.substr(0, slash)) && is_whole(text.substr(slash))
             ? slash
             : text.npos;
}

}  // namespace

void add_person(std::vector<Contact>& contacts, const std::string& name,
                const std::vector<std::string>& numbers, const std::string& file) {
  constexpr std::size_t longest = 1000;
  if (contacts.size() + std::max<std::size_t>(numbers.size(), 1) > max_contacts)
    throw Error(file + " has more than the limit of 100,000 numbers");
  const auto too_long = [](const std::string& text) { return text.size() > longest; };
  if (too_long(name) || std::ranges::any_of(numbers, too_long))
    throw Error(file + " has a name or a number longer than the limit of 1,000 bytes");
  for (std::string number : numbers) {
    for (std::size_t slash = 0; (slash = end_of_first_number(number)) != number.npos;
         number.erase(0, slash + 1))
      contacts.push_back({name, number.substr(0, slash)});
    contacts.push_back({name, number});
  }
  if (numbers.empty()) contacts.push_back({name, ""});
}

std::string joined_name(std::initializer_list<std::string_view> parts) {
  std::string name;
  for (const std::string_view part : parts) {
    if (!trimmed(part).empty()) name.append(name.empty() ? "" : " ").append(trimmed(part));
  }
  return name;
}

}  // namespace softcard
