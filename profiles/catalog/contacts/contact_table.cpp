#include <algorithm>
#include <map>

#include "card-core/text/csv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/contacts/contacts.hpp"

namespace softcard {
namespace {

enum class Field {
  none,
  number,
  number_or_counter,
  whole_name,
  first_name,
  middle_name,
  last_name,
  company,
  nickname
};

Field field_of(const std::string& heading) {
  using enum Field;
  static const std::map<std::string, Field> names{{"name", whole_name},
                                                  {"display_name", whole_name},
                                                  {"full_name", whole_name},
                                                  {"first_name", first_name},
                                                  {"given_name", first_name},
                                                  {"vorname", first_name},
                                                  {"prénom", first_name},
                                                  {"middle_name", middle_name},
                                                  {"additional_name", middle_name},
                                                  {"last_name", last_name},
                                                  {"family_name", last_name},
                                                  {"nachname", last_name},
                                                  {"nom", last_name},
                                                  {"company", company},
                                                  {"organization_name", company},
                                                  {"organization_1___name", company},
                                                  {"firma", company},
                                                  {"société", company},
                                                  {"nickname", nickname},
                                                  {"number", number_or_counter},
                                                  {"surname", last_name},
                                                  {"apellidos", last_name},
                                                  {"nombre", first_name},
                                                  {"cell", number},
                                                  {"work", number},
                                                  {"home", number},
                                                  {"office", number},
                                                  {"handy", number},
                                                  {"portable", number},
                                                  {"móvil", number},
                                                  {"tel", number},
                                                  {"mobile", number},
                                                  {"pager", number},
                                                  {"callback", number},
                                                  {"isdn", number}};
  const std::string name = canonical(heading);
  if (names.contains(name)) return names.at(name);
  const auto has = [&](std::string_view word) { return name.find(word) != name.npos; };
  const bool describes_one = has("label") || has("type") || has("phonetic") || has("extension") ||
                             name.size() > 40 || has(":");
  return !describes_one && (has("phone") || has("telefon") || has("teléfono") || has("fax") ||
                            has("mobil") || name.starts_with("tel.") || name.starts_with("tél"))
             ? number
             : none;
}

/// Google puts several into one cell, with " ::: " between them.
void add_numbers(std::vector<std::string>& numbers, std::string_view cell) {
  for (std::size_t start = 0; start < cell.size();) {
    const std::size_t end = std::min(cell.find(":::", start), cell.size());
    const std::string number = unwrapped_cell(cell.substr(start, end - start));
    if (is_scientific(number))
      throw UsageError(
          "a spreadsheet has turned a number into scientific notation, and digits are lost; format "
          "the column as text, and enter it again");
    if (!number.empty()) numbers.push_back(number);
    start = end + 3;
  }
}

}  // namespace

// A description starts with a comment, or with a key and its colon.
bool looks_like_contact_table(LineReader& lines) {
  for (const std::string& line : lines.ahead(20)) {
    if (trimmed(line).empty()) continue;
    if (line.find_first_of(",;\t|") == line.npos ||
        line.find_first_of("#:{") < line.find_first_of(",;\t|"))
      break;
    return true;
  }
  const std::string name = canonical(lines.name());
  return name.ends_with(".csv") || name.ends_with(".tsv");
}

std::vector<Contact> read_contact_table(LineReader& lines) {
  using enum Field;
  const std::string wanted =
      "a column of telephone numbers, such as 'Phone 1 - Value' or 'Mobile Phone'";
  CsvReader table(
      lines, {.is_column = [](const std::string& heading) { return field_of(heading) != none; },
              .wanted = wanted});
  std::vector<Field> fields;
  for (const std::string& heading : table.header().cells) fields.push_back(field_of(heading));
  std::ranges::replace(fields, number_or_counter,
                       std::ranges::count(fields, number) == 0 ? number : none);
  if (std::ranges::count(fields, last_name) > 0 && std::ranges::count(fields, first_name) == 0)
    std::ranges::replace(fields, whole_name, first_name);
  if (std::ranges::count(fields, number) == 0)
    throw Error(lines.name() + " has no header row with " + wanted);
  std::vector<Contact> contacts;
  while (const std::optional<Sheet::Row> row = table.next()) {
    std::map<Field, std::string> names;
    std::vector<std::string> numbers;
    try {
      if (row->cells.size() > fields.size())
        throw UsageError(
            "this row has more cells than the header; put quotes around a value with a separator "
            "in it");
      for (std::size_t i = 0; i < row->cells.size(); ++i) {
        if (fields[i] == number) add_numbers(numbers, row->cells[i]);
        if (fields[i] != number && names[fields[i]].empty()) names[fields[i]] = row->cells[i];
      }
    } catch (const UsageError& failure) {
      throw Error(lines.name() + ':' + std::to_string(row->line) + ": " + failure.what());
    }
    std::string name = names[whole_name];
    for (const std::string& other :
         {joined_name({names[first_name], names[middle_name], names[last_name]}), names[company],
          names[nickname]}) {
      if (name.empty()) name = other;
    }
    std::ranges::replace(name, '\n', ' ');
    add_person(contacts, name, numbers, lines.name());
  }
  return contacts;
}

}  // namespace softcard
