// What a user or a test waits for.
#include <sys/wait.h>

#include "driver/links/slots/slot_server.hpp"
#include "driver/system/child.hpp"
#include "softcard/cards.hpp"
#include "softcard/reader.hpp"
#include "tests/bench/parts.hpp"

namespace softcard::bench {
namespace {

/// Without a shell, whose time would count too.
void run_program(const std::vector<std::string>& words) {
  const pid_t child = ::fork();
  if (child == 0) become(words);
  int status = 0;
  if (::waitpid(child, &status, 0) != child || status != 0) throw Error(words[0] + " has failed");
}

void run_with_a_sim(std::vector<std::string> command) {
  command.insert(command.begin(), {build_dir / "softcard", "run", "--card", "gsm-sim", "--"});
  run_program(command);
}

}  // namespace

void events(const fs::path& /*folder*/) {
  Pcscd pcscd;
  pcscd.start();
  const Client client;
  const std::shared_ptr<Card> card = make_card("gsm-sim");
  std::optional<SlotServer> server;
  Contest contest;
  const Series& in = contest.add("Insertion, until a client sees it", 1, [&] {
    server.emplace(claim_slot(pcscd.reader(), 0), card);
    client.await(0, SCARD_STATE_PRESENT);
  });
  const Series& out = contest.add("Removal, until a client sees it", 1, [&] {
    server.reset();
    client.await(0, SCARD_STATE_EMPTY);
  });
  contest.run(200);
  for (const Series* series : {&in, &out})
    series->print(verdict(series->median() / 400'000, "polls", 0.05));
}

void start_up(const fs::path& /*folder*/) {
  Contest contest;
  const Series& bare = contest.add("A bare private pcscd's start and stop", 1, [] {
    Pcscd pcscd;
    write_file(pcscd.folder() / "reader.conf", "");
    pcscd.start();
    Client().readers();
  });
  const Series& command = contest.add("sleep 0.3", 1, [] { run_program({"/bin/sleep", "0.3"}); });
  const Series& run = contest.add("The same under softcard run", 1, [] {
    run_with_a_sim({"/bin/sleep", "0.3"});
  });
  contest.run(100);
  bare.print();
  command.print();
  run.print("it adds " +
            verdict((run.median() - command.median()) / bare.median(), "times the first", 1.8));
  const auto is_slow = [&](double time) { return time > run.median() + 15'000; };
  fmt::print("{} of {} runs took 15 ms more than the median\n",
             std::ranges::count_if(run.times, is_slow), run.times.size());
}

void fixture(const fs::path& folder) {
  write_file(folder / "esim.yaml", "template: euicc\nprofiles: [{template: usim, enabled: true}]");
  Reader reader;
  Contest contest;
  const Series& run =
      contest.add("softcard run --card gsm-sim -- true", 1, [] { run_with_a_sim({"true"}); });
  const auto add = [&](const char* name, const std::string& card,
                       const Settings& settings) -> const Series& {
    return contest.add(name, 4, [=, &reader] { reader.insert(card, settings).discard(); });
  };
  const Settings with_pin{{"pin1_enabled", "true"}};
  const Series& sim = add("A fresh gsm-sim in a fixture, in and out", "gsm-sim", with_pin);
  const Series& usim = add("  usim-operator", "usim-operator", with_pin);
  const Series& esim = add("  An eUICC with a profile", folder / "esim.yaml", {});
  contest.run(100);
  run.print();
  sim.print(verdict(sim.median() / run.median(), "runs", 0.15));
  for (const Series* series : {&usim, &esim})
    series->print(verdict(series->median() / run.median(), "runs", 0.3));
}

}  // namespace softcard::bench
