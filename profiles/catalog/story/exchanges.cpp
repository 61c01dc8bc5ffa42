#include "profiles/catalog/story/exchanges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "profiles/applications/card/class_byte.hpp"
#include "profiles/applications/card/iso_commands.hpp"
#include "profiles/applications/card/table.hpp"
#include "profiles/kit/transmit.hpp"

namespace softcard {
namespace {

struct TableExchange {
  const applications::Row* row;
  Bytes command;
};

/// Gives a short command that fits the pattern, with zeros wherever that leaves the choice.
Bytes example_of(const Pattern& pattern) {
  constexpr std::size_t header_with_p3 = 5;
  std::string digits = pattern.text();
  std::erase(digits, '*');
  std::ranges::replace(digits, 'x', '0');
  Bytes command = from_hex(digits);
  if (command.size() <= header_with_p3) return padded(command, header_with_p3, 0);
  const std::size_t announced = header_with_p3 + command[header_with_p3 - 1];
  return padded(command, std::max(command.size(), announced), 0);
}

/// Whether the card would pass the command on to the application of the basic channel.
bool reaches_application(ByteView bytes) {
  const std::optional<Command> command = Command::parse(bytes);
  if (!command || command->malformed || command->ins == ins::get_response) return false;
  if (applications::is_select_by_name(*command) || applications::is_manage_channel(*command))
    return false;
  return applications::class_on_basic_channel(command->cla) == command->cla;
}

Bytes selection_of(const applications::Table& table) {
  return make_apdu({0, ins::select, applications::select_by_name, 0}, table.aid);
}

/// Chooses a few of a table's rows. In each state, those that keep the state come before one that
/// leaves it, so the audience sees a refusal before what lifts it.
class TableWalk {
 public:
  explicit TableWalk(const applications::Table& table) : table_(table) {
    constexpr std::size_t most_exchanges = 6;
    constexpr std::size_t most_before_leaving = 2;
    if (!table.aid.empty()) follow_selection();
    std::size_t taken_in_state = 0;
    while (exchanges_.size() < most_exchanges) {
      const std::optional<TableExchange> staying = next(false);
      const std::optional<TableExchange> leaving = next(true);
      const bool stays = staying && (!leaving || taken_in_state < most_before_leaving);
      const std::optional<TableExchange>& chosen = stays ? staying : leaving;
      if (!chosen) break;
      taken_in_state = stays ? taken_in_state + 1 : 0;
      if (!stays) state_ = chosen->row->then;
      taken_.insert(chosen->row);
      exchanges_.push_back(*chosen);
    }
  }

  const std::vector<TableExchange>& exchanges() const { return exchanges_; }

 private:
  bool holds(const applications::Row& row) const { return row.when.empty() || row.when == state_; }

  const applications::Row* answering(ByteView command, std::size_t least_size = 0) const {
    for (const applications::Row& row : table_.rows) {
      if (holds(row) && row.on.matches(command) && row.on.fixed_start().size() >= least_size)
        return &row;
    }
    return nullptr;
  }

  void follow_selection() {
    const applications::Row* row = answering(selection_of(table_), applications::size_up_to_p1);
    if (row != nullptr) state_ = row->then;
  }

  std::optional<TableExchange> next(bool leaves_state) const {
    for (const applications::Row& row : table_.rows) {
      const bool leaves = !row.then.empty() && row.then != state_;
      if (leaves != leaves_state || !holds(row) || taken_.contains(&row)) continue;
      Bytes command = example_of(row.on);
      if (reaches_application(command) && answering(command) == &row)
        return TableExchange{&row, std::move(command)};
    }
    return std::nullopt;
  }

  const applications::Table& table_;
  std::string state_;
  std::set<const applications::Row*> taken_;
  std::vector<TableExchange> exchanges_;
};

std::string name_for_audience(const applications::Table& table) {
  return table.name.empty() ? "an application" : "the application " + table.name;
}

std::string name_for_audience(const applications::Row& row) {
  if (!row.name.empty()) return "the command " + row.name;
  const std::optional<Command> command = Command::parse(example_of(row.on));
  if (!command || command->ins != ins::verify) return "a command";
  return command->data.empty() ? "a request to check a PIN" : "a PIN";
}

std::string sentence_about(const applications::Row& row) {
  const ByteView answer = row.answers.front();
  const std::string start = "The terminal sends " + name_for_audience(row);
  if (!row.then.empty() && row.then != row.when)
    return fmt::format("{}. That puts the application into the state \"{}\".", start, row.then);
  const bool has_data = answer.size() > sizeof(StatusWord::value);
  if (status_of(answer) != sw::ok && !has_data) return start + ", and the application refuses.";
  const char* now = row.when.empty() ? "The" : "Now the";
  return fmt::format("{}. {} application {}.", start, now, has_data ? "answers" : "agrees");
}

void send_and_fetch(ScriptWriter& script, const Bytes& command) {
  transmit_and_fetch([&](ByteView sent) { return script.try_out(to_bytes(sent)); }, command);
}

void tell_of_table(ScriptWriter& script, const applications::Table& table,
                   const std::vector<TableExchange>& exchanges, bool is_one_step) {
  const char* verb = is_one_step && !exchanges.empty() ? "talks to" : "calls on";
  script.start_chapter(
      fmt::format("A terminal {} {}, which came with the chip.", verb, name_for_audience(table)));
  script.explain("Select " + applications::label_of(table) + '.');
  if (table.aid.empty()) {
    script.reset();  // Nothing else selects a default application that has no AID.
  } else {
    send_and_fetch(script, selection_of(table));
  }
  for (const TableExchange& exchange : exchanges) {
    if (!is_one_step) script.start_chapter(sentence_about(*exchange.row));
    script.explain("Send " + name_for_audience(*exchange.row) + '.');
    send_and_fetch(script, exchange.command);
  }
}

}  // namespace

bool has_applications(const Memory& card) {
  return !applications::coded_tables_in(card).empty();
}

void tell_of_applications(ScriptWriter& script) {
  constexpr std::size_t most_steps = 8;
  const std::vector<applications::Table> tables =
      applications::decode_tables(applications::coded_tables_in(script.memory()));
  std::size_t steps = std::ranges::count_if(
      script.paragraphs(), [](const auto& paragraph) { return !paragraph.chapter.empty(); });
  std::vector<TableWalk> walks;
  for (const applications::Table& table : tables)
    steps += 1 + walks.emplace_back(table).exchanges().size();
  for (std::size_t i = 0; i < tables.size(); ++i)
    tell_of_table(script, tables[i], walks[i].exchanges(), steps > most_steps);
}

}  // namespace softcard
