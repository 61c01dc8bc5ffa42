#include "driver/script/script_file.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "card-core/text/line_reader.hpp"
#include "card-core/text/values.hpp"
#include "driver/script/capture.hpp"
#include "driver/script/formats.hpp"
#include "driver/script/gsmtap.hpp"
#include "driver/script/other_tools.hpp"
#include "driver/script/parser.hpp"
#include "driver/script/replay.hpp"
#include "driver/system/messages.hpp"

namespace softcard {
namespace {

using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// What comes through a pipe is copied to a file without a name.
OpenFile open_to_read_again(const std::filesystem::path& path, const std::string& name) {
  OpenFile given(path == "-" ? nullptr : std::fopen(path.c_str(), "re"), std::fclose);
  if (!given && path != "-") fail_with_errno("cannot open " + name);
  const auto check_size = [&](std::size_t size) {
    if (size > LineReader::max_size) throw Error(name + " is larger than the limit of 64 MiB");
  };
  if (struct stat status{};
      given && ::fstat(::fileno(given.get()), &status) == 0 && S_ISREG(status.st_mode)) {
    check_size(status.st_size);
    return given;
  }
  std::FILE* source = given ? given.get() : stdin;
  OpenFile copy(std::tmpfile(), std::fclose);
  if (!copy) fail_with_errno("cannot keep a copy of " + name);
  std::array<char, 1 << 16> piece{};
  for (std::size_t size = 0; std::feof(source) == 0;) {
    const std::size_t count = std::fread(piece.data(), 1, piece.size(), source);
    if (std::ferror(source) != 0) fail_with_errno("cannot read " + name);
    check_size(size += count);
    if (std::fwrite(piece.data(), 1, count, copy.get()) != count || std::fflush(copy.get()) != 0)
      fail_with_errno("cannot keep a copy of " + name);
  }
  return copy;
}

std::unique_ptr<LineFormat> format_shown_by(std::string_view line) {
  const std::string_view code = trimmed(code_of(line));
  // Each of those formats has one of these, and most lines of ours have none.
  if (code.find_first_of(":;>([") == code.npos || is_trace_line(code) || is_housekeeping(code))
    return nullptr;
  for (const auto format : {apdutool_script, pcscd_log, opensc_log, scriptor_log}) {
    if (std::unique_ptr<LineFormat> found = format(code)) return found;
  }
  return nullptr;
}

}  // namespace

ScriptFile::ScriptFile(const std::filesystem::path& path, std::optional<unsigned> slot,
                       const Warn& warn)
    : name_(path == "-" ? "standard input" : path),
      slot_(slot),
      file_(open_to_read_again(path, name_)) {
  Bytes start(12);
  start.resize(std::max<ssize_t>(::pread(::fileno(file_.get()), start.data(), start.size(), 0), 0));
  is_capture_ = is_capture(start);
  bool has_steps = false;
  const auto note = [&](const Steps& steps) { has_steps = has_steps || !steps.empty(); };
  if (is_capture_) {
    read_capture(note, warn);
  } else {
    LineReader lines(file_.get(), name_);
    while (telling_line_.empty()) {
      const std::optional<std::string> line = lines.next();
      if (!line) break;
      if (format_shown_by(*line)) telling_line_ = *line;
    }
    read_lines(note);
  }
  if (!has_steps)
    throw Error(fmt::format("{} has no {}{}", name_,
                            is_capture_ ? "GSMTAP packets of a SIM" : "commands",
                            slot ? fmt::format(" for slot {}", *slot) : ""));
}

void ScriptFile::read(const std::function<void(const Steps&)>& take) const {
  is_capture_ ? read_capture(take, ignore_warning) : read_lines(take);
}

void ScriptFile::read_capture(const std::function<void(const Steps&)>& take,
                              const Warn& warn) const {
  std::optional<unsigned> slot = slot_;
  std::size_t incomplete = 0;
  std::string where = name_;
  if (std::fseek(file_.get(), 0, SEEK_SET) != 0) fail_with_errno("cannot read " + name_);
  try {
    read_udp_packets(file_.get(), gsmtap_port, [&](ByteView payload, std::size_t number) {
      where = fmt::format("{}:{}", name_, number);
      if (slot_ && payload.size() > 3 && payload[3] != slot_) return;
      const std::optional<SimPacket> packet = read_gsmtap(payload, where);
      if (!packet) return;
      if (slot.value_or(packet->slot) != packet->slot)
        throw UsageError("this trace has several cards; choose one with --slot");
      slot = packet->slot;
      incomplete += packet->lacks_its_data ? 1 : 0;
      take(packet->steps);
    });
  } catch (const UsageError& failure) {
    throw Error(where + ": " + failure.what());
  }
  if (incomplete > 0)
    warn(fmt::format(
        "{}: {} commands are left out, since the card refused them before their data was sent",
        name_, incomplete));
}

void ScriptFile::read_lines(const std::function<void(const Steps&)>& take) const {
  const bool is_ours = telling_line_.empty();
  const std::unique_ptr<LineFormat> format =
      is_ours ? std::make_unique<ScriptParser>(slot_) : format_shown_by(telling_line_);
  LineReader lines(file_.get(), name_);
  try {
    for (auto line = lines.next(); line && !format->ended(); line = lines.next())
      take(format->feed(*line, lines.where()));
    take(format->finish());
  } catch (const UsageError& failure) {
    // The file is at fault, not the command line.
    throw Error((is_ours ? "" : lines.where() + ": ") + failure.what());
  }
}

}  // namespace softcard
