#include "profiles/gsm/card/toolkit/steps.hpp"

#include "card-core/bytes.hpp"
#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"
#include "profiles/gsm/card/codings/sms.hpp"
#include "profiles/gsm/card/toolkit/objects.hpp"

namespace softcard::gsm::toolkit {

std::string with_inputs(std::string_view pattern, const Inputs& inputs) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const std::size_t close = pattern[at] == '{' ? pattern.find('}', at) : pattern.npos;
    if (close == pattern.npos || pattern[at + 1] == '{') {
      text += pattern[pattern.substr(at).starts_with("{{") ? at++ : at];
      continue;
    }
    const std::string name(pattern.substr(at + 1, close - at - 1));
    if (!inputs.contains(name))
      throw UsageError("no earlier step has 'as: " + name + "'; write {{ for a brace");
    text += inputs.at(name);
    at = close;
  }
  return composed(text);
}

/// A step's values, with the user's inputs in place of {their names}.
class Fields {
 public:
  Fields(const Part& step, const Inputs& inputs) : step_(step), inputs_(inputs) {}

  bool has(std::string_view key) const { return step_.find(key) != nullptr; }
  bool flag(std::string_view key) const { return has(key) && parse_flag(step_.value(key)); }
  const std::vector<Part>& list(std::string_view key) const { return step_.list(key); }
  std::string text(std::string_view key) const { return filled(step_.value(key)); }

  std::uint8_t number(std::string_view key, unsigned otherwise) const {
    return low_byte(has(key) ? parse_number(step_.value(key), 0, 255) : otherwise);
  }

  /// What the terminal shows meanwhile.
  Bytes saying() const {
    return has("say") ? object(tag::alpha, plainest_name(text("say"))) : Bytes();
  }

  std::string filled(std::string_view pattern) const { return with_inputs(pattern, inputs_); }

 private:
  const Part& step_;
  const Inputs& inputs_;
};

namespace {

Bytes text_object(const Fields& fields, std::string_view key) {
  return object(tag::text, encode_text(fields.text(key)));
}

Bytes items_of(const Fields& fields, std::string_view title) {
  Bytes objects = object(tag::alpha, plainest_name(fields.text(title)));
  std::uint8_t id = 0;
  for (const Part& item : fields.list("items"))
    append(objects,
           object(tag::item, join(Bytes{++id}, plainest_name(fields.filled(item.value("name"))))));
  return objects;
}

std::uint8_t alphabet_for(const Fields& fields) {
  return low_byte((fields.flag("digits") ? 0 : qualifier::letters) |
                  (fields.flag("unicode") ? qualifier::ucs2 : 0));
}

// 6.6.1
Bytes display_text(const Fields& fields) {
  return command(Type::display_text, qualifier::wait_for_user, text_object(fields, "display"));
}

// 6.6.2
Bytes get_inkey(const Fields& fields) {
  return command(Type::get_inkey, alphabet_for(fields), text_object(fields, "key"));
}

Bytes confirm(const Fields& fields) {
  return command(Type::get_inkey, qualifier::yes_or_no, text_object(fields, "confirm"));
}

// 6.6.3. What is hidden can only be digits.
Bytes get_input(const Fields& fields) {
  const Bytes lengths{fields.number("min", 1),
                      fields.number("max", std::max<unsigned>(40, fields.number("min", 1)))};
  if (fields.flag("hidden") &&
      (fields.flag("unicode") || (fields.has("digits") && !fields.flag("digits"))))
    throw UsageError("a hidden input takes only digits");
  if (lengths[0] > lengths[1]) throw UsageError("min is more than max");
  return command(
      Type::get_input,
      fields.flag("hidden") ? std::uint8_t{qualifier::hidden} : alphabet_for(fields),
      join(text_object(fields, "input"), object(tag::response_length, lengths),
           fields.has("default") ? tlv(tag::default_text, encode_text(fields.text("default")))
                                 : Bytes()));
}

// 6.6.8
Bytes select_item(const Fields& fields) {
  return command(Type::select_item, 0, items_of(fields, "menu"));
}

// 6.6.9
Bytes send_sms(const Fields& fields) {
  const std::vector<Bytes> parts =
      encode_sms({.incoming = false,
                  .party = DiallingNumber::parse(fields.text("to")).text(),
                  .text = fields.text("sms")},
                 0);
  if (parts.size() != 1) throw UsageError("is too long for one message");
  const Bytes centre =
      fields.has("smsc") ? object(tag::address, DiallingNumber::parse(fields.text("smsc")).encode())
                         : Bytes();
  return command(Type::send_sms, 0,
                 join(fields.saying(), centre, object(tag::tpdu, ByteView(parts[0]).subspan(2))));
}

// TS 31.111 6.6.11. Seven spare bits hold a CR.
Bytes send_ussd(const Fields& fields) {
  enum : std::uint8_t { default_alphabet = 0x0F, in_ucs2 = 0x48 };
  std::optional<Bytes> septets = to_septets(fields.text("ussd"));
  if (septets && septets->size() % 8 == 7) septets->push_back('\r');
  const Bytes text = septets ? join(Bytes{default_alphabet}, pack(*septets))
                             : join(Bytes{in_ucs2}, to_ucs2(fields.text("ussd")));
  return command(Type::send_ussd, 0, join(fields.saying(), object(tag::ussd, text)));
}

// 6.6.12
Bytes set_up_call(const Fields& fields) {
  return command(Type::set_up_call, 0,
                 join(fields.saying(),
                      object(tag::address, DiallingNumber::parse(fields.text("call")).encode())));
}

// 6.6.26
Bytes launch_browser(const Fields& fields) {
  const std::optional<Bytes> url = to_septets(fields.text("browser"));
  if (!url) throw UsageError("a URL has only characters of the GSM alphabet; write others with %");
  return command(
      Type::launch_browser, 0,
      join(tlv(tag::url, *url),
           fields.has("say") ? tlv(tag::alpha, plainest_name(fields.text("say"))) : Bytes()));
}

// 6.6.5 and 8.16
Bytes play_tone(const Fields& fields) {
  constexpr std::uint8_t in_seconds = 1;
  constexpr std::array<std::uint8_t, 11> tones{1, 2, 3, 4, 5, 6, 7, 8, 0x10, 0x11, 0x12};
  const std::size_t tone = parse_choice(
      fields.text("tone"), {"dial", "busy", "congestion", "acknowledged", "dropped", "error",
                            "waiting", "ringing", "beep", "positive", "negative"});
  const Bytes duration = fields.number("seconds", 0) != 0
                             ? object(tag::duration, Bytes{in_seconds, fields.number("seconds", 0)})
                             : Bytes();
  return command(Type::play_tone, 0,
                 join(fields.saying(), object(tag::tone, Bytes{tones.at(tone)}), duration));
}

// 6.6.13
Bytes refresh(const Fields& fields) {
  std::vector<Bytes> files;
  for (const Part& file : fields.list("refresh")) files.push_back(Path::parse(file.text).all_ids());
  if (!files.empty()) return refresh_command(files);
  const bool resets = parse_choice(fields.text("refresh"), {"all", "reset"}) == 1;
  return command(Type::refresh, resets ? qualifier::reset : qualifier::start_anew, {});
}

Bytes raw(const Fields& fields) {
  Bytes bytes = from_hex(fields.text("raw"));
  if (bytes.empty() || bytes.size() > max_command_size)
    throw UsageError("must be 1 to 255 bytes, such as D009 8103010104 82028182");
  return bytes;
}

}  // namespace

// clang-format off
const std::vector<StepKind>& step_kinds() {
  static const std::vector<StepKind> kinds{
    {"display", {},                                                                 display_text, true},
    {"input",   {"as", "digits", "unicode", "hidden", "min", "max", "default"},     get_input,    true},
    {"key",     {"as", "digits", "unicode"},                                        get_inkey,    true},
    {"confirm", {},                                                                 confirm,      true},
    {"menu",    {"as", "items"},                                                    select_item,  true},
    {"sms",     {"to", "smsc", "say"},                                              send_sms},
    {"ussd",    {"as", "say"},                                                      send_ussd},
    {"call",    {"say"},                                                            set_up_call},
    {"browser", {"say"},                                                            launch_browser},
    {"tone",    {"seconds", "say"},                                                 play_tone},
    {"refresh", {},                                                                 refresh},
    {"raw",     {"as"},                                                             raw},
  };
  return kinds;
}
// clang-format on

const StepKind* kind_of(const Part& step) {
  const auto found = std::ranges::find_if(
      step_kinds(), [&](const StepKind& kind) { return step.find(kind.name) != nullptr; });
  return found != step_kinds().end() ? &*found : nullptr;
}

Bytes step_command(const Part& step, const Inputs& inputs) {
  const StepKind* kind = kind_of(step);
  if (kind == nullptr) throw UsageError("this is no step");
  return kind->encode({step, inputs});
}

// 6.6.7. One empty item removes the menu.
Bytes menu_command(const Part& program) {
  const Bytes items = items_of({program, {}}, "title");
  return command(Type::set_up_menu, 0,
                 program.list("items").empty() ? join(items, object(tag::item, {})) : items);
}

Bytes refresh_command(const std::vector<Bytes>& files) {
  constexpr std::size_t room = 200;
  Bytes list{low_byte(files.size())};
  for (const Bytes& file : files) append(list, file);
  if (files.empty() || list.size() > room) return command(Type::refresh, qualifier::start_anew, {});
  return command(Type::refresh, qualifier::files_changed, object(tag::files, list));
}

}  // namespace softcard::gsm::toolkit
