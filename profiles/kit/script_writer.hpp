#pragma once

#include "profiles/catalog/templates.hpp"

namespace softcard {

/// Writes a script while it runs it on a blank, so that every expected answer is a real one.
class ScriptWriter {
 public:
  explicit ScriptWriter(Memory blank) : card_(play(Nvm(std::move(blank)))) {}

  /// The blank, as far as the script has come.
  const Memory& memory() const { return card_->memory(); }

  /// Starts a paragraph. It is left out if no command follows.
  void explain(std::string comment) { comment_ = std::move(comment); }

  /// Throws Error unless the card accepts the command.
  void send(const Bytes& apdu);

  /// UPDATE BINARY of the current file, wherever `wanted` differs from `now`.
  void update_binary(std::uint8_t cla, ByteView now, ByteView wanted);

  const std::string& text() const { return text_; }

 private:
  std::unique_ptr<LocalCard> card_;
  std::string comment_;
  std::string last_comment_;
  std::string text_ = "reset\n";
};

/// Such as "3F00/2FE2 (ICCID)".
std::string title_of(const Path& path, const File& file);

struct Personalization {
  Settings blank;  // What the blank is made with, on top of the template.
  std::string script;
};

/// Throws Error if no commands lead to that card.
Personalization personalization_for(const Template& description, const Settings& settings,
                                    Scheme scheme);

}  // namespace softcard
