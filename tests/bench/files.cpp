// Users' files, when they are large.
#include "tests/bench/parts.hpp"

namespace softcard::bench {

void batches(const fs::path& folder) {
  shell("(echo iccid,ki; seq -f '890010100000%07.0f1,random' 10000) >rows.csv", folder);
  Series batch{"batch of 10,000 SIMs"};
  Series copy{"cp of those, and one sync"};
  std::string kilobytes;
  // Each round has folders of its own, since ext4 is slow to reuse the inodes of deleted files.
  for (int round = 0; round < 3; ++round) {
    shell("sync", folder);
    batch.times.push_back(microseconds_of([&] {
      kilobytes = shell(
          fmt::format(
              "/usr/bin/time -f %M softcard batch gsm-sim rows.csv --out out{} 2>&1 | tail -n 1",
              round),
          folder);
    }));
    shell("sync", folder);
    copy.times.push_back(
        microseconds_of([&] { shell(fmt::format("cp -r out{0} copy{0}; sync", round), folder); }));
  }
  copy.print();
  batch.print(verdict(batch.median() / copy.median(), "times", 1.5) + "; " +
              verdict(std::stod(kilobytes) / 1024, "MB", 100));
}

void large_batch(const fs::path& folder) {
  const std::string random_keys = " --set ki=random --set opc=random";
  for (const auto& [name, arguments] :
       {std::pair<std::string, std::string>{"100,000 counted, into a CSV list",
                                            "--count 100000 --subscribers keys.csv" + random_keys},
        {"  That list, into a workbook", "keys.csv --subscribers keys.xlsx"},
        {"  That workbook, against the first list", "keys.xlsx --subscribers keys.csv"},
        {"  The first list, into one for osmo-hlr",
         "keys.csv --subscribers hlr.sql --for osmo-hlr"}}) {
    // A script that is silent for five minutes counts as hung.
    const std::string kilobytes =
        shell("/usr/bin/time -f %M -o memory softcard batch usim --out large " + arguments +
                  " & while kill -0 $!; do sleep 1; echo >&2; done; wait $!; cat memory",
              folder);
    fmt::print("{}: {}\n", name, verdict(std::stod(kilobytes) / 1024, "MB", 100));
  }
  shell("rm -r large", folder);
}

void growth(const fs::path& folder) {
  shell(
      fmt::format(
          "for factor in 1 10; do /usr/bin/python3 '{}/tests/bench/large_inputs.py' $factor; done",
          source_dir.string()),
      folder);
  for (const auto& [name, script] :
       {std::pair{"500 contacts",
                  "softcard new gsm-sim c.card --force; softcard set c.card --from $n.vcf"},
        {"50 contacts in a 3G phone book",
         "softcard new usim-operator c.card --force; softcard set c.card --from $n-3g.vcf"},
        {"24 profiles", "softcard new $n-profiles.yaml c.card --force; softcard show c.card"},
        {"A table of 1,000 rows",
         "softcard new $n-table.yaml c.card --force; softcard show c.card"},
        {"A replay of 10,000 APDUs", "softcard send gsm-sim --script $n.log"},
        {"Their import, as a SIM", "softcard import $n-sim.log c.card --force"},
        {"An import of 800 APDUs, as a table", "softcard import $n-table.log c.card --force"},
        {"A workbook of 1,000 rows", "softcard batch gsm-sim $n.xlsx --out $(mktemp -d -p .)"},
        {"A menu of 200 steps", "softcard show $n.yaml"}}) {
    Contest contest;
    const auto with = [&folder, script = std::string(script)](const char* factor) {
      const std::string command = fmt::format(
          "n={0} /usr/bin/time -f %M -o {0}.memory sh -ec '{1}' >/dev/null", factor, script);
      return [=] { shell(command, folder); };
    };
    const Series& usual = contest.add(name, 1, with("1"));
    const Series& large = contest.add("  Ten times as much", 1, with("10"));
    contest.run(3);
    usual.print();
    const double memory = std::stod(test::read_file(folder / "10.memory")) /
                          std::stod(test::read_file(folder / "1.memory"));
    large.print(verdict(large.median() / usual.median(), "times", 11) + "; " +
                verdict(memory, "times the memory", 11));
  }
}

}  // namespace softcard::bench
