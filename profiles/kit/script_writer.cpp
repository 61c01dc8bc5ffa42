#include "profiles/kit/script_writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "card-core/en726/status.hpp"
#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"

namespace softcard {
namespace {

bool announces_data(StatusWord status) {
  return status.sw1() == en726::sw::response_data_available.sw1();
}

}  // namespace

// scriptor stops at a line that has this word anywhere in it.
std::string comment_line(const std::string& text) {
  std::string line = printable(text);
  // The "#" keeps leading spaces from being trimmed, and puts each position one letter further.
  const auto inside_the_word = [&] { return canonical("#" + line).find("exit"); };
  while (inside_the_word() != line.npos) line.insert(inside_the_word(), "-");
  return "# " + line + '\n';
}

std::string ScriptWriter::Paragraph::heading() const {
  return comment_line(title) + (file.empty() ? "" : comment_line("  " + file));
}

ScriptWriter::Paragraph& ScriptWriter::current() {
  if (next_ || paragraphs_.empty()) {
    paragraphs_.push_back(std::exchange(next_, {}).value_or(Paragraph()));
    paragraphs_.back().chapter = std::exchange(next_chapter_, {});
  }
  return paragraphs_.back();
}

Bytes ScriptWriter::try_out(const Bytes& apdu) {
  Bytes answer = card_->transmit(apdu);
  const bool is_announcement = announces_data(status_of(answer)) && data_of(answer).empty();
  const std::string expected = is_announcement ? "9F xx" : to_hex(answer, " ");
  Paragraph& paragraph = current();
  paragraph.commands.push_back(apdu);
  paragraph.lines += fmt::format("{}\n#= {}\n", to_hex(apdu, " "), expected);
  return answer;
}

void ScriptWriter::send(const Bytes& apdu) {
  constexpr StatusWord more_data_expected{0x63F1};
  const StatusWord status = status_of(try_out(apdu));
  if (status == sw::ok || announces_data(status) || status == more_data_expected) return;
  throw Error(
      fmt::format("commands cannot make this card. The blank answers {:04X}, {}, to this step: {}",
                  status.value, command_set_.meaning(status), paragraphs_.back().title_and_file()));
}

void ScriptWriter::reset() {
  card_->reset();
  current().lines += "reset\n";
}

std::string ScriptWriter::text() const {
  std::string text = "reset\n";
  for (const Paragraph& paragraph : paragraphs_) {
    if (!paragraph.title.empty()) text += '\n' + paragraph.heading();
    text += paragraph.lines;
  }
  return text;
}

void ScriptWriter::update_binary(std::uint8_t cla, ByteView now, ByteView wanted) {
  constexpr std::size_t piece_size = 128;
  const Bytes before = padded(now, wanted.size(), 0);
  for (std::size_t at = 0; at < wanted.size(); at += piece_size) {
    const ByteView piece = wanted.subspan(at, std::min(piece_size, wanted.size() - at));
    if (!starts_with(ByteView(before).subspan(at), piece))
      send(make_apdu({cla, ins::update_binary, low_byte(at >> 8), low_byte(at)}, piece));
  }
}

std::string kind_and_name(const Path& path, const File& file) {
  return fmt::format("the {} {}", file.is_directory() ? "directory" : "file",
                     file.name.empty() ? fmt::format("{:04X}", path.id()) : file.name);
}

std::string title_of(const Path& path, const File& file) {
  return file.name.empty() ? path.text() : fmt::format("{} ({})", path.text(), file.name);
}

}  // namespace softcard
