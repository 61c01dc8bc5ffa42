#pragma once

#include "driver/pcsc/client.hpp"
#include "softcard/error.hpp"
#include "tests/bench/measure.hpp"
#include "tests/support/pcscd.hpp"
#include "tests/support/shell.hpp"

namespace softcard::bench {

using namespace test;

// Each part prints its figures, and works in this folder.
void commands(const fs::path& folder);
void own_applications(const fs::path& folder);
void watched(const fs::path& folder);
void events(const fs::path& folder);
void start_up(const fs::path& folder);
void fixture(const fs::path& folder);
void many_cards(const fs::path& folder);
void neighbours(const fs::path& folder);
void batches(const fs::path& folder);
void large_batch(const fs::path& folder);
void growth(const fs::path& folder);
void esim(const fs::path& folder);

inline std::string shell(const std::string& script, const fs::path& folder) {
  const Outcome outcome = Process("set -e\n" + script, folder).finish();
  if (outcome.code != 0) throw Error(script + ": " + outcome.err);
  return outcome.out;
}

inline std::unique_ptr<Process> insert(const std::string& arguments, const fs::path& folder) {
  auto process = std::make_unique<Process>("exec softcard insert " + arguments, folder);
  process->await_error_text("Ctrl-C");
  return process;
}

inline std::shared_ptr<Card> connect(const std::string& reader,
                                     std::initializer_list<const char*> first = {}) {
  await_cards({reader}, std::chrono::seconds(20));
  std::shared_ptr<Card> card = connect_reader(reader);
  for (const char* command : first) card->transmit(from_hex(command));
  return card;
}

/// Fails on an error status, so that no figure is that of a refusal.
inline std::function<void()> sending(const std::shared_ptr<Card>& card, const std::string& hex,
                                     bool vary = false) {
  return [card, vary, command = from_hex(hex)]() mutable {
    if (vary) ++command.back();
    const Bytes answer = card->transmit(command);
    if (answer.at(answer.size() - 2) != 0x90 && answer.at(answer.size() - 2) != 0x9F)
      throw Error(to_hex(command) + " gave " + to_hex(answer));
  };
}

}  // namespace softcard::bench
