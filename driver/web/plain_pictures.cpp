#include "driver/web/plain_pictures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "card-core/text/values.hpp"
#include "profiles/kit/picture_parts.hpp"
#include "profiles/kit/text/counts.hpp"

namespace softcard::web {
namespace {

using PlainLines = std::vector<DifferenceWords>;
using ItemList = std::vector<Picture::Item>;

struct ItemNoun {
  const char* one;
  const char* many;
};

ItemNoun noun_of(Picture::Icon icon) {
  switch (icon) {
    case Picture::Icon::lock:
    case Picture::Icon::open_lock: return {"code", "codes"};
    case Picture::Icon::key: return {"key", "keys"};
    case Picture::Icon::certificate: return {"certificate", "certificates"};
    case Picture::Icon::message: return {"message", "messages"};
    case Picture::Icon::block: return {"block", "blocks"};
    case Picture::Icon::profile: return {"profile", "profiles"};
    case Picture::Icon::application: return {"application", "applications"};
    case Picture::Icon::person: break;
  }
  return {"entry", "entries"};
}

/// What has become of one group's items.
struct GroupChanges {
  ItemList added;
  ItemList removed;
  std::vector<std::pair<Picture::Item, Picture::Item>> changed;

  /// Moves the pairs that are one and the same thing from the first two lists to the third.
  template <class IsSame>
  void pair_up(IsSame is_same) {
    for (auto old = removed.begin(); old != removed.end();) {
      const auto now = std::ranges::find_if(
          added, [&](const Picture::Item& item) { return is_same(*old, item); });
      if (now == added.end()) {
        ++old;
        continue;
      }
      if (*old != *now) changed.emplace_back(*old, *now);
      added.erase(now);
      old = removed.erase(old);
    }
  }
};

ItemList items_under(const Picture& picture, const std::string& title) {
  const auto group = std::ranges::find(picture.groups, title, &Picture::Group::title);
  return group != picture.groups.end() ? group->items : ItemList();
}

GroupChanges changes_under(const std::string& title, const Picture& before, const Picture& after) {
  const ItemList present = items_under(after, title);
  GroupChanges changes{.added = present, .removed = items_under(before, title)};
  changes.pair_up(std::equal_to<>());
  changes.pair_up([&](const Picture::Item& old, const Picture::Item& now) {
    const bool label_is_gone = std::ranges::count(present, old.label, &Picture::Item::label) == 0;
    return label_is_gone && !old.details.empty() && old.details == now.details;
  });
  changes.pair_up(
      [](const Picture::Item& old, const Picture::Item& now) { return old.label == now.label; });
  // A spare code leaves the picture when it has its tries back, and is still on the card.
  std::erase_if(changes.removed, has_lost_tries);
  return changes;
}

std::optional<std::string> tries_text(const Picture::Item& item) {
  if (!item.tries) return std::nullopt;
  return count_of(item.tries->part, "try", "tries") + " left";
}

std::optional<std::string> details_only_in(const Picture::Item& item, const Picture::Item& other) {
  std::vector<std::string> own = item.details;
  for (const std::string& detail : other.details) std::erase(own, detail);
  if (own.empty()) return std::nullopt;
  return fmt::format("{}", fmt::join(own, ", "));
}

DifferenceWords change_line(const Picture::Item& old, const Picture::Item& now) {
  if (old.label != now.label) return {"Renamed", old.label, now.label};
  DifferenceWords line{now.label, details_only_in(old, now), details_only_in(now, old)};
  if (line.after) return line;
  if (old.tries != now.tries) return {now.label, tries_text(old), tries_text(now)};
  line.after = line.before ? "removed" : "rearranged";
  return line;
}

DifferenceWords arrival_line(const Picture::Item& item) {
  // A spare code enters the picture with its first wrong try.
  if (has_lost_tries(item)) return change_line({.label = item.label}, item);
  const char* noun = noun_of(item.icon).one;
  const bool label_adds_nothing = is_word(item.label, noun) && !item.details.empty();
  return {.what = fmt::format("New {}", noun),
          .after = label_adds_nothing ? item.details.front() : item.label};
}

DifferenceWords removal_line(const Picture::Item& item) {
  return {.what = fmt::format("Removed {}", noun_of(item.icon).one), .after = item.label};
}

std::string summary_text(const GroupChanges& changes) {
  std::vector<std::string> parts;
  const auto add = [&](const ItemList& items, const char* front, const char* back) {
    if (items.empty()) return;
    const ItemNoun noun = noun_of(items.front().icon);
    const char* name = items.size() == 1 ? noun.one : noun.many;
    parts.push_back(fmt::format("{} {}{}{}", items.size(), front, name, back));
  };
  ItemList changed;
  for (const auto& [old, now] : changes.changed) changed.push_back(now);
  add(changes.added, "new ", "");
  add(changed, "", " changed");
  add(changes.removed, "", " removed");
  return fmt::format("{}", fmt::join(parts, ", "));
}

void tell_group(PlainLines& lines, const std::string& title, const GroupChanges& changes) {
  constexpr std::size_t most_told_singly = 3;
  if (changes.added.size() + changes.changed.size() + changes.removed.size() > most_told_singly) {
    lines.push_back({.what = title, .after = summary_text(changes)});
    return;
  }
  for (const Picture::Item& item : changes.removed) lines.push_back(removal_line(item));
  for (const auto& [old, now] : changes.changed) lines.push_back(change_line(old, now));
  for (const Picture::Item& item : changes.added) lines.push_back(arrival_line(item));
}

void tell_text(PlainLines& lines, const std::string& heading, const std::string& before,
               const std::string& after) {
  if (before == after) return;
  lines.push_back({.what = heading, .after = after.empty() ? "none" : after});
  if (!before.empty()) lines.back().before = before;
}

struct ItemInUse {
  std::string title;  // This is its group's.
  std::string label;
};

ItemInUse item_in_use(const Picture& picture) {
  for (const Picture::Group& group : picture.groups) {
    const auto item = std::ranges::find(group.items, Picture::State::on, &Picture::Item::state);
    if (item != group.items.end()) return {group.title, item->label};
  }
  return {};
}

}  // namespace

PlainLines picture_changes(const Picture& before, const Picture& after,
                           const Vocabulary& vocabulary) {
  PlainLines lines;
  tell_text(lines, vocabulary.holder, before.holder, after.holder);
  tell_text(lines, vocabulary.number, before.number, after.number);
  tell_text(lines, vocabulary.identity, before.identity, after.identity);
  std::set<std::string> told;
  for (const Picture* picture : {&after, &before}) {
    for (const Picture::Group& group : picture->groups) {
      if (told.insert(group.title).second)
        tell_group(lines, group.title, changes_under(group.title, before, after));
    }
  }
  tell_text(lines, "Life cycle", before.stage, after.stage);
  return lines;
}

std::optional<PlainLines> switch_changes(const Picture& before, const Picture& after) {
  const ItemInUse old = item_in_use(before);
  const ItemInUse now = item_in_use(after);
  // The plastic's number stays if the item has only got another label.
  if (old.label == now.label || before.number == after.number) return std::nullopt;
  const std::string& title = now.title.empty() ? old.title : now.title;
  GroupChanges changes = changes_under(title, before, after);
  changes.changed.clear();
  PlainLines lines;
  tell_group(lines, title, changes);
  tell_text(lines, "In use", old.label, now.label);
  return lines;
}

std::set<std::string> item_labels(const Picture& picture) {
  std::set<std::string> labels;
  for (const Picture::Group& group : picture.groups) {
    for (const Picture::Item& item : group.items) labels.insert(item.label);
  }
  return labels;
}

}  // namespace softcard::web
