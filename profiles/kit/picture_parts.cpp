#include "profiles/kit/picture_parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "profiles/kit/text/counts.hpp"

namespace softcard {
namespace {

CodeView code_view_of(std::string label, const SecretCode& code) {
  return {.name = std::move(label),
          .tries_left = code.tries_left,
          .max_tries = code.max_tries,
          .enabled = code.enabled};
}

Picture::Item application_item(const ApplicationView& application,
                               const std::vector<Picture::Item>& earlier) {
  Picture::Item item{.icon = Picture::Icon::application};
  if (application.rules) {
    item.label = "Access rules for phone apps";
    item.details = {count_of(application.rules->size(), "rule", "rules")};
    return item;
  }
  item.label = numbered_label(application.name.empty() ? "Application" : application.name, earlier);
  if (!application.commands.empty())
    item.details = {"knows " + count_of(application.commands.size(), "command", "commands")};
  return item;
}

}  // namespace

Picture draw_any_card(const CardView& view, const Memory& /*memory*/) {
  Picture picture{.kind = "Smart card", .stages = view.life_cycle, .stage = view.stage};
  std::vector<Picture::Item> codes;
  for (const CodeView& code : view.codes) codes.push_back(code_item(code));
  add_group(picture, "Codes", std::move(codes));
  add_applications(picture, view);
  picture.is_issued = !picture.groups.empty();
  return picture;
}

void add_group(Picture& picture, std::string title, std::vector<Picture::Item> items) {
  if (!items.empty()) picture.groups.push_back({std::move(title), std::move(items)});
}

void add_applications(Picture& picture, const CardView& view) {
  std::vector<Picture::Item> items;
  for (const ApplicationView& application : view.applications) {
    const bool has_no_access_rules = application.rules && application.rules->empty();
    if (!has_no_access_rules) items.push_back(application_item(application, items));
  }
  add_group(picture, "Applications", std::move(items));
}

Picture::Item code_item(const CodeView& code) {
  Picture::Item item = spare_code_item(code);
  if (item.state == Picture::State::alert) return item;
  item.details = {code.enabled ? "asked for" : "switched off"};
  if (!code.enabled) {
    item.icon = Picture::Icon::open_lock;
    item.state = Picture::State::off;
  }
  return item;
}

Picture::Item code_item(std::string label, const SecretCode& code) {
  return code_item(code_view_of(std::move(label), code));
}

Picture::Item spare_code_item(const CodeView& code) {
  Picture::Item item{.icon = Picture::Icon::lock,
                     .label = code.name,
                     .tries = Picture::Share{code.tries_left, code.max_tries}};
  if (code.tries_left == 0) {
    item.details = {"blocked"};
    item.state = Picture::State::alert;
  }
  return item;
}

Picture::Item spare_code_item(std::string label, const SecretCode& code) {
  return spare_code_item(code_view_of(std::move(label), code));
}

bool has_lost_tries(const Picture::Item& code) {
  return code.tries && code.tries->part < code.tries->whole;
}

std::string numbered_label(const std::string& label, const std::vector<Picture::Item>& earlier) {
  std::string free = label;
  for (unsigned number = 2; std::ranges::count(earlier, free, &Picture::Item::label) > 0; ++number)
    free = fmt::format("{} {}", label, number);
  return free;
}

std::string in_fours(std::string_view number) {
  constexpr std::size_t group_size = 4;
  std::string grouped;
  for (std::size_t start = 0; start < number.size(); start += group_size) {
    if (start != 0) grouped += ' ';
    grouped += number.substr(start, group_size);
  }
  return grouped;
}

std::string fact_named(const Facts& facts, std::string_view label) {
  const auto found = std::ranges::find(facts, label, &Fact::label);
  return found != facts.end() ? found->value : "";
}

}  // namespace softcard
