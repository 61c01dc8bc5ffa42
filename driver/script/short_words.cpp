#include "driver/script/short_words.hpp"

#include <iterator>
#include <sstream>

#include "card-core/text/values.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {
namespace {

std::uint8_t first_byte(StatusWord status) {
  return low_byte(status.value >> 8);
}

}  // namespace

bool ShortWords::run(const std::string& line) {
  std::istringstream stream(line);
  std::string verb;
  stream >> verb;
  const std::vector<std::string> arguments{std::istream_iterator<std::string>(stream), {}};
  if (is_word(verb, "select")) {
    if (arguments.size() != 1)
      throw UsageError("select takes a path, such as 7F20/6F07, or an AID");
    select(arguments[0]);
  } else if (is_word(verb, "read")) {
    read(arguments);
  } else if (is_word(verb, "verify")) {
    if (arguments.empty() || arguments.size() > 2)
      throw UsageError(
          "verify takes a PIN, after its name unless it is the first: verify pin2 5678");
    exchange(dialect_.verify(arguments.size() == 2 ? arguments[0] : "1", arguments.back()));
  } else {
    return false;
  }
  return true;
}

void ShortWords::select(std::string_view path) {
  while (!path.empty()) {
    const std::string_view step = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), step.size() + 1));
    const Bytes name = from_hex(step);
    const auto by = low_byte(name.size() == sizeof(FileId) ? 0 : 4);
    if (status_of(exchange(make_apdu({dialect_.cla, 0xA4, by, dialect_.select_p2}, name))) !=
        sw::ok)
      return;
  }
}

void ShortWords::read(const std::vector<std::string>& arguments) {
  const auto record = [&](std::size_t number) {
    return Bytes{dialect_.cla, 0xB2, low_byte(number), 4, 0};
  };
  const Bytes binary{dialect_.cla, 0xB0, 0, 0, 0};
  if (!arguments.empty()) {
    exchange(record(arguments.size() == 1
                        ? parse_number(arguments[0], 1, 255)
                        : throw UsageError("read takes at most a record's number")));
    return;
  }
  const Bytes answer = exchange(binary, false);
  if (status_of(answer) == sw::ok) return;
  const bool has_records = status_of(answer).value == 0x9408 || status_of(answer).value == 0x6981;
  if (!has_records) return on_exchange_(binary, answer);
  for (std::size_t number = 1;
       number <= 255 && status_of(exchange(record(number), number == 1)) == sw::ok;)
    ++number;
}

Bytes ShortWords::exchange(Bytes command, bool shows_failure) {
  Bytes answer = card_.transmit(command);
  StatusWord status = status_of(answer);
  const bool names_length = first_byte(status) == 0x6C || first_byte(status) == 0x67;
  if (command.size() == 5 && names_length && low_byte(status.value) != 0) {
    command.back() = low_byte(status.value);
    status = status_of(answer = card_.transmit(command));
  }
  if (shows_failure || status == sw::ok) on_exchange_(command, answer);
  return announces_answer(status) && command[1] != 0xC0
             ? exchange({dialect_.cla, 0xC0, 0, 0, low_byte(status.value)})
             : answer;
}

const Dialect& dialect_of(Card& card) {
  if (auto* local = dynamic_cast<LocalCard*>(&card)) return family_of(local->memory()).dialect;
  const Bytes atr = card.reset();
  for (const std::string_view name : Template::names()) {
    const Memory usual = Template::named(name).build({});
    if (usual.value(value_name::atr) == atr) return family_of(usual).dialect;
  }
  // A UICC takes the SIM's class too, so the later family is asked first.
  for (auto family = families().rbegin(); family != families().rend(); ++family) {
    const Dialect& dialect = (*family)->dialect;
    if (announces_answer(status_of(card.transmit(
            make_apdu({dialect.cla, 0xA4, 0, dialect.select_p2}, from_number(master_file_id, 2))))))
      return dialect;
  }
  return iso_dialect();
}

}  // namespace softcard
