// Values as users type them. Each parser throws UsageError that says what it takes.
#pragma once

#include "softcard/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard {

/// Without spaces at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);

/// Without any of the spaces that `trimmed` knows, as they are put between groups of digits.
std::string ungrouped(std::string_view text);

/// Whether it has nothing but 0 to 9, which is true of empty text.
bool is_digits(std::string_view text);

/// A name in the form that is compared: lower case, with "_" for a space or a dash.
std::string canonical(std::string_view name);

/// Whether the text is this word, in any letter case.
bool is_word(std::string_view text, std::string_view word);

/// Whether it is one of the words that a setting takes in place of a path, such as "generate".
bool stands_for_no_file(std::string_view text);

/// The position of the text among `choices`.
std::size_t parse_choice(std::string_view text, const std::vector<std::string_view>& choices);

bool parse_flag(std::string_view text);
std::string flag_text(bool flag);

/// Decimal, or hex after 0x.
std::uint64_t parse_number(std::string_view text, std::uint64_t least, std::uint64_t most);

/// Hex without 0x, as ids and key references are written.
std::uint8_t parse_hex_byte(std::string_view text, unsigned least, unsigned most);

/// The digits alone, from text that may group them with spaces.
std::string parse_digits(std::string_view text, std::size_t least, std::size_t most);

Bytes parse_hex(std::string_view text, std::size_t size);

/// "unknown KIND 'name'", and the nearest known name or else all of them.
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string_view>& known);

}  // namespace softcard
