#include "driver/web/outline.hpp"

#include <fmt/format.h>

#include <sstream>
#include <utility>

#include "card-core/text/values.hpp"
#include "driver/script/parser.hpp"

namespace softcard::web {
namespace {

class OutlineReader {
 public:
  void take(const std::string& line) {
    outline_.lines.push_back(line);
    const std::string_view text = trimmed(line);
    Steps steps = parser_.feed(line, "line " + std::to_string(outline_.lines.size()));
    if (text.empty()) {
      is_break_ = comment_has_ended_ = true;
    } else if (text.starts_with("## ")) {
      act_ = trimmed(text.substr(2));
      is_break_ = true;
      comment_.clear();
    } else if (canonical(text.substr(0, text.find_first_of(" \t"))) == "#client") {
      const std::string name(trimmed(text.substr(std::size("#client") - 1)));
      if (name.empty())
        throw UsageError(fmt::format("line {}: write #client NAME", outline_.lines.size()));
      add({outline_.lines.size(), {}, name});
    } else if (text.starts_with('#') && !text.starts_with("#=") &&
               canonical(text.substr(0, 4)) != "#sm") {
      take_comment(trimmed(text.substr(1)));
    }
    for (Step& step : steps) {
      if (!std::holds_alternative<Step::Expect>(step.action)) add({outline_.lines.size()});
      outline_.commands.back().steps.push_back(std::move(step));
    }
  }

  bool has_ended() const { return parser_.ended(); }

  Outline finish() && {
    parser_.finish();
    for (std::size_t i = 0; i < outline_.paragraphs.size(); ++i) {
      Outline::Paragraph& paragraph = outline_.paragraphs[i];
      const std::size_t count = outline_.end_of(i) - paragraph.first;
      if (paragraph.title.empty())
        paragraph.title = fmt::format("Send {} command{}.", count, count == 1 ? "" : "s");
    }
    return std::move(outline_);
  }

 private:
  void take_comment(std::string_view text) {
    if (std::exchange(comment_has_ended_, false)) comment_.clear();
    if (text.find_first_not_of("#-=* ") == text.npos) return;
    comment_.emplace_back(text);
    is_break_ = true;
    const std::size_t path = text.find("3F00");
    const std::size_t name = text.find(" (", path);
    const std::size_t end = text.find(')', name);
    if (end != text.npos)
      outline_.file_names[std::string(text.substr(path, name - path))] =
          text.substr(name + 2, end - name - 2);
  }

  void add(Outline::Command command) {
    if (std::exchange(is_break_, false)) start_paragraph();
    outline_.commands.push_back(std::move(command));
  }

  // A reset is nothing to speak of, so it goes with what follows.
  void start_paragraph() {
    std::size_t first = outline_.commands.size();
    if (!act_ && !outline_.paragraphs.empty() && outline_.paragraphs.back().first + 1 == first &&
        is_reset(outline_.commands.back())) {
      outline_.paragraphs.pop_back();
      --first;
    }
    if (act_ || outline_.acts.empty())
      outline_.acts.push_back({outline_.paragraphs.size(), std::exchange(act_, {}).value_or("")});
    if (comment_.empty()) comment_.emplace_back();
    outline_.paragraphs.push_back({first, comment_[0], {comment_.begin() + 1, comment_.end()}});
    comment_.clear();
  }

  static bool is_reset(const Outline::Command& command) {
    return !command.steps.empty() && std::holds_alternative<Step::Reset>(command.steps[0].action);
  }

  Outline outline_;
  ScriptParser parser_;
  std::vector<std::string> comment_;
  std::optional<std::string> act_;
  bool is_break_ = true;
  bool comment_has_ended_ = false;
};

}  // namespace

Outline Outline::of(std::string_view text) {
  OutlineReader reader;
  std::istringstream stream{std::string(text)};
  for (std::string line; !reader.has_ended() && std::getline(stream, line);) reader.take(line);
  return std::move(reader).finish();
}

}  // namespace softcard::web
