#include "driver/reports/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "card-core/bytes.hpp"
#include "card-core/text/unicode.hpp"

namespace softcard::text {
namespace {

using Rows = std::vector<std::vector<std::string>>;

/// Each column is as wide as its widest cell.
std::string columns(const Rows& rows, const std::string& indent = "") {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    text += indent;
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += fmt::format("{:{}}", printable(row[i]), i + 1 < row.size() ? widths[i] + 2 : 1);
    }
    text += '\n';
  }
  return text;
}

std::string section(const std::string& title, const Rows& rows) {
  return rows.empty() ? "" : '\n' + title + '\n' + columns(rows, "  ");
}

Rows rows_of(const Facts& facts) {
  Rows rows;
  for (const Fact& fact : facts) rows.push_back({fact.label, fact.value});
  return rows;
}

std::string counter_of(const CodeView& code) {
  const std::string tries =
      code.tries_left == 0 ? "blocked"
                           : fmt::format("{} of {} tries left", code.tries_left, code.max_tries);
  return code.enabled ? tries : tries + ", disabled";
}

std::string shape_of(const FileView& file) {
  std::vector<std::string> parts;
  if (file.record_length != 0) {
    parts.push_back(fmt::format("{}, {} x {} bytes", name_of(file.structure),
                                file.size / file.record_length, file.record_length));
  } else if (file.structure != Structure::directory) {
    parts.push_back(fmt::format("{}, {} byte{}", name_of(file.structure), file.size,
                                file.size == 1 ? "" : "s"));
  }
  if (!file.active) parts.emplace_back("INACTIVE");

  // Actions that need the same are named together.
  std::vector<std::pair<std::string, std::string>> actions_by_condition;
  for (const auto& [action, condition] : file.access) {
    auto same = std::ranges::find(actions_by_condition, condition,
                                  &std::pair<std::string, std::string>::first);
    if (same == actions_by_condition.end()) {
      actions_by_condition.emplace_back(condition, action);
    } else {
      same->second += '/' + action;
    }
  }
  for (const auto& [condition, actions] : actions_by_condition)
    parts.push_back(actions + ' ' + condition);
  return fmt::format("{}", fmt::join(parts, "; "));
}

/// A record or 16 bytes a line. A run of equal lines stands once.
std::vector<std::string> hex_lines(ByteView content, std::size_t record_length) {
  const std::size_t width = record_length != 0 ? record_length : 16;
  const auto line_at = [&](std::size_t offset) {
    return content.subspan(offset, std::min(width, content.size() - offset));
  };
  std::vector<std::string> lines;
  for (std::size_t offset = 0, end = 0; offset < content.size(); offset = end) {
    end = offset + width;
    while (end < content.size() && std::ranges::equal(line_at(end), line_at(offset))) end += width;
    const bool run = end > offset + width;
    const std::string place =
        record_length != 0
            ? fmt::format("{}", offset / width + 1) + (run ? fmt::format("-{}", end / width) : "")
            : fmt::format("{:04X}", offset) + (run ? fmt::format("-{:04X}", end - 1) : "");
    lines.push_back(place + "  " + to_hex(line_at(offset), record_length != 0 ? "" : " "));
  }
  return lines;
}

bool is_blank(const FileView& file, ByteView content) {
  const std::size_t width = file.record_length != 0 ? file.record_length : content.size();
  for (; !content.empty(); content = content.subspan(width)) {
    const ByteView unit = content.first(width);
    const bool free_record =
        file.record_length != 0 && unit[0] == 0 && all_equal(unit.subspan(1), 0xFF);
    if (!all_equal(unit, 0xFF) && !all_equal(unit, 0) && !free_record) return false;
  }
  return true;
}

std::vector<std::string> details_of(const FileView& file, bool raw) {
  constexpr std::size_t preview_lines = 4;
  std::vector<std::string> lines;
  for (const Fact& fact : file.decoded) lines.push_back(fact.label + ": " + fact.value);
  if (file.structure == Structure::directory) return lines;
  if (!file.content) return {masked_text};
  if (!raw && (file.explained || is_blank(file, *file.content))) return lines;
  std::vector<std::string> bytes = hex_lines(*file.content, file.record_length);
  if (!raw && bytes.size() > preview_lines) {
    bytes.resize(preview_lines);
    bytes.emplace_back("... (--raw shows the rest)");
  }
  lines.insert(lines.end(), bytes.begin(), bytes.end());
  return lines;
}

bool has_later_sibling(const std::vector<FileView>& files, std::size_t index) {
  const Path& path = files[index].path;
  while (index < files.size() && path.contains(files[index].path)) ++index;
  return index < files.size() && files[index].path.depth() == path.depth();
}

std::string tree(const std::vector<FileView>& files, bool raw) {
  std::string text;
  std::vector<std::string> margins{""};  // What stands before the children, for each depth.
  for (std::size_t i = 0; i < files.size(); ++i) {
    const FileView& file = files[i];
    const bool more = has_later_sibling(files, i);
    if (!file.path.is_root()) {
      margins.resize(file.path.depth());
      text += margins.back() + (more ? "├─ " : "└─ ");
      margins.push_back(margins.back() + (more ? "│  " : "   "));
    }
    const std::string shape = shape_of(file);
    text += fmt::format("{:04X}{}{}\n", file.path.id(),
                        file.name.empty() ? "" : ' ' + printable(file.name),
                        shape.empty() ? "" : "  (" + shape + ')');
    const bool has_children = i + 1 < files.size() && file.path.contains(files[i + 1].path);
    for (const std::string& line : details_of(file, raw)) {
      text += margins.back() + (has_children ? "│    " : "     ") + printable(line) + '\n';
    }
  }
  return text;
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
  Rows codes;
  for (const CodeView& code : view.codes) codes.push_back({code.name, counter_of(code)});
  return "A card made from " + printable(view.made_from) + '\n' +
         section("Settings", rows_of(view.settings)) + section("State", rows_of(view.state)) +
         section("Codes", codes) + '\n' + tree(view.files, raw);
}

std::string differences(const std::vector<Difference>& found) {
  std::string lines;
  for (const Difference& one : found) {
    const bool is_hidden = one.secret && one.before && one.after;
    lines += printable(one.what + ": " +
                       (is_hidden ? "differs (secret)"
                                  : one.before.value_or("(none)") + " -> " +
                                        one.after.value_or("(none)"))) +
             '\n';
  }
  return lines;
}

std::string slots(const std::vector<SlotStatus>& slots) {
  std::string lines;
  for (const SlotStatus& slot : slots) {
    std::string nameless = slot.taken ? "a card of another user or program" : "empty";
    if (!slot.blocked_by.empty()) nameless = leftover_text(slot.slot, slot.blocked_by);
    lines += fmt::format("{:>2}  {}  {}\n", slot.slot, printable(slot.reader),
                         slot.card.empty()
                             ? nameless
                             : printable(fmt::format("{} (process {})", slot.card, slot.process)));
  }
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
