#include "driver/script/short_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "driver/script/authentication/network.hpp"
#include "ifd-handler/wire/fields.hpp"
#include "profiles/kit/text/counts.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

using Verb = Step::Words::Verb;

constexpr const char* default_pin_name = "1";

bool is_hex_word(std::string_view text) {
  return text.size() % 2 == 0 && is_hex_digits(text);
}

bool is_record_number(std::string_view text) {
  return text.size() <= 3 && is_digits(text);
}

std::uint8_t parse_record_number(const std::string& text) try {
  return low_byte(parse_number(text, 1, 255));
} catch (const UsageError& failure) {
  throw UsageError(std::string("the record ") + failure.what());
}

Bytes parse_data(std::span<const std::string> words, std::size_t room) {
  Bytes data = from_hex(fmt::format("{}", fmt::join(words, " ")));
  if (data.empty() || data.size() > room) throw UsageError(fmt::format("give 1 to {} bytes", room));
  return data;
}

Bytes status_bytes(StatusWord status) {
  return {status.sw1(), status.sw2()};
}

std::string shape_text(const File& file) {
  if (file.is_directory()) return "directory";
  if (!file.has_records()) return count_of(file.content.size(), "byte", "bytes");
  return fmt::format("{} of {}", count_of(file.record_count(), "record", "records"),
                     count_of(file.record_length, "byte", "bytes"));
}

/// The last byte of a dialling number's record names the record of its further digits.
bool may_have_extension(const FileRecords::value_type& record) {
  const auto& [number, bytes] = record;
  return number != whole_file && !bytes.empty() && bytes.back() != 0xFF;
}

}  // namespace

ShortWords::Outcome ShortWords::run(const Step::Words& words) {
  known().refresh();
  const bool is_quiet = words.verb == Verb::ls || words.verb == Verb::read;
  client_.listen(is_quiet ? nullptr : listener_);
  const Arguments arguments = words.arguments;
  switch (words.verb) {
    case Verb::select: return {.answer = select(arguments[0])};
    case Verb::read: return read(arguments);
    case Verb::update: return {.answer = update(arguments)};
    case Verb::verify: return {.answer = verify(arguments)};
    case Verb::unblock: return {.answer = unblock(arguments)};
    case Verb::authenticate: return authenticate(arguments);
    case Verb::lpa: return play_lpa(arguments);
    case Verb::ls: break;
  }
  return list(arguments);
}

void ShortWords::forget_card_state() {
  known().set_current(std::nullopt);
  last_select_failed_ = false;
  lpa_.forget_session();
}

Bytes ShortWords::select(std::string_view path) {
  last_select_failed_ = true;
  Bytes answer;
  Path within;
  while (!path.empty()) {
    const std::string_view step = take_until(path, '/');
    const std::optional<Path> named = known().find(step, within);
    if (step.empty() || (!named && !is_hex_word(step)))
      throw Error(fmt::format("no file is called '{}'; `ls` lists the names",
                              printable(step.substr(0, 40))));
    answer = named ? client_.select_path(*named) : client_.select(from_hex(step));
    if (!is_success(answer)) return answer;
    within = known().current().value_or(Path());
  }
  last_select_failed_ = false;
  return answer;
}

// A card in a reader is asked for each file that its kind usually has.
ShortWords::Outcome ShortWords::list(Arguments arguments) {
  if (!arguments.empty()) {
    const Bytes answer = select(arguments[0]);
    if (!is_success(answer)) return {.answer = answer, .text_says_all = true};
  }
  if (!known().current()) throw Error("name a directory, as in: ls MF");
  const Path start = *known().current();
  const Memory& memory = known().memory();
  Outcome outcome{.answer = status_bytes(sw::ok), .text_says_all = true};
  for (const Memory::FileEntry* entry : memory.children(memory.nearest_directory(start))) {
    const auto& [path, file] = *entry;
    if (!known().is_guess()) {
      const std::string shape = shape_text(memory.file(memory.resolved(path)));
      outcome.text.push_back(
          fmt::format("{:04X}  {:<18}  {}", path.id(), printable(file.name), shape));
    } else if (is_success(client_.select_path(path))) {
      outcome.text.push_back(fmt::format("{:04X}  {}", path.id(), file.name));
    }
  }
  if (known().is_guess()) {
    outcome.answer = status_bytes(status_of(client_.select_path(start)));
    outcome.text.emplace_back(
        "The card may have further files, which are not among the usual ones.");
  }
  return outcome;
}

ShortWords::Outcome ShortWords::read(Arguments arguments) {
  const bool names_a_file =
      arguments.size() == 2 || (arguments.size() == 1 && !is_record_number(arguments[0]));
  if (names_a_file) {
    const Bytes answer = select(arguments[0]);
    if (!is_success(answer)) return {.answer = answer, .text_says_all = true};
    arguments = arguments.subspan(1);
  }
  if (last_select_failed_) throw Error("the last select has failed, so there is no file to read");
  const bool wants_all = arguments.empty();
  const auto [records, status] = wants_all
                                     ? read_whole_file(client_)
                                     : read_one_record(client_, parse_record_number(arguments[0]));
  if (records.empty()) return {.answer = status_bytes(status), .text_says_all = true};

  Outcome outcome{.text = describe(records)};
  for (const auto& [number, bytes] : records) append(outcome.answer, bytes);
  append(outcome.answer, status_bytes(status));
  if (wants_all && !records.contains(whole_file)) {
    outcome.text.push_back(count_of(records.size(), "record", "records") +
                           "; the empty ones are left out");
    outcome.text_says_all = true;
  }
  return outcome;
}

/// Puts what was read of the current file into words, or into hex if the file is not known.
std::vector<std::string> ShortWords::describe(const FileRecords& records) {
  if (known().current_file() == nullptr) return in_hex(records);
  const Path path = known().current().value_or(Path());
  if (known().is_guess() && std::ranges::any_of(records, may_have_extension))
    read_extension_files(client_, path);
  return known().learn(path, records);
}

Bytes ShortWords::update(Arguments arguments) {
  if (last_select_failed_) throw Error("the last select has failed, so there is no file to update");
  if (known().is_guess()) {
    // Only the card can say whether the file has records, and how long they are.
    Bytes answer = client_.read_record(1, FileClient::longest_read);
    if (is_success(answer)) return update_record(arguments, data_of(answer).size());
    if (has_other_structure(answer)) return update_binary(arguments, FileClient::largest_file);
    return answer;
  }
  const File* file = known().current_file();
  if (file == nullptr || file->is_directory())
    return update_binary(arguments, FileClient::largest_file);
  if (file->record_length != 0) return update_record(arguments, file->record_length);
  return update_binary(arguments, file->content.size());
}

Bytes ShortWords::update_record(Arguments arguments, std::size_t length) {
  if (arguments.size() < 2 || !is_record_number(arguments[0]))
    throw UsageError("this file has records; write update RECORD HEX");
  const auto is_one_byte = [](const std::string& argument) { return argument.size() == 2; };
  if (arguments.size() > 2 && std::ranges::all_of(arguments, is_one_byte))
    throw UsageError(
        fmt::format("this file has records, and {0} could be a record or a byte; write update {0} "
                    "HEX without spaces in HEX if it is the record",
                    arguments[0]));
  const Bytes data = padded(parse_data(arguments.subspan(1), length), length, 0xFF);
  return client_.update_record(parse_record_number(arguments[0]), data);
}

Bytes ShortWords::update_binary(Arguments arguments, std::size_t room) {
  return client_.update_binary(parse_data(arguments, room));
}

Bytes ShortWords::verify(Arguments arguments) {
  const std::string name = arguments.size() == 2 ? arguments[0] : default_pin_name;
  const std::string& pin = arguments.back();
  return client_.exchange(known().command_set().verify(known().memory(), name, pin));
}

Bytes ShortWords::unblock(Arguments arguments) {
  const std::string name = arguments.size() == 3 ? arguments[0] : default_pin_name;
  const std::string& puk = arguments[arguments.size() - 2];
  const std::string& new_pin = arguments.back();
  return client_.exchange(known().command_set().unblock(known().memory(), name, puk, new_pin));
}

ShortWords::Outcome ShortWords::authenticate(Arguments arguments) {
  const auto request = authentication::Request::parse(arguments);
  forget_card_state();
  authentication::Verdict verdict = authentication::play_network(card_, request, session_keys_);
  return {.answer = status_bytes(verdict.status),
          .text = std::move(verdict.text),
          .failure = std::move(verdict.failure)};
}

ShortWords::Outcome ShortWords::play_lpa(Arguments arguments) {
  using Form = lpa::Request::Form;
  lpa::Request request = lpa::Request::parse(arguments);
  // A switch takes the old profile's selection away.
  if (request.form == Form::enable || request.form == Form::disable)
    known().set_current(std::nullopt);
  return {.answer = status_bytes(sw::ok), .text = lpa_.play(std::move(request))};
}

}  // namespace softcard
