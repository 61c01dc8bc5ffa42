#include "driver/web/outline.hpp"

#include <fmt/format.h>

#include <sstream>
#include <utility>

#include "card-core/text/values.hpp"
#include "driver/script/parser.hpp"
#include "profiles/kit/text/counts.hpp"

namespace softcard::web {
namespace {

constexpr std::string_view act_mark = "## ";
constexpr std::string_view client_mark = "#client";

bool calls_client(std::string_view line) {
  const std::string_view first_word = line.substr(0, line.find_first_of(" \t"));
  return canonical(first_word) == client_mark;
}

/// An expected answer and a switch of secure messaging start with # too.
bool is_comment(std::string_view line) {
  constexpr std::string_view secure_messaging_mark = "#sm ";
  const bool is_switch =
      is_word(line.substr(0, secure_messaging_mark.size()), secure_messaging_mark);
  return line.starts_with('#') && !line.starts_with("#=") && !is_switch;
}

/// `softcard script` starts with such a line, which is for the script's reader and no audience.
bool is_generated_heading(std::string_view line) {
  return line == "Personalizes a blank that was made with:" ||
         line.ends_with("Each packet works only once.");
}

struct Comment {
  /// Takes what follows a line's #.
  void add(std::string_view text) {
    const bool is_note = !lines.empty() && text.starts_with("  ");
    lines.emplace_back(trimmed(text));
    if (is_note) return;
    if (!sentence.empty()) sentence += ' ';
    sentence += lines.back();
  }

  std::vector<std::string> lines;
  std::string sentence;
};

class OutlineReader {
 public:
  void take(const std::string& line) {
    outline_.lines.push_back(line);
    const std::string_view text = trimmed(line);
    Steps steps = parser_.feed(line, "line " + std::to_string(line_number()));
    if (text.empty()) {
      is_break_ = true;
      comment_has_ended_ = true;
    } else if (text.starts_with(act_mark)) {
      if (act_) outline_.empty_acts.push_back(*act_);
      act_ = trimmed(text.substr(act_mark.size()));
      is_break_ = true;
      comment_ = {};
    } else if (calls_client(text)) {
      take_client(trimmed(text.substr(client_mark.size())));
    } else if (is_comment(text)) {
      take_comment(text.substr(1));
    }
    for (Step& step : steps) {
      if (!std::holds_alternative<Step::Expect>(step.action)) add({.line = line_number()});
      outline_.commands.back().steps.push_back(std::move(step));
    }
  }

  bool has_ended() const { return parser_.ended(); }

  Outline finish() && {
    parser_.finish();
    if (act_) outline_.empty_acts.push_back(*act_);
    for (std::size_t i = 0; i < outline_.paragraphs.size(); ++i) {
      Outline::Paragraph& paragraph = outline_.paragraphs[i];
      if (paragraph.title.empty()) paragraph.title = usual_title(i);
      if (paragraph.sentence.empty()) paragraph.sentence = paragraph.title;
    }
    return std::move(outline_);
  }

 private:
  std::size_t line_number() const { return outline_.lines.size(); }

  std::string usual_title(std::size_t paragraph) const {
    if (is_only_reset(paragraph)) return "Reset the card.";
    const std::size_t count = outline_.end_of(paragraph) - outline_.paragraphs[paragraph].first;
    return "Send " + count_of(count, "command", "commands") + '.';
  }

  void take_client(std::string_view name) {
    if (name.empty()) throw UsageError(fmt::format("line {}: write #client NAME", line_number()));
    add({.line = line_number(), .client = std::string(name)});
  }

  void take_comment(std::string_view text) {
    if (comment_has_ended_) comment_ = {};
    comment_has_ended_ = false;
    const bool is_decoration = text.find_first_not_of("#-=* ") == text.npos;
    if (is_decoration) return;
    comment_.add(text);
    is_break_ = true;
    take_file_name(text);
  }

  /// Looks for a path and a name, as in "3F00/4000 (Signature)".
  void take_file_name(std::string_view comment) {
    constexpr std::string_view opening = " (";
    const std::size_t path_start = comment.find("3F00");
    const std::size_t path_end = comment.find(opening, path_start);
    const std::size_t name_end = comment.find(')', path_end);
    if (name_end == comment.npos) return;
    const std::size_t name_start = path_end + opening.size();
    const std::string path(comment.substr(path_start, path_end - path_start));
    outline_.file_names[path] = comment.substr(name_start, name_end - name_start);
  }

  void add(Outline::Command command) {
    if (is_break_) start_paragraph();
    is_break_ = false;
    outline_.commands.push_back(std::move(command));
  }

  void start_paragraph() {
    std::size_t first = outline_.commands.size();
    if (!act_ && last_paragraph_is_preamble()) {
      outline_.paragraphs.pop_back();
      --first;
    }
    if (act_ || outline_.acts.empty())
      outline_.acts.push_back({.first = outline_.paragraphs.size(), .title = act_.value_or("")});
    act_.reset();
    Comment comment = std::exchange(comment_, {});
    if (comment.lines.empty()) comment.lines.emplace_back();
    outline_.paragraphs.push_back({.first = first,
                                   .title = comment.lines.front(),
                                   .notes = {comment.lines.begin() + 1, comment.lines.end()},
                                   .sentence = comment.sentence});
  }

  /// The reset at the start of an act goes with what follows, unless the author has words for it.
  bool last_paragraph_is_preamble() const {
    if (outline_.paragraphs.empty()) return false;
    const std::size_t last = outline_.paragraphs.size() - 1;
    const std::string& title = outline_.paragraphs[last].title;
    const bool starts_act = outline_.acts.back().first == last;
    return is_only_reset(last) && ((starts_act && title.empty()) || is_generated_heading(title));
  }

  bool is_only_reset(std::size_t paragraph) const {
    const std::size_t first = outline_.paragraphs[paragraph].first;
    const Steps& steps = outline_.commands[first].steps;
    return outline_.end_of(paragraph) == first + 1 && !steps.empty() &&
           std::holds_alternative<Step::Reset>(steps[0].action);
  }

  Outline outline_;
  ScriptParser parser_;
  Comment comment_;
  std::optional<std::string> act_;
  bool is_break_ = true;  // The next command starts a paragraph.
  bool comment_has_ended_ = false;
};

}  // namespace

Outline Outline::of(std::string_view text) {
  OutlineReader reader;
  std::istringstream stream{std::string(text)};
  for (std::string line; std::getline(stream, line);) {
    reader.take(line);
    if (reader.has_ended()) break;
  }
  return std::move(reader).finish();
}

}  // namespace softcard::web
