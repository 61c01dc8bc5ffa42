// Measures through a real pcscd. docs/performance.md explains each figure.
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <atomic>
#include <fstream>
#include <thread>

#include "driver/links/slots/slot_server.hpp"
#include "driver/pcsc/client.hpp"
#include "softcard/cards.hpp"
#include "softcard/reader.hpp"
#include "tests/bench/measure.hpp"
#include "tests/support/pcscd.hpp"
#include "tests/support/shell.hpp"

namespace softcard::bench {
namespace {

using namespace test;

std::string shell(const std::string& script, const fs::path& folder) {
  const Outcome outcome = Process("set -e\n" + script, folder).finish();
  if (outcome.code != 0) throw Error(script + ": " + outcome.err);
  return outcome.out;
}

std::unique_ptr<Process> insert(const std::string& arguments, const fs::path& folder) {
  auto process = std::make_unique<Process>("exec softcard insert " + arguments, folder);
  process->await_error_text("Ctrl-C");
  return process;
}

std::shared_ptr<Card> connect(const std::string& reader,
                              std::initializer_list<const char*> first = {}) {
  await_cards({reader}, std::chrono::seconds(20));
  std::shared_ptr<Card> card = connect_reader(reader);
  for (const char* command : first) card->transmit(from_hex(command));
  return card;
}

/// Fails on an error status, so that no figure is that of a refusal.
std::function<void()> sending(const std::shared_ptr<Card>& card, const std::string& hex,
                              bool vary = false) {
  return [card, vary, command = from_hex(hex)]() mutable {
    if (vary) ++command.back();
    const Bytes answer = card->transmit(command);
    if (answer.at(answer.size() - 2) != 0x90 && answer.at(answer.size() - 2) != 0x9F)
      throw Error(to_hex(command) + " gave " + to_hex(answer));
  };
}

/// The far end of the bare hop, in a process of its own as a card is.
void start_echo(const fs::path& path) {
  const Descriptor listener = listen_on({path});
  if (::fork() != 0) return;
  const int socket = ::accept(listener.get(), nullptr, nullptr);
  for (std::array<char, 512> request{};
       ::read(socket, request.data(), request.size()) > 0 && ::write(socket, "\x90\x00", 2) == 2;) {
  }
  ::_exit(0);
}

void add_reader(const Pcscd& pcscd, const std::string& name, const std::string& device,
                const fs::path& library) {
  fs::create_symlink(library, pcscd.folder() / (name + ".so"));
  std::ofstream(pcscd.folder() / "reader.conf", std::ios::app)
      << fmt::format("\nFRIENDLYNAME \"{}\"\nDEVICENAME {}\nLIBPATH {}.so\n", name, device,
                     (pcscd.folder() / name).string());
}

void commands(const fs::path& folder) {
  Pcscd pcscd({.slots = 6});
  start_echo(folder / "hop");
  add_reader(pcscd, "self", "self:", build_dir / "tests/libbaseline_handler.so");
  fs::copy(build_dir / "tests/libbaseline_handler.so", folder / "hop.so");
  add_reader(pcscd, "hop", "hop:" + (folder / "hop").string(), folder / "hop.so");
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
  const Descriptor plain(::open((folder / "plain").c_str(), O_WRONLY | O_CREAT, 0600));
  const Series& flush =
      contest.add("One write and fdatasync", 10, [&, block = Bytes(4096)]() mutable {
        ++block[0];
        if (::pwrite(plain.get(), block.data(), block.size(), 0) < 0 ||
            ::fdatasync(plain.get()) != 0)
          throw Error("cannot write");
      });
  const Series& update = contest.add("SIM UPDATE", 10, sending(sim, "A0D600000100", true));
  const Series& full =
      contest.add("SIM UPDATE, ten times as full", 10,
                  sending(connect(reader_name(1), {"A0A40000022F05"}), "A0D600000100", true));
  contest.run(200);

  self.print();
  hop.print();
  vpcd.print("a TCP stall that upstream has since mended");
  via_vpcd.print();
  for (const Series* series : reads)
    series->print(verdict(series->median() / hop.median(), "hops", 1.3));
  flush.print();
  update.print(verdict((update.median() - hop.median()) / flush.median(), "flushes", 5));
  full.print(fmt::format("{:.2f} times the former", full.median() / update.median()));
}

void events() {
  Pcscd pcscd;
  pcscd.start();
  const Client client;
  std::this_thread::sleep_for(
      std::chrono::seconds(1));  // Past the handler's start, when it looks for itself.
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

void run_nothing(const fs::path& folder) {
  const fs::path program = build_dir / "softcard";
  const pid_t child = ::fork();
  if (child == 0)
    ::_exit(
        ::execl(program.c_str(), "softcard", "run", "--card", "gsm-sim", "--", "true", nullptr));
  int status = 0;
  if (::waitpid(child, &status, 0) != child || status != 0)
    throw Error("run failed in " + folder.string());
}

void start_up(const fs::path& folder) {
  Contest contest;
  const Series& bare = contest.add("A bare private pcscd's start and stop", 1, [] {
    Pcscd pcscd;
    write_file(pcscd.folder() / "reader.conf", "");
    pcscd.start();
    Client().readers();
  });
  const Series& run =
      contest.add("softcard run --card gsm-sim -- true", 1, [&] { run_nothing(folder); });
  contest.run(60);
  bare.print();
  run.print(verdict(run.median() / bare.median(), "times", 4));
}

void fixture(const fs::path& folder) {
  Reader reader;
  Contest contest;
  const Series& run =
      contest.add("softcard run --card gsm-sim -- true", 1, [&] { run_nothing(folder); });
  const Series& card = contest.add("A fresh gsm-sim in a fixture, in and out", 4, [&] {
    reader.insert("gsm-sim", {{"pin1_enabled", "true"}}).discard();
  });
  contest.run(100);
  run.print();
  card.print(verdict(card.median() / run.median(), "runs", 0.25));
}

/// Of all its threads.
double status_field(pid_t process, const std::string& field, const fs::path& folder) {
  return std::stod(
      shell(fmt::format("awk '/^{}:/ {{sum += $2}} END {{print sum}}' /proc/{}/{}status", field,
                        process, field == "VmRSS" ? "" : "task/*/"),
            folder));
}

double rate_of(const std::vector<std::function<void()>>& clients, std::size_t total) {
  return 1e6 * static_cast<double>(total) / microseconds_of([&] {
           std::vector<std::jthread> threads;
           for (const auto& client : clients) {
             threads.emplace_back([&] {
               for (std::size_t i = 0; i < total / clients.size(); ++i) client();
             });
           }
         });
}

void many_cards(const fs::path& folder) {
  Pcscd pcscd({.slots = 16});
  pcscd.start();
  const auto megabytes = [&](const Process& process) {
    return status_field(process.pid(), "VmRSS", folder) / 1024;
  };
  shell("for i in {10..25}; do softcard new gsm-sim $i.card; done", folder);
  auto cards = insert("10.card", folder);
  sending(connect(reader_name(0)), "A0A40000022F05")();
  const double one = megabytes(*cards);
  cards.reset();
  Client().await(0, SCARD_STATE_EMPTY);
  cards = insert("{10..25}.card", folder);
  std::vector<std::function<void()>> clients;
  for (unsigned slot = 0; slot < 16; ++slot)
    clients.push_back(sending(connect(reader_name(slot), {"A0A40000022F05"}), "A0B000000A"));
  const double alone = rate_of({clients[0]}, 50'000);
  const double sixteen = megabytes(*cards);
  const double together = rate_of(clients, 1'000'000);
  fmt::print("APDUs a second: {:.0f} for one client, {:.0f} for 16; one has {}\n", alone, together,
             verdict(alone / together, "of that", 1));
  fmt::print("Memory: one card {}; each further one {}; {:+.2f} MB over a million APDUs\n",
             verdict(one, "MB", 20), verdict((sixteen - one) / 15, "MB", 1),
             megabytes(*cards) - sixteen);

  // pcscd's own power-down of unused cards comes first.
  clients.clear();
  std::this_thread::sleep_for(std::chrono::seconds(12));
  const auto wake_ups = [&] {
    return status_field(cards->pid(), "voluntary_ctxt_switches", folder) +
           status_field(pcscd.pid(), "voluntary_ctxt_switches", folder);
  };
  const double before = wake_ups();
  std::this_thread::sleep_for(std::chrono::seconds(5));
  fmt::print("Idle for 5 s, pcscd and 16 cards: {}\n", verdict(wake_ups() - before, "wake-ups", 0));
}

void neighbours(const fs::path& folder) {
  Pcscd pcscd;
  pcscd.start();
  const auto cards = insert("gsm-sim gsm-sim cardos-m4.01 --fault delay=9000,slot=1", folder);
  const auto read = sending(connect(reader_name(0), {"A0A40000022F05"}), "A0B000000A");
  const auto beside = [&](const char* name, const std::string& script) {
    Process other(script, folder);
    other.read_line();
    Contest contest;
    const Series& series = contest.add(name, 20'000, read);
    contest.run(1);
    series.print();
  };
  beside("SIM READ beside idle slots", "echo");
  beside("SIM READ beside key generations",
         R"(key=8F828100$(printf 'FF%.0s' {1..128}); rights=860700000000000000
    { echo 00DA016E9B83022001850822008800FFFF0000$rights$key; echo 00DA016E9B83022101850802008800FFFF0000$rights$key
      while echo 00E000001C6F1A810201008203052100830200018503010000860600000000 0000; do
        echo '004600000420010001 #= 9000'; echo 00E40000020001
      done
    } | softcard send --reader '00 02' | sed -un 4p)");
  beside("SIM READ beside a hung card", "echo; softcard send --reader '00 01' A0F2000001");
}

void batches(const fs::path& folder) {
  const auto batch = [&](int rows) {
    shell(fmt::format(
              "rm -rf out; (echo iccid,ki; seq -f '890010100000%07.0f1,random' {}) >rows.csv; sync",
              rows),
          folder);
    std::string kilobytes;
    const double time = microseconds_of([&] {
      kilobytes = shell(
          "/usr/bin/time -f %M softcard batch gsm-sim rows.csv --out out 2>&1 | tail -n 1", folder);
    });
    return std::pair{time / 1e6, std::stod(kilobytes) / 1024};
  };
  const auto few = batch(1000);
  const auto many = batch(10'000);
  fmt::print("batch: 1,000 SIMs in {:.1f} s, 10,000 in {:.1f} s: {}; {}\n", few.first, many.first,
             verdict(many.first / few.first, "times", 11), verdict(many.second, "MB", 100));
}

}  // namespace
}  // namespace softcard::bench

int main(int argc, char** argv) try {
  using namespace softcard::bench;
  const softcard::test::TempFolder folder;
  const std::vector<std::pair<std::string, std::function<void(const fs::path&)>>> parts{
      {"commands", commands}, {"events", [](const fs::path&) { events(); }},
      {"start", start_up},    {"fixture", fixture},
      {"many", many_cards},   {"neighbours", neighbours},
      {"batch", batches}};
  for (const auto& [name, part] : parts) {
    if (argc == 1 || std::find(argv + 1, argv + argc, name) != argv + argc) part(folder.path());
    std::fflush(stdout);
  }
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}
