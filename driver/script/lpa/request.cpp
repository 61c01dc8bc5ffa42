#include "driver/script/lpa/request.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "driver/script/word_form.hpp"
#include "profiles/euicc/card/package/package.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"

namespace softcard::lpa {
namespace {

using Arguments = std::span<const std::string>;

constexpr std::string_view word_before = "lpa ";

// The rows have the order of Request::Form.
// clang-format off
constexpr WordForm form_rows[] = {
  {"authenticate", "",              0, 0,        "an eUICC and a server prove themselves to each other"},
  {"download",     "TEMPLATE|HEX",  1, SIZE_MAX, "such as: lpa download usim name=Home iccid=... imsi=... spn=..."},
  {"enable",       "PROFILE",       1, SIZE_MAX, "by its ICCID, its name or its nickname"},
  {"disable",      "",              0, 0,        "the profile that is enabled"},
  {"nickname",     "PROFILE TEXT",  2, SIZE_MAX, "gives a profile a name of your own"},
  {"list",         "",              0, 0,        "the eUICC's profiles"},
};
// clang-format on

std::string with_spaces(Arguments words) {
  return fmt::to_string(fmt::join(words, " "));
}

/// Hex can say what a line cannot, such as a # or two spaces in a row.
std::string parse_nickname(Arguments words) {
  std::string text = with_spaces(words);
  if (text.starts_with("0x")) text = to_text(from_hex(text));
  if (!is_utf8(text) || euicc::der::character_count(text) > euicc::longest_nickname)
    throw UsageError("a nickname is UTF-8 text of up to 64 characters");
  return text;
}

/// Only these are taken, since another setting may name a file.
Settings parse_profile_settings(Arguments words) {
  const std::vector<std::string_view> keys{"name", "iccid", "imsi", "spn"};
  Settings settings;
  for (const std::string& word : words) {
    const std::size_t equals = word.find('=');
    const std::string key = canonical(word.substr(0, equals));
    if (equals == word.npos || std::ranges::count(keys, key) == 0)
      throw UsageError("after a template, lpa download takes name=, iccid=, imsi= and spn=");
    settings[key] = word.substr(equals + 1);
  }
  return settings;
}

Bytes parse_profile_hex(Arguments words) try {
  return from_hex(with_spaces(words));
} catch (const UsageError&) {
  throw UsageError("the profile of lpa download must be whole bytes in hex");
}

void read_metadata_and_package(Request& request, ByteView bytes) try {
  ByteView rest = bytes;
  const std::optional<TlvTag> tag = take_tag(rest);
  const std::optional<std::size_t> length = take_length(rest);
  if (tag != euicc::tag::store_metadata || !length || *length > rest.size())
    throw UsageError("the hex of lpa download must start with the whole metadata, BF25");
  request.metadata = euicc::Metadata::decode({.value = rest.first(*length)});
  request.package = to_bytes(rest.subspan(*length));
  if (!euicc::package::is_package(request.package))
    throw UsageError("in the hex of lpa download, a profile package must follow the metadata");
} catch (const euicc::der::Malformed& fault) {
  throw UsageError(std::string("the profile's metadata is malformed: ") + fault.what());
}

void read_download(Request& request, Arguments words) {
  constexpr std::size_t longest_name = 40;
  const std::string& first = words.front();
  if (Template::exists(first)) {
    request.template_name = first;
    request.settings = parse_profile_settings(words.subspan(1));
  } else if (is_hex_digits(first) || canonical(first).starts_with("bf")) {
    read_metadata_and_package(request, parse_profile_hex(words));
  } else {
    throw UsageError(fmt::format(
        "'{}' is no template; lpa download reads no file, and takes one such as usim, or hex",
        printable(first.substr(0, longest_name))));
  }
}

}  // namespace

Request Request::parse(Arguments arguments) {
  const WordForm* row = std::ranges::find_if(form_rows, [&](const WordForm& each) {
    return !arguments.empty() && is_word(arguments.front(), each.word);
  });
  if (row == std::end(form_rows))
    throw UsageError(fmt::format("write lpa and one of {}", fmt::join(form_names(), ", ")));
  arguments = arguments.subspan(1);
  row->check_count(arguments.size(), word_before);

  Request request{.form = static_cast<Form>(row - form_rows)};
  if (request.form == Form::download) read_download(request, arguments);
  if (request.form == Form::enable) request.profile = with_spaces(arguments);
  if (request.form == Form::nickname) {
    request.profile = arguments.front();
    request.nickname = parse_nickname(arguments.subspan(1));
  }
  return request;
}

std::vector<std::string_view> form_names() {
  std::vector<std::string_view> names;
  for (const WordForm& row : form_rows) names.push_back(row.word);
  return names;
}

std::string help_for_forms() {
  std::string help;
  for (const WordForm& row : form_rows) help += row.help_line(word_before);
  return help;
}

}  // namespace softcard::lpa
