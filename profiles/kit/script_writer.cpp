#include "profiles/kit/script_writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"

namespace softcard {

// scriptor stops at a line that has this word anywhere in it.
std::string comment_line(const std::string& text) {
  std::string line = printable(text);
  for (std::size_t at = 0; (at = canonical("#" + line).find("exit")) != line.npos;)
    line.insert(at, "-");
  return "# " + line + '\n';
}

std::string ScriptWriter::Paragraph::heading() const {
  return comment_line(title) + (file.empty() ? "" : comment_line("  " + file));
}

void ScriptWriter::send(const Bytes& apdu) {
  if (next_) text_ += '\n' + next_->heading();
  if (next_ || paragraphs_.empty())
    paragraphs_.push_back(std::exchange(next_, {}).value_or(Paragraph()));
  paragraphs_.back().commands.push_back(apdu);
  const Bytes answer = card_->transmit(apdu);
  const StatusWord status = status_of(answer);
  const bool announces = status.sw1() == 0x9F;
  const bool expects_more = status.value == 0x63F1;
  if (status != sw::ok && !announces && !expects_more) {
    throw Error(fmt::format(
        "commands cannot make this card. The blank answers {:04X}, {}, to this step: {}",
        status.value, dialect_.meaning(status), paragraphs_.back().title_and_file()));
  }
  text_ += fmt::format("{}\n#= {}\n", to_hex(apdu, " "), announces ? "9F xx" : to_hex(answer, " "));
}

void ScriptWriter::update_binary(std::uint8_t cla, ByteView now, ByteView wanted) {
  constexpr std::size_t piece_size = 128;
  const Bytes before = padded(now, wanted.size(), 0);
  for (std::size_t at = 0; at < wanted.size(); at += piece_size) {
    const ByteView piece = wanted.subspan(at, std::min(piece_size, wanted.size() - at));
    if (!starts_with(ByteView(before).subspan(at), piece))
      send(make_apdu({cla, 0xD6, low_byte(at >> 8), low_byte(at)}, piece));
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
