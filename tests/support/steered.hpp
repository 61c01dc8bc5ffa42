#pragma once

#include "softcard/reader.hpp"
#include "tests/support/mac.hpp"
#include "tests/support/pcscd.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {

/// A test with a private reader, and a PC/SC client of it.
class SteeredTest : public ShellTest {
 protected:
  /// Also connects the client to it.
  RunningCard insert(const std::string& card, const Settings& settings = {}) {
    RunningCard inserted = reader.insert(card, settings);
    EXPECT_EQ(client.connect(inserted.slot()), SCARD_S_SUCCESS);
    return inserted;
  }

  void change(const RunningCard& card, const std::string& yaml) const {
    write_file(folder / "change.yaml", yaml);
    card.set_from(folder / "change.yaml");
  }

  /// The answers, with spaces between them.
  std::string send(std::initializer_list<std::string> commands) const {
    std::string answers;
    for (const std::string& command : commands)
      answers += (answers.empty() ? "" : " ") + client.transmit(command);
    return answers;
  }

  NeedsReader needs_reader;
  Reader reader;
  Client client;
};

}  // namespace softcard::test
