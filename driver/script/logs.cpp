#include <utility>

#include "card-core/text/values.hpp"
#include "driver/script/formats.hpp"
#include "ifd-handler/wire/wire.hpp"

namespace softcard {
namespace {

/// pcscd and OpenSC colour their lines on a terminal.
std::string without_colours(std::string_view line) {
  std::string plain;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] != '\033')
      plain += line[at];
    else
      at = std::min(line.find('m', at), line.size());
  }
  return plain;
}

/// What follows a mark, in any letter case.
std::optional<std::string_view> behind(std::string_view line, std::string_view mark) {
  const auto same = [](unsigned char one, unsigned char other) {
    return std::tolower(one) == std::tolower(other);
  };
  const std::size_t at =
      std::search(line.begin(), line.end(), mark.begin(), mark.end(), same) - line.begin();
  return at == line.size() ? std::nullopt : std::optional(trimmed(line.substr(at + mark.size())));
}

/// Pairs commands with their answers.
class Log : public LineFormat {
 public:
  Steps feed(std::string_view line, const std::string& where) final {
    where_ = where;
    read(trimmed(without_colours(line)));
    return std::exchange(steps_, {});
  }

  Steps finish() override {
    answer({});
    return std::exchange(steps_, {});
  }

 protected:
  virtual void read(std::string_view line) = 0;

  void command(Bytes apdu) {
    answer({});
    command_ = std::move(apdu);
    command_place_ = where_;
  }

  void answer(ByteView bytes) {
    if (command_.empty()) return;
    for (Step& step : recorded(std::exchange(command_, {}), bytes, command_place_))
      steps_.push_back(std::move(step));
  }

  void reset() {
    answer({});
    steps_.push_back({Step::Reset(), where_});
  }

 private:
  Steps steps_;
  Bytes command_;
  std::string command_place_;
  std::string where_;
};

/// "00000012 APDU: A0 A4 ..." and "00000345 SW: 9F 17", perhaps after the journal's own prefix.
class PcscdLog final : public Log {
  void read(std::string_view line) override {
    if (const auto apdu = behind(line, " APDU:")) {
      if (apdu->ends_with("...")) throw UsageError("pcscd has cut this command short");
      command(from_hex(*apdu));
    } else if (const auto status = behind(line, " SW:")) {
      answer(status->ends_with("...") ? Bytes() : from_hex(*status));
    } else if (behind(line, "Card ATR:") || behind(line, "Reset complete")) {
      reset();
    }
  }
};

/// A debug log has a heading with the size, and then rows of hex and text. opensc-tool prints
/// "Sending: ..." and "Received (SW1=0x90, SW2=0x00)". A file with both has each exchange twice.
class OpenScLog final : public Log {
 public:
  explicit OpenScLog(bool is_debug_log) : is_debug_log_(is_debug_log) {}

  Steps finish() override {
    if (missing_ > 0) throw UsageError("the log ends within an APDU");
    return Log::finish();
  }

 private:
  void read(std::string_view line) override {
    if (missing_ > 0) return read_row(line);
    const auto outgoing = behind(line, "Outgoing APDU");
    const auto heading = outgoing ? outgoing : behind(line, "Incoming APDU");
    if (is_debug_log_ && heading) {
      const std::string_view rest =
          heading->substr(std::min(heading->find_first_of("0123456789"), heading->size()));
      missing_ = parse_number(rest.substr(0, rest.find(' ')), 0, wire::max_payload);
      is_outgoing_ = outgoing.has_value();
    }
    if (is_debug_log_) return;
    if (const auto apdu = behind(line, "Sending:")) command(from_hex(*apdu));
    const auto first = behind(line, "Received (SW1=0x");
    const auto second = behind(line, "SW2=0x");
    if (first && second)
      answer(join(from_hex(first->substr(0, 2)), from_hex(second->substr(0, 2))));
  }

  void read_row(std::string_view line) {
    constexpr std::size_t row_size = 16;
    if (line.empty()) return;
    const std::size_t count = std::min(missing_, row_size);
    append(bytes_, parse_hex(line.substr(0, 3 * count - 1), count));
    missing_ -= count;
    if (missing_ > 0) return;
    is_outgoing_ ? command(std::exchange(bytes_, {})) : answer(std::exchange(bytes_, {}));
  }

  bool is_debug_log_;
  bool is_outgoing_ = false;
  std::size_t missing_ = 0;
  Bytes bytes_;
};

/// "> A0 A4 ...", and "< 00 ... 90 00 : Normal processing." over as many lines as it takes.
class ScriptorLog final : public Log {
  void read(std::string_view line) override {
    if (line.starts_with('>')) {
      in_answer_ = false;
      is_word(line.substr(1), "reset") ? reset() : command(from_hex(line.substr(1)));
      return;
    }
    if (line.starts_with('<')) {
      line.remove_prefix(1);
      in_answer_ = !behind(line, "OK:") && !behind(line, "KO:");
      tail_.clear();
    }
    if (!in_answer_) return;
    const Bytes so_far = join(tail_, from_hex(line.substr(0, line.find(':'))));
    tail_ = to_bytes(ByteView(so_far).last(std::min<std::size_t>(so_far.size(), 2)));
    in_answer_ = line.find(':') == line.npos;
    if (!in_answer_) answer(tail_);
  }

  bool in_answer_ = false;
  Bytes tail_;
};

bool starts_with_hex(std::string_view text) {
  return text.size() >= 2 &&
         text.substr(0, 2).find_first_not_of("0123456789ABCDEFabcdef") == text.npos;
}

}  // namespace

std::unique_ptr<LineFormat> pcscd_log(std::string_view line) {
  const std::string plain = without_colours(line);
  return starts_with_hex(behind(plain, " APDU:").value_or("")) ? std::make_unique<PcscdLog>()
                                                               : nullptr;
}

std::unique_ptr<LineFormat> opensc_log(std::string_view line) {
  if (behind(line, "Outgoing APDU")) return std::make_unique<OpenScLog>(true);
  return is_word(trimmed(line).substr(0, 8), "Sending:") ? std::make_unique<OpenScLog>(false)
                                                         : nullptr;
}

std::unique_ptr<LineFormat> scriptor_log(std::string_view line) {
  line = trimmed(line);
  const bool is_its = line.starts_with("> ") &&
                      (starts_with_hex(line.substr(2)) || is_word(line.substr(2), "reset"));
  return is_its ? std::make_unique<ScriptorLog>() : nullptr;
}

}  // namespace softcard
