#include "driver/reports/page_json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "card-core/bytes.hpp"
#include "driver/reports/json.hpp"

namespace softcard::json {
namespace {

const char* icon_name(Picture::Icon icon) {
  using enum Picture::Icon;
  switch (icon) {
    case lock: return "lock";
    case open_lock: return "open-lock";
    case key: return "key";
    case certificate: return "certificate";
    case person: return "person";
    case message: return "message";
    case profile: return "profile";
    case application: return "application";
    case block: break;
  }
  return "block";
}

const char* state_name(Picture::State state) {
  switch (state) {
    case Picture::State::on: return "on";
    case Picture::State::off: return "off";
    case Picture::State::alert: return "alert";
    case Picture::State::plain: break;
  }
  return "plain";
}

Json share_of(const std::optional<Picture::Share>& share) {
  if (!share) return nullptr;
  return {{"part", share->part}, {"whole", share->whole}};
}

bool has_item(const Picture& picture, const Picture::Item& item) {
  return std::ranges::any_of(picture.groups, [&](const Picture::Group& group) {
    return std::ranges::find(group.items, item) != group.items.end();
  });
}

Json item_of(const Picture::Item& item, const Picture* earlier) {
  return {{"icon", icon_name(item.icon)},
          {"label", item.label},
          {"details", item.details},
          {"state", state_name(item.state)},
          {"filled", share_of(item.filled)},
          {"tries", share_of(item.tries)},
          {"changed", earlier != nullptr && !has_item(*earlier, item)}};
}

Json part_of(const std::string& id, const std::string& name, const std::string& summary,
             const Facts& facts = {}) {
  Json pairs = Json::array();
  for (const Fact& fact : facts) pairs.push_back(Json::array({fact.label, fact.value}));
  return {{"id", id},
          {"name", name},
          {"summary", summary},
          {"facts", std::move(pairs)},
          {"files", Json::array()},
          {"codes", Json::array()}};
}

Fact fact_of(const ApplicationView::Row& row) {
  Fact fact{.label = row.on, .value = fmt::to_string(fmt::join(row.answers, "; "))};
  if (!row.when.empty()) fact.label += ", when " + row.when;
  if (!row.then.empty()) fact.value += ", then " + row.then;
  if (!row.name.empty()) fact.value += " (" + row.name + ')';
  return fact;
}

Json application_part(const ApplicationView& application) {
  const std::string id = application.aid.empty() ? "default" : application.aid;
  Facts facts;
  if (application.rules) {
    for (const AccessRuleView& rule : *application.rules)
      facts.push_back({fmt::format("rule {}", facts.size() + 1), rule.who + ": " + rule.access});
    const char* summary = facts.empty() ? "no access rules" : "access rules for a phone's apps";
    return part_of(id, application.name, summary, facts);
  }
  if (!application.select.empty()) facts.push_back({"select", application.select});
  for (const ApplicationView::Row& row : application.commands) facts.push_back(fact_of(row));
  facts.push_back({"otherwise", application.otherwise});
  const char* summary =
      application.is_default ? "application, selected after a reset" : "application";
  return part_of(id, application.name, summary, facts);
}

Json profile_part(const ProfileView& profile, const std::optional<CardView>& enabled_profile) {
  Facts facts{{"provider", profile.provider}, {"class", profile.profile_class}};
  if (!profile.nickname.empty()) facts.push_back({"nickname", profile.nickname});
  if (!profile.rules.empty()) facts.push_back({"rules", profile.rules});
  if (!profile.enabled || !enabled_profile)
    return part_of(profile.iccid, profile.name, "disabled profile", facts);
  std::ranges::copy(enabled_profile->settings, std::back_inserter(facts));
  Json part = part_of(profile.iccid, profile.name, "enabled profile", facts);
  Json contents = card(*enabled_profile);
  for (const char* list : {"files", "codes"}) part[list] = std::move(contents[list]);
  return part;
}

}  // namespace

Json picture(const Picture& now, const Picture* earlier) {
  Json groups = Json::array();
  for (const Picture::Group& group : now.groups) {
    Json items = Json::array();
    for (const Picture::Item& item : group.items) items.push_back(item_of(item, earlier));
    groups.push_back({{"title", group.title}, {"items", std::move(items)}});
  }
  return {{"kind", now.kind},         {"holder", now.holder},       {"number", now.number},
          {"identity", now.identity}, {"issued", now.is_issued},    {"stages", now.stages},
          {"stage", now.stage},       {"groups", std::move(groups)}};
}

Json parts(const CardView& view, const std::optional<CardView>& enabled_profile,
           const std::vector<Bytes>& served_aids) {
  Json list = Json::array();
  for (const ApplicationView& application : view.applications) {
    const auto has_its_aid = [&](const Bytes& aid) { return to_hex(aid) == application.aid; };
    if (std::ranges::none_of(served_aids, has_its_aid))
      list.push_back(application_part(application));
  }
  for (const Bytes& aid : served_aids)
    list.push_back(part_of(to_hex(aid), "", "application, served by a test's function"));
  for (const ProfileView& profile : view.profiles)
    list.push_back(profile_part(profile, enabled_profile));
  return list;
}

}  // namespace softcard::json
