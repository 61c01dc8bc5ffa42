#include "driver/links/modem/charsets.hpp"

#include "card-core/bytes.hpp"
#include "card-core/text/unicode.hpp"
#include "driver/links/modem/at_line.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "softcard/error.hpp"

namespace softcard::modem {

const std::vector<std::string_view>& charset_names() {
  static const std::vector<std::string_view> names{"GSM", "IRA", "UCS2", "UTF-8", "8859-1"};
  return names;
}

std::string to_line(Charset charset, std::string_view text) {
  if (charset == Charset::utf8) return std::string(text);
  if (charset == Charset::ucs2) return to_hex(gsm::to_ucs2(text));
  std::string written;
  for (const char16_t unit : to_utf16(text)) {
    if (charset == Charset::gsm) {
      written += to_text(gsm::to_septets(to_utf8({&unit, 1})).value_or(Bytes{'?'}));
    } else {
      written += unit < (charset == Charset::ira ? 0x80 : 0x100) ? static_cast<char>(unit) : '?';
    }
  }
  return written;
}

// V.250 5.4.2.2. So no name can end its line, and pass for an answer.
std::string quoted(Charset charset, std::string_view text) {
  std::string written = "\"";
  for (const char letter : to_line(charset, text)) {
    const bool is_unsafe = std::string_view("\"\\\r\n\0", 5).find(letter) != std::string_view::npos;
    written += is_unsafe ? '\\' + byte_to_hex(letter) : std::string{letter};
  }
  return written + '"';
}

std::string from_line(Charset charset, std::string_view written) try {
  const bool is_seven_bits =
      std::ranges::all_of(written, [](unsigned char byte) { return byte < 0x80; });
  if (charset == Charset::ucs2 && written.size() % 4 == 0) return gsm::from_ucs2(from_hex(written));
  if (charset == Charset::gsm && is_seven_bits) return gsm::from_septets(to_bytes(written));
  if (charset == Charset::latin1) return recode(written, "ISO-8859-1").value_or("");
  if (charset == Charset::utf8 || (charset == Charset::ira && is_seven_bits))
    return to_utf8(to_utf16(written));
  throw Refused(Failure::bad_text);
} catch (const UsageError&) {
  throw Refused(Failure::bad_text);
}

}  // namespace softcard::modem
