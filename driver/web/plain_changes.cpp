#include "driver/web/plain_changes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/text/values.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard::web {
namespace {

std::string plain_label(const std::string& label) {
  static const std::map<std::string_view, std::string_view> labels{
      {"iccid", "Card number (ICCID)"},
      {"imsi", "Subscriber identity (IMSI)"},
      {"ki", "Secret key (Ki)"},
      {"opc", "Operator's key (OPc)"},
      {"spn", "Operator"},
      {"msisdn", "Own number"},
      {"smsc", "Message centre"},
      {"pin1", "PIN1"},
      {"pin2", "PIN2"},
      {"adm1", "ADM1"},
      {"pin1_enabled", "Asks for PIN1"},
      {"phase", "Life cycle"},
      {"OTA counter 1", "Messages accepted so far"}};
  if (const auto found = labels.find(label); found != labels.end())
    return std::string(found->second);
  if (is_digits(label)) return "Entry " + label;
  if (label.starts_with("test ")) return "PIN or PUK" + label.substr(4);
  if (label.starts_with("pso ")) return "Key" + label.substr(3);
  std::string plain = label;
  std::ranges::replace(plain, '_', ' ');
  const bool is_code = plain.size() > 3 && std::isdigit(static_cast<unsigned char>(plain[3])) != 0;
  for (char& letter : std::span(plain).first(is_code ? 3 : 1))  // PIN1, PUK2 and ADM1
    letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  return plain;
}

std::optional<std::string> plain_value(const std::optional<std::string>& given, bool is_rule) {
  if (!given) return std::nullopt;
  const std::string value = given->substr(0, given->find("; use "));
  if (is_rule)
    return value == "always" ? "anyone" : value == "never" ? "nobody" : "with the code " + value;
  if (value == "none") return std::nullopt;
  return value == "true" ? "yes" : value == "false" ? "no" : value;
}

/// Free room, the right to administer, a key's further parts, and the codes and counters of objects
/// that are told as a whole.
bool is_beside_the_point(const std::string& label, const Difference& difference) {
  return label == "body" || label == "room" || label == "free memory" ||
         label == "largest free block" || label == "admin" || label.starts_with("ota_counter") ||
         (label.starts_with("pso ") && label.find('.') != label.npos) ||
         (label.ends_with("_tries_left") && !difference.before);
}

bool is_raw(const std::string& label) {
  return label.starts_with("bytes from ") || label.starts_with("record ") || label == "access";
}

class Retelling {
 public:
  void add(const std::string& label, Difference difference) {
    if (is_beside_the_point(label, difference)) return;
    const bool is_rule = difference.before == "always" || difference.after == "always";
    difference.before = plain_value(difference.before, is_rule);
    difference.after = plain_value(difference.after, is_rule);
    difference.what = is_rule ? "Right to " + label : plain_label(label);
    if (difference.secret)
      difference = {difference.what, std::nullopt,
                    difference.after ? "set, and never shown" : "removed", true};
    // A setting and its file say the same under two labels.
    const bool is_telling = !is_rule && !difference.secret &&
                            !difference.what.starts_with("Entry") &&
                            difference.after.value_or("").size() > 7;
    const auto says_the_same = [&](const Difference& earlier) {
      return earlier.after == difference.after && (earlier.what == difference.what || is_telling);
    };
    if (difference.before != difference.after && std::ranges::none_of(told, says_the_same))
      told.push_back(std::move(difference));
  }

  void add_file(const Difference& difference, const CardView& after) {
    const bool is_directory = difference.before == "directory" || difference.after == "directory";
    const std::string kind = is_directory ? "directory" : "file";
    const auto size = [&](const std::string& shape) {
      return is_directory ? "empty" : shape.substr(shape.find(", ") + 2);
    };
    if (!difference.after) return told.push_back({"The " + kind, std::nullopt, "deleted"});
    if (difference.before)
      return told.push_back({"Size", size(*difference.before), size(*difference.after)});
    told.push_back({"A new " + kind, std::nullopt, size(*difference.after)});
    const auto file = std::ranges::find(
        after.files, Path::parse(difference.what.substr(0, difference.what.find(' '))),
        &FileView::path);
    for (const Fact& fact : file->decoded) add(fact.label, {.after = fact.value});
  }

  std::vector<Difference> told;
};

}  // namespace

std::vector<Difference> plain_changes(const SharedCard::Snapshot& before,
                                      const SharedCard::Snapshot& after) {
  const CardView was = view_of(before.memory, Secrets::masked);
  const CardView is = view_of(after.memory, Secrets::masked);
  Retelling retelling;
  bool has_raw_changes = false;
  for (const Difference& difference : compare_cards(before.memory, after.memory)) {
    const bool is_of_file = difference.what.starts_with("3F00");
    const std::size_t colon = difference.what.rfind(": ");
    const std::string label = is_of_file && colon != std::string::npos
                                  ? difference.what.substr(colon + 2)
                                  : difference.what;
    if (is_of_file && (colon == std::string::npos || difference.what.ends_with(')'))) {
      retelling.add_file(difference, is);
    } else if (is_raw(label)) {
      has_raw_changes = true;
    } else {
      retelling.add(label, difference);
    }
  }
  if (has_raw_changes && retelling.told.empty())
    retelling.told.push_back({"The file's content", std::nullopt, "changed"});
  for (const Fact& fact : is.state) {
    const auto old = std::ranges::find(was.state, fact.label, &Fact::label);
    retelling.add(fact.label,
                  {.before = old != was.state.end() ? std::optional(old->value) : std::nullopt,
                   .after = fact.value});
  }
  for (const std::string& right : after.session.rights) {
    if (std::ranges::count(before.session.rights, right) == 0)
      retelling.told.push_back({"Right granted", std::nullopt, plain_label(right)});
  }
  return std::move(retelling.told);
}

}  // namespace softcard::web
