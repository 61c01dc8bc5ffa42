// The time of one APDU.
#include <thread>

#include "tests/bench/floors.hpp"
#include "tests/bench/parts.hpp"

namespace softcard::bench {

void commands(const fs::path& folder) {
  Pcscd pcscd({.slots = 6});
  add_reader(pcscd, "self", "self:", build_dir / "tests/libbaseline_handler.so");
  add_bare_hop(pcscd, folder);
  add_reader(pcscd, "vpcd", "/dev/null:35963",
             build_dir / "peers/usr/lib/pcsc/drivers/serial/libifdvpcd.so");
  pcscd.start();
  shell(R"(softcard new gsm-sim sim.card
    printf 'template: cardos-m4.01\nfiles: {0001: {size: 64}}' >cardos.yaml
    { printf 'template: gsm-sim\nsettings: {memory: 300000}\nfiles:\n'; seq -f '  %.0f: {size: 350, fill: 55}' 1000 1499; } | softcard new - full.card
    softcard new geomem62 geomem.card --set pin1_enabled=false)",
        folder);
  const auto cards = insert("sim.card full.card usim geomem.card cardos.yaml", folder);
  const auto behind_vpcd = insert("gsm-sim --vpcd 35964", folder);
  const Process vicc(fmt::format(R"(ln -s /usr/lib/python3/dist-packages/Cryptodome Crypto
    PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$PWD:'{0}/lib/python3/site-packages/virtualsmartcard' exec /usr/bin/python3 '{0}/bin/vicc' 2>/dev/null)",
                                 (build_dir / "peers/usr").string()),
                     folder);

  Contest contest;
  const Series& self = contest.add("A handler that answers by itself", 200,
                                   sending(connect("self 00 00"), "A0B0000001"));
  const Series& hop =
      contest.add("A handler with one bare hop", 200, sending(connect("hop 00 00"), "A0B0000001"));
  const Series& vpcd =
      contest.add("Debian's vpcd with vicc", 1, sending(connect("vpcd 00 00"), "00A4000C023F00"));
  const Series& via_vpcd = contest.add("Debian's vpcd with our SIM", 20,
                                       sending(connect("vpcd 00 01"), "A0A40000022F05"));
  const auto sim = connect(reader_name(0));
  std::vector<const Series*> reads;
  for (const auto& [name, card, select, read] :
       {std::tuple{"SIM", sim, "A0A40000022F05", "A0B000000A"},
        {"USIM", connect(reader_name(2)), "00A4000C022F05", "00B000000A"},
        {"GEOMEM", connect(reader_name(3)), "EEA40000029F00", "EEB000000A"},
        {"CardOS", connect(reader_name(4)), "00A4000002000100", "00B000000A"}}) {
    card->transmit(from_hex(select));
    reads.push_back(&contest.add(name + std::string(" SELECT"), 200, sending(card, select)));
    reads.push_back(&contest.add(name + std::string(" READ"), 200, sending(card, read)));
  }
  const Series& flush = contest.add("One write and fdatasync", 10, durable_write(folder));
  const Series& update = contest.add("SIM UPDATE", 10, sending(sim, "A0D600000100", true));
  const Series& full =
      contest.add("SIM UPDATE, ten times as full", 10,
                  sending(connect(reader_name(1), {"A0A40000022F05"}), "A0D600000100", true));
  contest.run(200);

  self.print();
  hop.print();
  vpcd.print("vpcd 3.3 stalls on TCP");
  via_vpcd.print();
  for (const Series* series : reads)
    series->print(verdict(series->median() / hop.median(), "hops", 1.3));
  flush.print();
  update.print(fmt::format("{:.1f} flushes above the hop",
                           (update.median() - hop.median()) / flush.median()));
  full.print(fmt::format("{:.2f} times the former", full.median() / update.median()));
}

void own_applications(const fs::path& folder) {
  Pcscd pcscd;
  add_bare_hop(pcscd, folder);
  pcscd.start();
  shell(R"(table() {
      printf 'template: custom\napplications:\n- aid: F0010203040506\n  commands:\n'
      printf '  - {on: 80 CA %04X, answer: 00112233445566778899 9000}\n' $(seq $1 1000)
    }
    table 1000 >one.yaml
    table 1 >thousand.yaml)",
        folder);
  const auto cards = insert("one.yaml thousand.yaml custom", folder);
  // A Reader would start a pcscd of its own, so the package gets the card that is in this one.
  Process function(fmt::format(R"(PYTHONPATH='{}' exec /usr/bin/python3 -B -c '
import sys
from softcard import Card
from softcard.served_functions import ServedFunctions
card = Card("{}", "custom", dict(id=3, slot=2, reader=""), ServedFunctions())
card.serve("F0010203040506", lambda command: bytes(10) + b"\x90\x00")
print("serving", flush=True)
sys.stdin.read()')",
                               (source_dir / "packaging/python").string(),
                               pcscd.reader().control_address(2).place),
                   folder);
  function.read_line();

  Contest contest;
  const auto add = [&](const char* name, unsigned slot) -> const Series& {
    const auto card = connect(reader_name(slot), {"00A4040007F0010203040506"});
    return contest.add(name, 200, sending(card, "80CA03E80A"));
  };
  const Series& hop =
      contest.add("A handler with one bare hop", 200, sending(connect("hop 00 00"), "80CA03E80A"));
  const Series& table = add("A table's answer", 0);
  const Series& last_row = add("The last of 1,000 rows", 1);
  const Series& python = add("A Python function's answer", 2);
  contest.run(200);

  hop.print();
  table.print(verdict(table.median() / hop.median(), "hops", 1.1));
  last_row.print(verdict(last_row.median() / hop.median(), "hops", 1.1));
  python.print(verdict(python.median() / hop.median(), "hops", 2.5));
}

// A watcher works beside the commands and not in them, so a series is a burst long enough to hold
// that work.
void watched(const fs::path& folder) {
  constexpr int burst = 5000;
  Pcscd pcscd;
  pcscd.start();
  Process card("exec softcard insert gsm-sim --web 2>&1", folder);
  std::string line;
  while (line.find("http") == line.npos) line = card.read_line();
  const auto read = sending(connect(reader_name(0), {"A0A40000022F05"}), "A0B000000A");
  Process browser(fmt::format("exec '{}/tests/bench/watch_page.py'", source_dir.string()), folder);
  const auto open = [&](const std::string& address) {
    browser.write(address + '\n');
    browser.read_line();
  };
  Series alone{"Unwatched"};
  Series followed{"While trace --follow watches"};
  Series shown{"While the page watches, in Chromium"};
  const auto measure = [&](Series& series) {
    series.times.push_back(microseconds_of([&] {
                             for (int i = 0; i < burst; ++i) read();
                           }) /
                           burst);
  };
  for (int round = 0; round < 9; ++round) {
    measure(alone);
    {
      Process follower("exec softcard trace --slot 0 --follow > >(head -n 1; exec cat >/dev/null)",
                       folder);
      follower.read_line();
      measure(followed);
    }
    open(line.substr(line.find("http")));
    measure(shown);
    open("about:blank");
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
  }
  browser.finish();
  alone.print();
  for (const Series* series : {&followed, &shown})
    series->print(verdict(series->median() / alone.median(), "times", 1.5));
}

}  // namespace softcard::bench
