#include <utility>

#include "card-core/text/values.hpp"
#include "driver/script/formats.hpp"

namespace softcard {
namespace {

// Its statements always end in an Le, often 0x7F, which T=0 does not send with these.
constexpr std::array<std::uint8_t, 18> without_answer{0x04, 0x10, 0x14, 0x20, 0x24, 0x26,
                                                      0x28, 0x2C, 0x44, 0xD4, 0xD6, 0xDA,
                                                      0xDB, 0xDC, 0xE0, 0xE2, 0xE4, 0xFA};

/// Statements end in a semicolon: `powerup;`, or `CLA INS P1 P2 Lc data Le;`.
class Apdutool final : public LineFormat {
 public:
  Steps feed(std::string_view line, const std::string& where) override {
    Steps steps;
    while (!(line = trimmed(line)).empty() &&
           (in_comment_ || !(line.starts_with("//") || line.starts_with('#')))) {
      std::size_t size = 1;
      if (in_comment_ || line.starts_with("/*")) {
        const std::size_t end = line.find("*/", in_comment_ ? 0 : 2);
        in_comment_ = end == line.npos;
        size = in_comment_ ? line.size() : end + 2;
      } else if (line[0] == ';') {
        end_statement(steps);
      } else {
        if (start_.empty()) start_ = where;
        size = take_token(line);
      }
      line.remove_prefix(size);
    }
    return steps;
  }

  Steps finish() override {
    if (!start_.empty() || in_comment_)
      throw UsageError("the last statement or comment is never ended");
    return {};
  }

 private:
  std::size_t take_token(std::string_view text) {
    check_apdu_size(bytes_);
    if (text[0] == '"' || text[0] == '\'') {
      const std::size_t end = text.find(text[0], 1);
      if (end == text.npos) throw UsageError("a quote is never closed");
      append(bytes_, to_bytes(text.substr(1, end - 1)));
      return end + 1;
    }
    const std::string_view token = text.substr(0, text.find_first_of(" \t;/", 1));
    if (std::isdigit(static_cast<unsigned char>(token[0])) == 0 || !verb_.empty()) {
      if (verb_.size() < 40) verb_ += canonical(token.substr(0, 40)) + ' ';
    } else if (token.size() > 1 && token[0] == '0' &&
               std::isdigit(static_cast<unsigned char>(token[1])) != 0) {
      throw UsageError("apdutool reads a number with a leading zero as octal; write it with 0x");
    } else {
      bytes_.push_back(low_byte(parse_number(token, 0, 0xFF)));
    }
    return token.size();
  }

  void end_statement(Steps& steps) {
    const std::string where = std::exchange(start_, {});
    const std::string verb = std::exchange(verb_, {});
    Bytes bytes = std::exchange(bytes_, {});
    const std::string word = verb.substr(0, verb.find(' '));
    if (word == "powerup") {
      steps.push_back({Step::Reset(), where});
    } else if (word == "extended") {
      extended_ = verb == "extended on ";
    } else if (word.empty()) {
      if (!bytes.empty())
        steps.push_back({command_step(as_apdu(std::move(bytes)), Step::Fetch::iso), where});
    } else if (word != "powerdown" && word != "echo" && word != "delay" && word != "contacted" &&
               word != "output") {
      throw UsageError("'" + word +
                       "' needs apdutool itself, since softcard sends only plain APDUs");
    }
  }

  Bytes as_apdu(Bytes bytes) const {
    const std::size_t field = extended_ ? 2 : 1;
    const std::size_t lc =
        bytes.size() >= 4 + field ? to_number(ByteView(bytes).subspan(4, field)) : 0;
    if (bytes.size() != 4 + 2 * field + lc)
      throw UsageError("apdutool wants CLA, INS, P1, P2, Lc, that many bytes, and Le");
    const bool answers = std::ranges::count(without_answer, bytes[1]) == 0;
    if (!answers) bytes.resize(bytes.size() - field);
    if (answers && lc == 0)
      bytes.erase(bytes.begin() + 4, bytes.begin() + 4 + static_cast<std::ptrdiff_t>(field));
    if (extended_) bytes.insert(bytes.begin() + 4, 0);
    return bytes;
  }

  Bytes bytes_;
  std::string verb_;
  std::string start_;  // Where the statement began.
  bool in_comment_ = false;
  bool extended_ = false;
};

}  // namespace

std::unique_ptr<LineFormat> apdutool_script(std::string_view line) {
  line = trimmed(line.substr(0, line.find("//")));
  const bool is_its = line.ends_with(';') &&
                      (is_word(line.substr(0, 7), "powerup") || is_word(line.substr(0, 2), "0x")) &&
                      line.find('#') == line.npos;
  return is_its ? std::make_unique<Apdutool>() : nullptr;
}

}  // namespace softcard
