#pragma once

#include "tests/support/shell.hpp"

namespace softcard::test {

/// A headless Chromium, driven over WebDriver.
class Browser {
 public:
  explicit Browser(const fs::path& folder);
  Browser(const Browser&) = delete;
  ~Browser();

  void open(const std::string& url);

  void resize(int width, int height);

  /// Types on the keyboard, into whatever has the focus. < and > stand for the arrow keys.
  void press(const std::string& keys);

  /// The value of a JavaScript expression, as text.
  std::string evaluate(const std::string& expression);

  /// Returns once the element has this in its text.
  void await_text(const std::string& selector, const std::string& text);

 private:
  std::string call(const char* method, const std::string& path, const std::string& body);

  fs::path folder_;
  Process driver_;
  std::string session_;
};

}  // namespace softcard::test
