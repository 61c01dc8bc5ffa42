#include "profiles/kit/description/raw.hpp"

#include "card-core/bytes.hpp"
#include "card-core/image/entries.hpp"
#include "card-core/text/values.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard {
namespace {

bool says_none(const Node& node) {
  return node.kind == Node::Kind::scalar && is_word(node.text, none);
}

const std::string& stored_name(const Node& entry) {
  const auto plain = [](char letter) { return letter > ' ' && letter <= '~'; };
  if (entry.key.empty() || entry.key.size() > 64 || !std::ranges::all_of(entry.key, plain)) {
    entry.fail("a name has 1 to 64 ASCII characters, and no spaces");
  }
  return entry.key;
}

Node code_change(const std::string& name, const SecretCode* known, const SecretCode& code,
                 Secrets secrets) {
  const SecretCode before = known != nullptr ? *known : SecretCode();
  Node change = Node::map(name);
  const auto number = [&](const char* key, std::uint8_t SecretCode::*field) {
    if (before.*field != code.*field) change.add(key, std::to_string(code.*field));
  };
  if (before.value != code.value && (secrets == Secrets::shown || known == nullptr)) {
    change.add("value", hex_or_mask(code.value, secrets));
  }
  number("max_tries", &SecretCode::max_tries);
  number("tries_left", &SecretCode::tries_left);
  number("level", &SecretCode::level);
  if (before.enabled != code.enabled) change.add("enabled", flag_text(code.enabled));
  change.add_if_any(byte_changes("attributes", before.attributes, code.attributes, Secrets::shown));
  return change;
}

}  // namespace

void describe_values(Memory& memory, const Node& description) {
  for (const Node& entry : description.entries_of("values")) {
    if (entry.key == value_name::family || entry.key == value_name::made_from) {
      entry.fail("this comes from the template; remove it");
    }
    if (is_name_for_parts(entry.key))
      entry.fail("an image keeps an eUICC's profiles under such names; choose another");
    if (says_none(entry)) {
      memory.values.erase(entry.key);
    } else {
      memory.values.put(stored_name(entry), entry.as(parse_bytes));
    }
  }
}

void describe_codes(Memory& memory, const Node& description) {
  for (const Node& entry : description.entries_of("codes")) {
    if (says_none(entry)) {
      memory.codes.erase(entry.key);
      continue;
    }
    entry.allow_only({"value", "max_tries", "tries_left", "level", "enabled", "attributes"});
    std::vector<std::string_view> known;
    for (const auto& [name, code] : memory.codes) known.emplace_back(name);
    const bool is_new = memory.codes.find(entry.key) == nullptr;
    if (is_new && entry.find("value") == nullptr)
      entry.fail(unknown_name("code", entry.key, known));
    if (is_new) memory.codes.put(stored_name(entry), {.value = entry.at("value").as(parse_secret)});
    SecretCode& code = memory.codes.edit(entry.key);
    if (const Node* given = entry.find("value")) code.value = given->as(parse_secret);
    if (const Node* given = entry.find("max_tries"))
      code.max_tries = low_byte(given->as(parse_number, 0, 15));
    if (const Node* given = entry.find("tries_left"))
      code.tries_left = low_byte(given->as(parse_number, 0, code.max_tries));
    if (const Node* given = entry.find("level"))
      code.level = low_byte(given->as(parse_number, 0, 14));
    if (const Node* given = entry.find("enabled")) code.enabled = given->as(parse_flag);
    code.tries_left = std::min(code.tries_left, code.max_tries);
    describe_attributes(code.attributes, entry);
  }
}

void describe_attributes(Attributes& attributes, const Node& entry) {
  for (const Node& attribute : entry.entries_of("attributes")) {
    attributes.erase(attribute.key);
    if (!says_none(attribute)) attributes[stored_name(attribute)] = attribute.as(parse_bytes);
  }
}

Node byte_changes(const char* key, const Attributes& before, const Attributes& after,
                  Secrets secrets) {
  Node changes = Node::map(key);
  for (const auto& [name, value] : before) {
    if (!after.contains(name)) changes.add(name, std::string(none));
  }
  for (const auto& [name, value] : after) {
    if (!before.contains(name) || before.at(name) != value)
      changes.add(name, hex_or_mask(value, secrets));
  }
  return changes;
}

Node code_changes(const Memory& before, const Memory& after, Secrets secrets) {
  Node changes = Node::map("codes");
  for (const auto& [name, code] : before.codes) {
    if (after.codes.find(name) == nullptr) changes.add(name, std::string(none));
  }
  for (const auto& [name, code] : after.codes)
    changes.add_if_any(code_change(name, before.codes.find(name), code, secrets));
  return changes;
}

Bytes parse_bytes(std::string_view text) {
  if (text == masked_text)
    throw UsageError("is masked; fill it in, or export the card with --show-secrets");
  return from_hex(text);
}

Bytes parse_secret(std::string_view text) try {
  return parse_bytes(text);
} catch (const UsageError&) {
  if (text == masked_text) throw;
  throw UsageError("must be hex, with two digits for each byte");
}

Bytes parse_bytes_over(std::string_view text, ByteView known) {
  const auto parse_with = [&](char digit) {
    std::string closed(text);
    std::ranges::replace(closed, open_digit, digit);
    return parse_bytes(closed);
  };
  Bytes bytes = parse_with('0');
  const Bytes open = exclusive_or(bytes, parse_with('F'));
  for (std::size_t i = 0; i < std::min(bytes.size(), known.size()); ++i)
    bytes[i] = low_byte(bytes[i] | (known[i] & open[i]));
  return bytes;
}

Bytes equal_digits(ByteView one, ByteView other) {
  Bytes mask = exclusive_or(one, other);
  for (std::uint8_t& byte : mask) {
    const unsigned high = high_nibble(byte) == 0 ? 0xF : 0;
    const unsigned low = low_nibble(byte) == 0 ? 0xF : 0;
    byte = nibbles(high, low);
  }
  return mask;
}

std::string hex_with_open(ByteView bytes, ByteView open) {
  std::string text = to_hex(bytes);
  for (std::size_t digit = 0; digit < std::min(text.size(), 2 * open.size()); ++digit) {
    const std::uint8_t byte = open[digit / 2];
    const std::uint8_t mask = digit % 2 == 0 ? high_nibble(byte) : low_nibble(byte);
    if (mask != 0) text[digit] = open_digit;
  }
  return text;
}

std::string hex_or_mask(ByteView bytes, Secrets secrets) {
  return secrets == Secrets::shown ? to_hex(bytes) : masked_text;
}

}  // namespace softcard
