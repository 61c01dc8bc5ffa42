#include "driver/script/short_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "ifd-handler/wire/fields.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

using Verb = Step::Words::Verb;

constexpr std::size_t largest_file = 0x8000;  // That READ BINARY can address.

bool is_hex_word(std::string_view text) {
  return text.size() % 2 == 0 && text.find_first_not_of("0123456789ABCDEFabcdef") == text.npos;
}

bool is_record_number(std::string_view text) {
  return text.size() <= 3 && is_digits(text);
}

/// 91xx adds only that the toolkit has something to say.
bool succeeds(ByteView answer) {
  return status_of(answer) == sw::ok || status_of(answer).sw1() == 0x91;
}

bool has_other_structure(ByteView answer) {
  return status_of(answer).value == 0x9408 || status_of(answer).value == 0x6981;
}

Bytes without_status(ByteView answer) {
  return to_bytes(answer.first(answer.size() - 2));
}

std::string counted(std::size_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::uint8_t record_in(const std::string& text) try {
  return low_byte(parse_number(text, 1, 255));
} catch (const UsageError& failure) {
  throw UsageError(std::string("the record ") + failure.what());
}

std::string listing_of(const Path& path, const File& file, const File& real) {
  const std::string shape = real.is_directory() ? "directory"
                            : real.has_records()
                                ? fmt::format("{} of {}", counted(real.record_count(), "record"),
                                              counted(real.record_length, "byte"))
                                : counted(real.content.size(), "byte");
  return fmt::format("{:04X}  {:<18}  {}", path.id(), printable(file.name), shape);
}

Bytes data_in(std::span<const std::string> words, std::size_t room) {
  Bytes data = from_hex(fmt::format("{}", fmt::join(words, " ")));
  if (data.empty() || data.size() > room) throw UsageError(fmt::format("give 1 to {} bytes", room));
  return data;
}

}  // namespace

ShortWords::Outcome ShortWords::run(const Step::Words& words) {
  known_.refresh();
  is_quiet_ = words.verb == Verb::ls || words.verb == Verb::read;
  const Arguments given = words.arguments;
  const auto code = [&](std::size_t values) { return given.size() > values ? given[0] : "1"; };
  const Dialect& dialect = known_.dialect();
  switch (words.verb) {
    case Verb::select: return {select(given[0])};
    case Verb::read: return read(given);
    case Verb::update: return {update(given)};
    case Verb::verify: return {exchange(dialect.verify(known_.memory(), code(1), given.back()))};
    case Verb::unblock:
      return {exchange(
          dialect.unblock(known_.memory(), code(2), given[given.size() - 2], given.back()))};
    case Verb::ls: break;
  }
  const Bytes answer = given.empty() ? Bytes() : select(given[0]);
  return given.empty() || succeeds(answer) ? list()
                                           : Outcome{.answer = answer, .text_says_all = true};
}

void ShortWords::lose_track() {
  known_.set_current(std::nullopt);
  has_missed_ = false;
}

Bytes ShortWords::select(std::string_view path) {
  has_missed_ = true;
  Bytes answer;
  for (Path within; !path.empty(); within = known_.current().value_or(Path())) {
    const std::string_view step = take_until(path, '/');
    const std::optional<Path> named = known_.find(step, within);
    if (step.empty() || (!named && !is_hex_word(step)))
      throw Error(fmt::format("no file is called '{}'; `ls` lists the names",
                              printable(step.substr(0, 40))));
    answer = named ? select_file(*named) : select_one(from_hex(step));
    if (!succeeds(answer)) return answer;
  }
  has_missed_ = false;
  return answer;
}

// An application is entered by its AID, and not again while it is the current one.
Bytes ShortWords::select_file(const Path& path) {
  const ByteView aid = known_.memory().file(path).attribute(uicc::attribute::aid);
  if (!aid.empty())
    return select_one(aid.first(std::min<std::size_t>(aid.size(), known_.is_guess() ? 7 : 16)));
  const bool is_near =
      known_.current() && known_.memory().nearest_directory(*known_.current()) == path.parent();
  if (!path.is_root() && !is_near) {
    if (Bytes answer = select_file(path.parent()); !succeeds(answer)) return answer;
  }
  return select_one(from_number(path.id(), 2));
}

Bytes ShortWords::select_one(ByteView id) {
  const Dialect& dialect = known_.dialect();
  Bytes answer = exchange(make_apdu(
      {dialect.cla, 0xA4, low_byte(id.size() == sizeof(FileId) ? 0 : 4), dialect.select_p2}, id));
  if (!succeeds(answer)) return answer;
  known_.set_current(known_.destination(id));
  if (!known_.is_guess()) known_.refresh();
  return answer;
}

// A card in a reader is asked for each file that its kind usually has.
ShortWords::Outcome ShortWords::list() {
  if (!known_.current()) throw Error("name a directory, as in: ls MF");
  const Path start = *known_.current();
  const Memory& memory = known_.memory();
  Outcome outcome{.answer = from_number(sw::ok.value, 2), .text_says_all = true};
  for (const Memory::FileEntry* entry : memory.children(memory.nearest_directory(start))) {
    const auto& [path, file] = *entry;
    if (!known_.is_guess()) {
      outcome.text.push_back(listing_of(path, file, memory.file(memory.resolved(path))));
    } else if (succeeds(select_file(path))) {
      outcome.text.push_back(fmt::format("{:04X}  {}", path.id(), file.name));
    }
  }
  if (known_.is_guess()) {
    outcome.answer = from_number(status_of(select_file(start)).value, 2);
    outcome.text.emplace_back(
        "The card may have further files, which are not among the usual ones.");
  }
  return outcome;
}

ShortWords::Outcome ShortWords::read(Arguments arguments) {
  if (arguments.size() == 2 || (!arguments.empty() && !is_record_number(arguments[0]))) {
    const Bytes answer = select(arguments[0]);
    if (!succeeds(answer)) return {.answer = answer, .text_says_all = true};
    arguments = arguments.subspan(1);
  }
  if (has_missed_) throw Error("the last select has failed, so there is no file to read");
  Records records;
  Bytes last;
  if (arguments.empty()) {
    last = read_whole(records);
  } else {
    const std::uint8_t number = record_in(arguments[0]);
    last = exchange({known_.dialect().cla, 0xB2, number, 4, 0});
    if (succeeds(last)) records[number] = without_status(last);
  }
  Outcome outcome{.text_says_all = records.empty() || (arguments.empty() && !records.contains(0))};
  for (const auto& [number, bytes] : records) append(outcome.answer, bytes);
  append(outcome.answer, ByteView(last).last(2));
  if (records.empty()) return outcome;

  const std::optional<Path> path =
      known_.current_file() != nullptr ? known_.current() : std::nullopt;
  const bool may_go_on = std::ranges::any_of(records, [](const auto& record) {
    return record.first != 0 && !record.second.empty() && record.second.back() != 0xFF;
  });
  if (path && known_.is_guess() && may_go_on) read_extensions(*path);
  outcome.text = path ? known_.learn(*path, records) : in_hex(records);
  if (outcome.text_says_all)
    outcome.text.push_back(counted(records.size(), "record") + "; the empty ones are left out");
  return outcome;
}

Bytes ShortWords::read_whole(Records& records) {
  const File* file = known_.is_guess() ? nullptr : known_.current_file();
  const bool has_a_shape = file != nullptr && !file->content.empty() &&
                           (file->structure == Structure::transparent || file->record_length != 0);
  return has_a_shape ? read_known(*file, records) : read_to_the_end(records);
}

Bytes ShortWords::read_known(const File& file, Records& records) {
  constexpr std::size_t piece_size = 256;
  const std::uint8_t cla = known_.dialect().cla;
  const std::size_t step = file.has_records() ? file.record_length : piece_size;
  const std::size_t size =
      std::min(file.content.size(), file.has_records() ? 255 * step : largest_file);
  Bytes answer;
  for (std::size_t at = 0; at < size; at += step) {
    const std::size_t number = file.has_records() ? at / step + 1 : 0;
    const std::uint8_t length = low_byte(std::min(step, size - at));
    answer = exchange(number != 0 ? Bytes{cla, 0xB2, low_byte(number), 4, length}
                                  : Bytes{cla, 0xB0, low_byte(at >> 8), low_byte(at), length});
    if (!succeeds(answer)) break;
    append(records[number], without_status(answer));
  }
  return answer;
}

// The end of a file shows as an error after the last good answer.
Bytes ShortWords::read_to_the_end(Records& records) {
  const std::uint8_t cla = known_.dialect().cla;
  Bytes last = exchange({cla, 0xB0, 0, 0, 0});
  const bool has_records = has_other_structure(last);
  if (has_records) last = exchange({cla, 0xB2, 1, 4, 0});
  for (Bytes answer = last; succeeds(answer) || status_of(answer).value == 0x6282;) {
    append(records[has_records ? records.size() + 1 : 0], without_status(last = answer));
    const std::size_t next = has_records ? records.size() + 1 : records[0].size();
    if (has_records ? next == 255 : answer.size() < 256 + 2 || next >= largest_file) break;
    answer = exchange(has_records ? Bytes{cla, 0xB2, low_byte(next), 4, low_byte(answer.size() - 2)}
                                  : Bytes{cla, 0xB0, low_byte(next >> 8), low_byte(next), 0});
    const unsigned group = status_of(answer).sw1();
    const bool is_past_the_end =
        group == 0x94 || group == 0x67 || group == 0x6A || group == 0x6B || group == 0x6C;
    if (!succeeds(answer) && !is_past_the_end && group != 0x62) last = answer;
  }
  return last;
}

// The digits of a long number go on in another file.
void ShortWords::read_extensions(const Path& book) {
  for (const Memory::FileEntry* entry : known_.memory().children(book.parent())) {
    Records records;
    if (entry->second.name.starts_with("EXT") && succeeds(select_file(entry->first)))
      read_whole(records);
    if (!records.empty()) known_.learn(entry->first, records);
  }
  select_file(book);
}

Bytes ShortWords::update(Arguments arguments) {
  if (has_missed_) throw Error("the last select has failed, so there is no file to update");
  const File* file = known_.current_file();
  if (known_.is_guess()) {
    Bytes first_record = exchange({known_.dialect().cla, 0xB2, 1, 4, 0});
    if (succeeds(first_record)) return update_record(arguments, first_record.size() - 2);
    return has_other_structure(first_record) ? update_binary(arguments, largest_file)
                                             : std::move(first_record);
  }
  if (file == nullptr || file->is_directory()) return update_binary(arguments, largest_file);
  return file->record_length != 0 ? update_record(arguments, file->record_length)
                                  : update_binary(arguments, file->content.size());
}

Bytes ShortWords::update_record(Arguments arguments, std::size_t length) {
  if (arguments.size() < 2 || !is_record_number(arguments[0]))
    throw UsageError("this file has records; write update RECORD HEX");
  if (arguments.size() > 2 &&
      std::ranges::all_of(arguments, [](const std::string& each) { return each.size() == 2; }))
    throw UsageError(
        fmt::format("this file has records, and {0} could be a record or a byte; write update {0} "
                    "HEX without spaces in HEX if it is the record",
                    arguments[0]));
  const Bytes data = padded(data_in(arguments.subspan(1), length), length, 0xFF);
  const std::uint8_t number = record_in(arguments[0]);
  const File* file = known_.current_file();
  const bool rotates = file != nullptr && file->structure == Structure::cyclic && number == 1;
  return exchange(make_apdu(
      {known_.dialect().cla, 0xDC, rotates ? std::uint8_t{0} : number, low_byte(rotates ? 3 : 4)},
      data));
}

Bytes ShortWords::update_binary(Arguments arguments, std::size_t room) {
  constexpr std::size_t piece_size = 255;
  const Bytes data = data_in(arguments, room);
  Bytes answer;
  for (std::size_t at = 0; at < data.size() && (at == 0 || succeeds(answer)); at += piece_size)
    answer =
        exchange(make_apdu({known_.dialect().cla, 0xD6, low_byte(at >> 8), low_byte(at)},
                           ByteView(data).subspan(at, std::min(piece_size, data.size() - at))));
  return answer;
}

Bytes ShortWords::exchange(Bytes command) {
  Bytes answer = card_.transmit(command);
  if (command.size() == 5 && status_of(answer).corrects_length()) {
    command.back() = answer.back();
    answer = card_.transmit(command);
  }
  if (answer.size() < 2) throw Error("the card is mute");
  if (!is_quiet_) on_exchange(command, answer);
  return status_of(answer).announces_answer() && command[1] != 0xC0
             ? exchange({known_.dialect().cla, 0xC0, 0, 0, answer.back()})
             : answer;
}

}  // namespace softcard
