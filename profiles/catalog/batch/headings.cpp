#include "profiles/catalog/batch/headings.hpp"

#include <fmt/format.h>

#include "card-core/text/values.hpp"

namespace softcard {
namespace {

constexpr std::string_view ignore_word = "ignore";

/// "PIN 1" and "Ki (hex)" are pin1 and ki.
std::string squeezed(std::string_view heading) {
  std::string name = canonical(heading);
  for (const std::string_view remark :
       {"_value", "_code", "(hex)", "[hex]", "(dec)", "(ascii)", "(text)"}) {
    if (name.ends_with(remark)) name.erase(name.size() - remark.size());
  }
  std::erase_if(name,
                [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; });
  return name;
}

bool is_key_in_hex(std::string_view cell) {
  return cell.size() >= 32 && cell.size() <= 64 && cell.size() % 16 == 0 &&
         cell.find_first_not_of("0123456789ABCDEFabcdef") == cell.npos;
}

bool looks_like_a_key(const std::string& heading, std::string_view first_cell) {
  std::string word;
  for (const char letter : canonical(heading) + '_') {
    if (letter >= 'a' && letter <= 'z') {
      word += letter;
      continue;
    }
    for (const std::string_view secret : {"ki", "eki", "key", "op", "opc", "eopc", "pin", "puk",
                                          "adm", "chv", "secret", "password"}) {
      if (word == secret) return true;
    }
    word.clear();
  }
  return is_key_in_hex(first_cell);
}

}  // namespace

Headings::Headings(const Template& source, const Memory& fresh, const Settings& said)
    : family_(source.family().columns) {
  std::vector<std::string> names;
  for (const auto& [name, setting] : family_.others) names.emplace_back(name);
  for (const Template::Default& item : source.defaults()) names.push_back(item.setting->name);
  for (const Setting& counter : source.family().schema.counters(fresh))
    names.push_back(counter.name);
  identity_ = std::ranges::count(names, "iccid") > 0 ? "iccid" : "serial";
  names.push_back(identity_);
  for (const std::string& name : names) known_[squeezed(name)] = name;
  for (const auto& [heading, meaning] : said) {
    if (!known_.contains(squeezed(meaning)) && !is_word(meaning, ignore_word))
      throw UsageError("--column: " +
                       unknown_name("setting", meaning, {names.begin(), names.end()}));
    said_[squeezed(heading)] = is_word(meaning, ignore_word) ? "" : known_.at(squeezed(meaning));
  }
}

std::string Headings::meaning_of(const std::string& heading) const {
  std::string name = squeezed(heading);
  if (said_.contains(name)) return said_.at(name);
  if (const auto alias = family_.aliases.find(name); alias != family_.aliases.end())
    name = alias->second;
  return known_.contains(name) ? known_.at(name) : "";
}

Sheet::Expectation Headings::expectation() const {
  return {[this](const std::string& heading) { return !meaning_of(heading).empty(); },
          family_.recognize, "the names of settings, such as iccid or serial"};
}

std::vector<std::string> Headings::columns_of(const Sheet& sheet, const Sheet::Row& first,
                                              const Warn& warn) const {
  const std::vector<std::string>& headings = sheet.header().cells;
  const std::string place = fmt::format("{}:{}", sheet.name(), sheet.header().line);
  std::set<std::string> present;
  for (const std::string& heading : headings) present.insert(squeezed(heading));
  for (const auto& [heading, meaning] : said_) {
    if (!present.contains(heading))
      throw Error(fmt::format("{}: there is no column {} for --column", place, heading));
  }
  std::vector<std::string_view> names;
  for (const auto& [key, name] : known_) names.emplace_back(name);

  const bool has_imsi = std::ranges::any_of(
      headings, [&](const std::string& heading) { return meaning_of(heading) == "imsi"; });
  Complaints notes(warn);
  std::vector<std::string> columns;
  for (const std::string& heading : headings) {
    const std::string_view cell =
        columns.size() < first.cells.size() ? std::string_view(first.cells[columns.size()]) : "";
    std::string meaning = meaning_of(heading);
    const std::string name = squeezed(heading);
    const std::string shown = is_key_in_hex(heading) ? masked_text : heading.substr(0, 60);
    if (!meaning.empty() && std::ranges::count(columns, meaning) > 0)
      throw Error(
          fmt::format("{}: there are two columns {}; remove one, or give --column '{}=ignore'",
                      place, meaning, shown));
    const bool unknown = meaning.empty() && !name.empty() && !said_.contains(name);
    if (unknown && std::ranges::any_of(family_.unused, [&](std::string_view start) {
          return name.starts_with(start);
        })) {
      notes.add(place,
                fmt::format("ignoring the column '{}', since the card has no place for it", shown),
                "columns are ignored");
    } else if (unknown && looks_like_a_key(heading, cell)) {
      throw Error(
          fmt::format("{0}: the column '{1}' looks like a secret, and is none that softcard knows; "
                      "say which with --column '{1}=SETTING', or give --column '{1}=ignore'",
                      place, shown));
    } else if (unknown && name.find("imsi") != name.npos && known_.contains("imsi") && !has_imsi) {
      throw Error(
          fmt::format("{0}: is '{1}' the IMSI? Give --column '{1}=imsi', or --column '{1}=ignore'",
                      place, shown));
    } else if (unknown) {
      notes.add(place, "ignoring the " + unknown_name("column", shown, names),
                "columns are ignored");
    }
    columns.push_back(std::move(meaning));
  }
  notes.finish();
  if (std::ranges::count(columns, identity_) == 0)
    throw Error(
        fmt::format("{0}: add a column {1}, which names each image, or say which it is with "
                    "--column 'NAME={1}'",
                    place, identity_));
  return columns;
}

}  // namespace softcard
