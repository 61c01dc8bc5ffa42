#include "driver/reports/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "card-core/text/unicode.hpp"
#include "driver/reports/columns.hpp"

namespace softcard::text {
namespace {

// With the title and the rows of the contents, these make 24 lines.
constexpr std::size_t most_setting_rows = 9;
constexpr std::size_t most_code_rows = 8;

constexpr std::size_t label_width = 20;
constexpr std::size_t value_width = 56;

std::string shortened(const std::string& text, std::size_t width) {
  const std::string shown = printable(text);
  const bool fits = fmt::format("{:.{}}", shown, width) == shown;
  return fits ? shown : fmt::format("{:.{}}...", shown, width - 3);
}

Rows at_most(std::size_t limit, Rows rows) {
  if (rows.size() <= limit) return rows;
  const std::size_t left_out = rows.size() - limit + 1;
  rows.resize(limit - 1);
  rows.push_back({"...", fmt::format("{} more", left_out)});
  return rows;
}

Rows main_settings_of(const CardView& view) {
  Rows rows;
  for (const Fact& setting : view.settings) {
    const bool is_main =
        view.main_settings.empty() || std::ranges::count(view.main_settings, setting.label) != 0;
    const bool says_something = !setting.value.empty() && setting.value != masked_text;
    if (is_main && says_something) rows.push_back({setting.label, setting.value});
  }
  return rows;
}

std::string application_names(const CardView& view) {
  std::vector<std::string> names;
  for (const FileView& file : view.files) {
    const auto aid = std::ranges::find(file.decoded, "AID", &Fact::label);
    if (file.structure == Structure::directory && aid != file.decoded.end())
      names.push_back(file.name.empty() ? aid->value : file.name);
  }
  for (const ApplicationView& application : view.applications) {
    const std::string& name = application.name.empty() ? application.aid : application.name;
    names.push_back(name.empty() ? "the default one" : name);
  }
  return fmt::to_string(fmt::join(names, ", "));
}

std::string used_entries(const CardView& view) {
  std::vector<std::string> books;
  for (const PhoneBookView& book : view.phone_books) {
    const auto used = std::ranges::count(view.contacts, book.name, &ContactView::book);
    const std::string which = view.phone_books.size() == 1 ? "entries" : '(' + book.name + ')';
    books.push_back(fmt::format("{} of {} {}", used, book.entries, which));
  }
  return fmt::to_string(fmt::join(books, ", "));
}

std::string listed_networks(const CardView& view) {
  std::map<std::string, std::size_t> lengths;
  for (const NetworkView& network : view.networks) ++lengths[network.list];
  std::vector<std::string> lists;
  for (const auto& [list, length] : lengths) lists.push_back(fmt::format("{} {}", length, list));
  return fmt::to_string(fmt::join(lists, ", "));
}

std::string count_unless_zero(std::size_t count) {
  return count == 0 ? "" : std::to_string(count);
}

std::string installed_profiles(const CardView& view) {
  if (view.profiles.empty()) return "";
  const auto enabled = std::ranges::find_if(view.profiles, &ProfileView::enabled);
  const std::string which = enabled != view.profiles.end() ? enabled->iccid : "none";
  return fmt::format("{}, of which {} is enabled", view.profiles.size(), which);
}

Rows contents_of(const CardView& view) {
  const auto directories =
      std::ranges::count(view.files, Structure::directory, &FileView::structure);
  Rows rows{{"life cycle", view.stage},
            {"profiles", installed_profiles(view)},
            {"notifications", count_unless_zero(view.notifications.size())},
            {"applications", application_names(view)},
            {"phone book", used_entries(view)},
            {"messages", count_unless_zero(view.messages.size())},
            {"networks", listed_networks(view)},
            {"files", count_unless_zero(view.files.size() - directories)}};
  std::erase_if(rows, [](const auto& row) { return row.back().empty(); });
  return rows;
}

}  // namespace

std::string summary(const CardView& view) {
  Rows rows;
  for (const Rows& part : {at_most(most_setting_rows, main_settings_of(view)),
                           at_most(most_code_rows, rows_of(view.codes)), contents_of(view)}) {
    for (const auto& row : part)
      rows.push_back({shortened(row.front(), label_width), shortened(row.back(), value_width)});
  }
  return "A card made from " + shortened(view.made_from, value_width) + '\n' + columns(rows, "  ");
}

}  // namespace softcard::text
