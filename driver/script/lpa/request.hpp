// How the word `lpa` is written. It names no file, since a visitor of the page may send a script.
#pragma once

#include <span>

#include "profiles/catalog/templates.hpp"
#include "profiles/euicc/card/protocol/metadata.hpp"

namespace softcard::lpa {

struct Request {
  enum class Form { authenticate, download, enable, disable, nickname, list };

  /// Takes what follows the word. Throws UsageError, whose message repeats no part of a package.
  static Request parse(std::span<const std::string> arguments);

  Form form = Form::list;
  std::string profile;  // This is an ICCID, a name or a nickname.
  std::string nickname;

  // A download has a template and its settings, or else the metadata and the package.
  std::string template_name;
  Settings settings;
  euicc::Metadata metadata;
  Bytes package;
};

/// Gives "authenticate", "download" and so on.
std::vector<std::string_view> form_names();

/// Gives a line of help for each form.
std::string help_for_forms();

}  // namespace softcard::lpa
