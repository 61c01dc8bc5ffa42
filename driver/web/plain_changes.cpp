#include "driver/web/plain_changes.hpp"

#include <algorithm>

#include "driver/web/plain_files.hpp"
#include "driver/web/plain_pictures.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/picture.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/kit/picture_parts.hpp"

namespace softcard::web {
namespace {

/// Gives nothing for a value that stands for nothing.
std::optional<std::string> lay_value(const std::optional<std::string>& value) {
  if (value == none) return std::nullopt;
  if (value == "true") return "yes";
  if (value == "false") return "no";
  return value;
}

DifferenceWords property_line(std::string heading, const Difference& difference) {
  if (difference.secret) {
    return {.what = std::move(heading),
            .after = difference.after ? "set, and never shown" : "removed",
            .secret = true};
  }
  return {.what = std::move(heading),
          .before = lay_value(difference.before),
          .after = lay_value(difference.after).value_or("none")};
}

/// Gives nothing for what the family does not hold worth telling.
std::optional<std::string> heading_for(const Vocabulary& vocabulary, const Difference& difference) {
  if (difference.kind != Difference::Kind::property || difference.code) return std::nullopt;
  if (difference.secret && vocabulary.secrets.contains(difference.property))
    return vocabulary.secrets.at(difference.property);
  auto found = vocabulary.names.end();
  if (difference.file)
    found = vocabulary.names.find(difference.file->name + ": " + difference.property);
  if (found == vocabulary.names.end()) found = vocabulary.names.find(difference.property);
  return found != vocabulary.names.end() ? std::optional(found->second) : std::nullopt;
}

std::vector<Difference> state_differences(const Memory& before, const Memory& after) {
  const Facts earlier = view_of(before, Secrets::masked).state;
  std::vector<Difference> differences;
  for (const Fact& fact : view_of(after, Secrets::masked).state) {
    const std::string old_value = fact_named(earlier, fact.label);
    if (old_value == fact.value) continue;
    differences.push_back({.property = fact.label, .after = fact.value});
    if (!old_value.empty()) differences.back().before = old_value;
  }
  return differences;
}

/// Collects the changes of one step in the order in which they are told.
class ChangeList {
 public:
  ChangeList(const Memory& before, const Memory& after)
      : before_(before),
        after_(after),
        picture_before_(picture_of(before)),
        picture_after_(picture_of(after)),
        vocabulary_(family_of(after).vocabulary(after)) {}

  void add_memory_changes() {
    if (auto of_switch = switch_changes(picture_before_, picture_after_)) {
      lines_ = std::move(*of_switch);
      return;
    }
    lines_ = picture_changes(picture_before_, picture_after_, vocabulary_);
    const Memory& active_before = active_memory_of(before_);
    const Memory& active_after = active_memory_of(after_);
    add_properties(compare_cards(before_, after_));
    add_properties(state_differences(active_before, active_after));
    if (lines_.empty())
      lines_ = file_changes(active_before, active_after, item_labels(picture_after_));
  }

  void add_rights(const std::vector<std::string>& before, const std::vector<std::string>& after) {
    // A right that a step has needed for its changes is only a means.
    if (!lines_.empty()) return;
    for (const std::string& right : after) {
      if (std::ranges::count(before, right) > 0) continue;
      const auto name = vocabulary_.names.find(right);
      if (name != vocabulary_.names.end())
        add_once({.what = "Right granted", .after = name->second});
    }
  }

  std::vector<DifferenceWords> take() && {
    constexpr std::size_t most_lines = 7;
    if (lines_.size() > most_lines) {
      const std::size_t untold = lines_.size() - most_lines + 1;
      lines_.resize(most_lines);
      lines_.back() = {.what = "And", .after = std::to_string(untold) + " further changes"};
    }
    return std::move(lines_);
  }

 private:
  void add_properties(const std::vector<Difference>& differences) {
    const std::set<std::string> labels_before = item_labels(picture_before_);
    const std::set<std::string> labels_after = item_labels(picture_after_);
    for (const Difference& difference : differences) {
      const std::optional<std::string> heading = heading_for(vocabulary_, difference);
      if (!heading) continue;
      const bool has_come_or_gone =
          labels_before.contains(*heading) != labels_after.contains(*heading);
      const bool says_nothing = !lay_value(difference.before) && !lay_value(difference.after);
      if (!has_come_or_gone && !says_nothing) add_once(property_line(*heading, difference));
    }
  }

  /// A SIM's file and a USIM's may say the same.
  void add_once(DifferenceWords line) {
    const bool is_known = std::ranges::any_of(lines_, [&](const DifferenceWords& earlier) {
      return earlier.what == line.what && earlier.after == line.after;
    });
    if (!is_known) lines_.push_back(std::move(line));
  }

  const Memory& before_;
  const Memory& after_;
  Picture picture_before_;
  Picture picture_after_;
  Vocabulary vocabulary_;
  std::vector<DifferenceWords> lines_;
};

}  // namespace

std::vector<DifferenceWords> plain_changes(const SharedCard::Snapshot& before,
                                           const SharedCard::Snapshot& after) {
  ChangeList changes(before.memory, after.memory);
  changes.add_memory_changes();
  changes.add_rights(before.session.rights, after.session.rights);
  return std::move(changes).take();
}

}  // namespace softcard::web
