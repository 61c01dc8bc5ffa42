// Requests to a rack with one card, whose session goes on between them.
#include <algorithm>
#include <sstream>

#include "card-core/image/entries.hpp"
#include "driver/control/verbs.hpp"
#include "driver/web/site.hpp"
#include "tests/fuzz/small_usim.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace softcard::fuzz {
namespace {

struct Recorder final : verbs::Caller {
  bool tell(const std::string& line) override {
    const std::size_t end = line.find('\n');
    is_within_line = end == line.npos;
    require(is_within_line || end + 1 == line.size(), "a reply is one line");
    refused = line.starts_with(R"({"ok":false)");
    return true;
  }

  void await_hang_up() override {}
  bool waits_until(Deadline /*deadline*/) override { return false; }

  bool refused = false;
  bool is_within_line = false;
};

/// No input may write to a file of the machine, which takes an absolute path.
bool names_a_file(const std::string& line) {
  return line.find("\"/") != line.npos || line.find("\\u") != line.npos ||
         line.find("\\/") != line.npos;
}

ReaderConfig reader_without_pcscd() {
  static const test::TempFolder folder;
  ::setenv("PCSCLITE_CSOCK_NAME", (folder / "none").c_str(), 1);
  return {.folder = folder.path(), .pinpad = true};
}

Rack::BayPointer insert_usim(Rack& rack) {
  return rack.insert({.name = "usim", .card = powered_card(Nvm(small_usim())), .stays = true},
                     claim_slot(rack.reader(), 0));
}

bool has_same_rows(Memory before, const Memory& after) {
  before.keep_changes();
  before.become(after);
  return changes_made(before).empty();
}

}  // namespace

void control_requests(ByteView input) {
  Rack rack(reader_without_pcscd(), {});
  const Rack::BayPointer bay = insert_usim(rack);
  Card& card = bay->card().for_front_end();
  for (const char* command : {"00A4080C047F106F3A", "00B2000222"}) card.transmit(from_hex(command));

  std::istringstream lines(to_text(input));
  for (std::string line; !bay->is_gone() && std::getline(lines, line);) {
    if (names_a_file(line)) continue;
    Memory before = bay->card().look().memory;
    Recorder caller;
    control::answer(rack, line, caller);
    require(!caller.is_within_line, "a reply is ended");
    require(!caller.refused || has_same_rows(std::move(before), bay->card().look().memory),
            "a refusal changes nothing");
    bay->card().skip_delays();
    for (const char* command : {"00B2000222", "00B0000001", "80F2000000"})
      card.transmit(from_hex(command));
  }
}

// A line is a path, and for a POST a space and the body. A bar in the body ends a script's line.
void page_requests(ByteView input) {
  Rack rack(reader_without_pcscd(), {});
  const Rack::BayPointer bay = insert_usim(rack);
  web::Site site(rack, {}, {});
  std::istringstream lines(to_text(input));
  for (std::string line; std::getline(lines, line);) {
    const bool would_write_or_wait = line.starts_with("save") || line.find("delay") != line.npos;
    if (would_write_or_wait) continue;
    const std::size_t space = line.find(' ');
    web::Request request{.is_post = space != line.npos, .path = line.substr(0, space)};
    if (request.is_post) request.body = line.substr(space + 1);
    std::ranges::replace(request.body, '|', '\n');
    bay->card().skip_delays();
    const web::Reply reply = site.answer(request);
    require(reply.type != "application/json" || Json::accept(reply.body), "a reply is JSON");
  }
}

}  // namespace softcard::fuzz
