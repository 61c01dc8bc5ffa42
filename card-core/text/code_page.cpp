#include "card-core/text/code_page.hpp"

#include <uchardet.h>

#include <algorithm>
#include <map>
#include <memory>

#include "card-core/text/unicode.hpp"

namespace softcard {
namespace {

bool is_beyond_ascii(char letter) {
  return (letter & 0x80) != 0;
}

/// In a table, the few words that tell would drown among the digits.
std::string telling_words(std::string_view text) {
  constexpr std::size_t enough = 16 << 10;
  std::string words;
  for (std::size_t start = 0; start < text.size() && words.size() < enough;) {
    const std::size_t end = std::min(text.find_first_of(" \t\r\n,;:\"", start), text.size());
    const std::string_view word = text.substr(start, end - start);
    if (std::ranges::any_of(word, is_beyond_ascii)) words.append(word).append(" ");
    start = end + 1;
  }
  return words;
}

std::string detected(const std::string& text, int times) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  for (int i = 0; i < times; ++i) uchardet_handle_data(detector.get(), text.data(), text.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

/// Letters of Windows-1251 only, and no capital after a small one.
bool reads_as_russian(std::string_view words) {
  const auto is_letter = [](unsigned char byte) {
    return byte >= 0xC0 || byte == 0xA8 || byte == 0xB8;
  };
  const auto wrong_case = [](unsigned char one, unsigned char next) {
    return one >= 0xE0 && next >= 0xC0 && next < 0xE0;
  };
  return std::ranges::all_of(
             words, [&](char byte) { return !is_beyond_ascii(byte) || is_letter(byte); }) &&
         std::ranges::adjacent_find(words, wrong_case) == words.end();
}

}  // namespace

std::string guess_code_page(std::string_view text) {
  static const std::map<std::string, std::string> of_east_asia{
      {"GB18030", "GB18030"}, {"SHIFT_JIS", "CP932"}, {"EUC-JP", "EUC-JP"},
      {"BIG5", "BIG5"},       {"EUC-KR", "CP949"},    {"UHC", "CP949"}};
  static const std::map<std::string, std::string> of_other_scripts{{"KOI8-R", "KOI8-R"},
                                                                   {"IBM866", "CP866"},
                                                                   {"ISO-8859-7", "windows-1253"},
                                                                   {"WINDOWS-1253", "windows-1253"},
                                                                   {"WINDOWS-1255", "windows-1255"},
                                                                   {"WINDOWS-1256", "windows-1256"},
                                                                   {"TIS-620", "CP874"}};
  constexpr std::ptrdiff_t enough_to_trust = 100;
  const std::string words = telling_words(text);
  const std::string first = detected(words, 1);
  const auto high_bytes = std::ranges::count_if(words, is_beyond_ascii);
  const auto is_high = [](char letter, int /*unused*/) {
    return static_cast<unsigned char>(letter) >= 0xC0;
  };
  const bool has_foreign_word =
      std::search_n(words.begin(), words.end(), 3, 0, is_high) != words.end();
  if (high_bytes >= enough_to_trust && of_other_scripts.contains(first) && has_foreign_word)
    return of_other_scripts.at(first);
  if (has_foreign_word &&
      (first == "WINDOWS-1251" || (!of_east_asia.contains(first) && reads_as_russian(words))))
    return "windows-1251";

  // The detector wants more characters than a few names have, before it names one of these.
  const bool mostly_high = 2 * high_bytes >= std::ssize(words) - std::ranges::count(words, ' ');
  const auto east_asian =
      of_east_asia.find(of_east_asia.contains(first) ? first : detected(words, 20));
  if (east_asian != of_east_asia.end() && (mostly_high || east_asian->first == first) &&
      recode(words, east_asian->second))
    return east_asian->second;
  if (mostly_high && high_bytes >= 4 && recode(words, "GB2312")) return "GB18030";
  return has_foreign_word ? "windows-1251" : "windows-1252";
}

}  // namespace softcard
