#include "profiles/kit/script_writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/export.hpp"

namespace softcard {
namespace {

/// scriptor stops at a line that has this word anywhere in it.
std::string comment_line(const std::string& text) {
  std::string line = printable(text);
  for (std::size_t at = 0; (at = canonical("#" + line).find("exit")) != line.npos;)
    line.insert(at, "-");
  return "# " + line + '\n';
}

}  // namespace

void ScriptWriter::send(const Bytes& apdu) {
  if (!comment_.empty()) {
    text_ += '\n' + comment_line(comment_);
    last_comment_ = std::exchange(comment_, {});
  }
  const Bytes answer = card_->transmit(apdu);
  const StatusWord status = status_of(answer);
  const bool announces = status.value >> 8 == 0x9F;
  if (status != sw::ok && !announces) {
    throw Error(fmt::format(
        "commands cannot make this card. The blank answers {:04X}, {}, to this step: {}",
        status.value, family_of(memory()).dialect().meaning(status), last_comment_));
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

std::string title_of(const Path& path, const File& file) {
  return file.name.empty() ? path.text() : fmt::format("{} ({})", path.text(), file.name);
}

Personalization personalization_for(const Template& description, const Settings& settings,
                                    Scheme scheme) {
  const Memory target = description.build(settings);
  const Template base = Template::named(description.name());
  const Memory usual_card = base.build({});
  const Settings fixed = base.family().blank_settings(target);

  Personalization result;
  std::string command = fmt::format("softcard new {} blank.card", base.name());
  for (const auto& [setting, value] : description.defaults()) {
    const auto needed = fixed.find(setting->name);
    if (needed == fixed.end()) continue;
    result.blank.insert(*needed);
    const bool any_will_do = value == "random" && !settings.contains(setting->name);
    const bool usual = setting->read(usual_card).value_or(std::string(none)) == needed->second;
    if (!any_will_do && !usual)
      command += fmt::format(" --set {}={}", needed->first, needed->second);
  }

  ScriptWriter script(base.build(result.blank));
  base.family().personalize(script, target, scheme);
  if (const auto left = differences(script.memory(), target); !left.empty()) {
    throw Error(
        fmt::format("commands cannot make this card: none of them sets {}", fmt::join(left, ", ")));
  }
  result.script =
      "# Personalizes a blank that was made with:\n" + comment_line("  " + command) + script.text();
  return result;
}

}  // namespace softcard
