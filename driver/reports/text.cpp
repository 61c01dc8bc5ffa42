#include "driver/reports/text.hpp"

#include <fmt/format.h>

#include <sstream>

#include "card-core/text/unicode.hpp"
#include "driver/reports/columns.hpp"
#include "driver/reports/difference_words.hpp"
#include "driver/reports/file_tree.hpp"
#include "profiles/applications/host/view.hpp"

namespace softcard::text {
namespace {

std::string section(const std::string& title, const Rows& rows) {
  return rows.empty() ? "" : '\n' + title + '\n' + columns(rows, "  ");
}

Rows rows_of(const std::vector<AccessRuleView>& rules) {
  if (rules.empty()) return {{"no rules"}};
  Rows rows;
  for (const AccessRuleView& rule : rules)
    rows.push_back({fmt::format("rule {}", rows.size() + 1), rule.who + ": " + rule.access});
  return rows;
}

std::string application_section(const ApplicationView& application) {
  std::string title = application.is_default ? "Default application" : "Application";
  if (!application.aid.empty()) title += ' ' + application.aid;
  if (!application.name.empty()) title += " (" + printable(application.name) + ')';
  if (application.rules) return section(title, rows_of(*application.rules));
  Rows rows;
  if (!application.select.empty()) rows.push_back({"select", application.select});
  for (const ApplicationView::Row& row : application.commands)
    rows.push_back({applications::condition_text(row), applications::effect_text(row)});
  rows.push_back({"otherwise", application.otherwise});
  return section(title, rows);
}

/// A contact with details is spread over many files, so the tree alone does not show it.
std::string contact_section(const CardView& view, const PhoneBookView& book) {
  if (!book.has_details) return "";
  Rows rows;
  for (const ContactView& contact : view.contacts) {
    if (contact.book != book.name) continue;
    rows.push_back({std::to_string(contact.record), contact.name, contact.number});
    const auto add = [&](const std::string& what, const std::string& text) {
      rows.push_back({"", "  " + what, text});
    };
    for (const auto& [number, label] : contact.numbers)
      add(label.empty() ? "number" : label, number);
    for (const std::string& address : contact.emails) add("e-mail", address);
    if (!contact.nickname.empty()) add("nickname", contact.nickname);
    for (const std::string& group : contact.groups) add("group", group);
  }
  return section(fmt::format("The {} phone book", book.name), rows);
}

Rows rows_of(const std::vector<ProfileView>& profiles) {
  Rows rows;
  for (const ProfileView& profile : profiles) {
    std::string kind = profile.profile_class;
    if (!profile.rules.empty()) kind += ", " + profile.rules;
    std::string names = fmt::format("{} ({})", profile.name, profile.provider);
    if (!profile.nickname.empty()) names += fmt::format(", nicknamed \"{}\"", profile.nickname);
    rows.push_back({profile.iccid, profile.enabled ? "enabled" : "disabled", kind, names});
  }
  return rows;
}

Rows rows_of(const std::vector<NotificationView>& notifications) {
  Rows rows;
  for (const NotificationView& one : notifications)
    rows.push_back({std::to_string(one.number), one.event, one.iccid, "for " + one.address});
  return rows;
}

std::string change_text(const DifferenceWords& words) {
  if (words.secret && words.before && words.after) return "differs (secret)";
  return words.before.value_or("(none)") + " -> " + words.after.value_or("(none)");
}

std::string occupant_of(const SlotStatus& slot) {
  if (!slot.card.empty()) return printable(fmt::format("{} (process {})", slot.card, slot.process));
  if (!slot.blocked_by.empty()) return leftover_text(slot.slot, slot.blocked_by);
  return slot.taken ? "a card of another user or program" : "empty";
}

}  // namespace

std::string template_list(const std::vector<Template>& templates) {
  Rows rows;
  for (const Template& shown : templates) rows.push_back({shown.name(), shown.summary()});
  return columns(rows);
}

std::string template_details(const Template& shown) {
  Rows rows{{"SETTING", "DEFAULT", "MEANING"}};
  for (const auto& [setting, value] : shown.listed())
    rows.push_back({setting.name, value, setting.help});
  return shown.name() + ": " + shown.summary() + "\n\n" + columns(rows);
}

std::string card(const CardView& view, bool raw) {
  std::string text = "A card made from " + printable(view.made_from) + '\n';
  text += section("Settings", rows_of(view.settings));
  text += section("State", rows_of(view.state));
  text += section("Codes", rows_of(view.codes));
  text += section("Profiles", rows_of(view.profiles));
  text += section("Notifications", rows_of(view.notifications));
  for (const ApplicationView& application : view.applications)
    text += application_section(application);
  // An eUICC's phone book is its profile's, and is shown with that.
  if (view.profiles.empty()) {
    for (const PhoneBookView& book : view.phone_books) text += contact_section(view, book);
  }
  return text + '\n' + file_tree(view.files, raw);
}

std::string differences(const std::vector<Difference>& found) {
  std::string lines;
  for (const Difference& difference : found) {
    const DifferenceWords words = exact_words(difference);
    lines += printable(words.what + ": " + change_text(words)) + '\n';
  }
  return lines;
}

std::string slots(const std::vector<SlotStatus>& slots) {
  std::string lines;
  for (const SlotStatus& slot : slots)
    lines += fmt::format("{:>2}  {}  {}\n", slot.slot, printable(slot.reader), occupant_of(slot));
  return lines;
}

std::string findings(const std::vector<Finding>& findings) {
  std::string lines;
  for (const Finding& finding : findings) {
    lines += fmt::format("{:<5} {}: ", finding.sound ? "ok" : "FAULT", finding.check);
    std::istringstream detail(finding.detail);
    for (std::string line; std::getline(detail, line);) lines += printable(line) + '\n';
  }
  return lines;
}

}  // namespace softcard::text
