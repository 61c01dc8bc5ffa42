// RFC 6350 and RFC 2426, and version 2.1 as Android writes it.
#include <map>

#include "card-core/bytes.hpp"
#include "card-core/text/code_page.hpp"
#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/contacts/contacts.hpp"

namespace softcard {
namespace {

/// `[group.]NAME[;parameter...]:value`
struct Property {
  std::string name;
  std::string value;
  bool quoted_printable = false;
  std::string charset;

  /// Nothing for a line without a colon, such as one of a photo in version 2.1.
  static std::optional<Property> parse(std::string_view line);

  std::string text() const;
};

std::optional<Property> Property::parse(std::string_view line) {
  std::vector<std::string> parts(1);
  bool quoted = false;
  std::size_t at = 0;
  for (; at < line.size() && (quoted || line[at] != ':'); ++at) {
    if (line[at] == '"') quoted = !quoted;
    if (line[at] == ';' && !quoted && parts.size() < 100)
      parts.emplace_back();
    else if (line[at] != '"')
      parts.back() += line[at];
  }
  if (at == line.size()) return std::nullopt;
  Property property{.name = canonical(parts[0].substr(parts[0].rfind('.') + 1)),
                    .value = std::string(line.substr(at + 1))};
  for (const std::string& part : parts) {
    const std::string value = part.substr(part.find('=') + 1);
    if (is_word(value, "quoted-printable")) property.quoted_printable = true;
    if (is_word(part.substr(0, part.find('=')), "charset")) property.charset = trimmed(value);
  }
  return property;
}

std::string Property::text() const {
  if (!quoted_printable) return value;
  const auto is_hex = [](char letter) {
    return std::isxdigit(static_cast<unsigned char>(letter)) != 0;
  };
  std::string bytes;
  for (std::size_t at = 0; at < value.size(); ++at) {
    const bool escaped =
        value[at] == '=' && at + 2 < value.size() && is_hex(value[at + 1]) && is_hex(value[at + 2]);
    bytes += escaped ? static_cast<char>(from_hex(value.substr(at + 1, 2))[0]) : value[at];
    if (escaped) at += 2;
  }
  if (const auto text = recode(bytes, charset.empty() ? "UTF-8" : charset)) return *text;
  if (!charset.empty()) throw UsageError("this is not text in " + charset);
  return recode(bytes, guess_code_page(bytes)).value_or("");
}

/// The parts between semicolons, without their escapes.
std::vector<std::string> components_of(std::string_view text, bool splits) {
  std::vector<std::string> parts(1);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool escaped = text[at] == '\\' && at + 1 < text.size() &&
                         std::string_view("\\;,:nN").find(text[at + 1]) != text.npos;
    const char letter = text[escaped ? ++at : at];
    const bool breaks =
        letter == '\n' || letter == '\r' || (escaped && (letter == 'n' || letter == 'N'));
    if (letter == ';' && splits && !escaped && parts.size() < 10)
      parts.emplace_back();
    else
      parts.back() += breaks ? ' ' : letter;
  }
  parts.resize(std::max<std::size_t>(parts.size(), 5));
  return parts;
}

bool is_wanted(const std::string& name) {
  return name == "fn" || name == "n" || name == "org" || name == "nickname" || name == "tel" ||
         name == "begin" || name == "end";
}

/// With the lines that continue it: folded ones, and those after a soft break. Of what is not
/// wanted, such as a photo, nothing is kept.
std::optional<Property> unfolded(std::string line, LineReader& lines) {
  std::optional<Property> property = Property::parse(line);
  while (!lines.ahead(1).empty()) {
    const bool soft_break = property && property->quoted_printable && line.ends_with('=');
    const std::string& next = lines.ahead(1).front();
    if (!soft_break && !next.starts_with(' ') && !next.starts_with('\t')) break;
    if (soft_break) line.pop_back();
    if (property && !is_wanted(property->name)) line.clear();
    line.append(lines.next().value_or(" "), soft_break ? 0 : 1);
    if (line.size() > 1 << 16) throw UsageError("a property is longer than the limit of 64 KiB");
    if (!property || is_wanted(property->name)) property = Property::parse(line);
  }
  return property;
}

std::optional<Property> next_property(LineReader& lines) {
  while (std::optional<std::string> line = lines.next()) {
    std::optional<Property> property = unfolded(std::move(*line), lines);
    if (property && is_wanted(property->name)) return property;
  }
  return std::nullopt;
}

struct Person {
  std::map<std::string, std::string> names;  // By property.
  std::vector<std::string> numbers;

  void take(const Property& property) {
    const std::vector<std::string> parts =
        components_of(property.text(), property.name == "n" || property.name == "org");
    std::string_view first = trimmed(parts[0]);
    if (property.name == "tel") {
      if (is_word(first.substr(0, 4), "tel:"))
        first = first.substr(4, first.find(";phone-context=") - 4);
      if (!first.empty() && numbers.size() <= max_contacts) numbers.emplace_back(first);
    } else if (std::string& name = names[property.name]; name.empty()) {
      name = property.name == "n" ? joined_name({parts[3], parts[1], parts[2], parts[0], parts[4]})
                                  : first;
    }
  }

  std::string name() {
    for (const char* property : {"fn", "n", "org", "nickname"}) {
      if (!names[property].empty()) return names[property];
    }
    return {};
  }
};

std::string escaped(std::string_view text) {
  std::string result;
  for (const char letter : printable(text)) {
    if (letter == '\\' || letter == ';' || letter == ',') result += '\\';
    result += letter;
  }
  return result;
}

/// RFC 2425 5.8.1: at most 75 bytes in a line, and no character in two.
std::string folded(std::string line) {
  constexpr std::size_t width = 74;
  for (std::size_t at = width; at < line.size(); at += width + 2) {
    while ((line[at] & 0xC0) == 0x80) --at;
    line.insert(at, "\r\n ");
  }
  return line + "\r\n";
}

}  // namespace

bool looks_like_vcards(LineReader& lines) {
  for (const std::string& line : lines.ahead(20)) {
    if (!trimmed(line).empty()) return is_word(line, "BEGIN:VCARD");
  }
  return false;
}

std::vector<Contact> read_vcards(LineReader& lines) {
  std::vector<Contact> contacts;
  std::optional<Person> person;
  std::size_t inner = 0;  // In version 2.1, a card may hold its agent's.
  try {
    while (const std::optional<Property> property = next_property(lines)) {
      const bool of_card = is_word(property->value, "vcard");
      if (property->name == "begin") {
        if (of_card && person) ++inner;
        if (of_card && !person) person.emplace();
      } else if (property->name != "end") {
        if (person && inner == 0) person->take(*property);
      } else if (of_card && inner > 0) {
        --inner;
      } else if (of_card && person) {
        add_person(contacts, person->name(), person->numbers, lines.name());
        person.reset();
      }
    }
  } catch (const UsageError& failure) {
    throw Error(lines.where() + ": " + failure.what());
  }
  if (person) throw Error(lines.where() + ": the file is cut off, or a card lacks its END:VCARD");
  return contacts;
}

std::string to_vcards(const std::vector<Contact>& contacts) {
  std::string text;
  for (std::size_t i = 0; i < contacts.size(); ++i) {
    const auto& [name, number] = contacts[i];
    if (i == 0 || name != contacts[i - 1].name || name.empty())
      text += "BEGIN:VCARD\r\nVERSION:3.0\r\n" + folded("FN:" + escaped(name)) +
              folded("N:;" + escaped(name) + ";;;");
    if (!number.empty()) text += folded("TEL:" + escaped(number));
    if (i + 1 == contacts.size() || name != contacts[i + 1].name || name.empty())
      text += "END:VCARD\r\n";
  }
  return text;
}

}  // namespace softcard
