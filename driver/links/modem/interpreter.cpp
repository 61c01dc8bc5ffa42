#include "driver/links/modem/interpreter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/text/values.hpp"
#include "profiles/gsm/card/toolkit/objects.hpp"

namespace softcard::modem {
namespace {

constexpr char end_of_text = 0x1A;
constexpr char escape_key = 0x1B;

const Row* find_row(std::string_view name) {
  static const Rows rows = [] {
    Rows all;
    for (auto* part : {general_commands, pin_commands, card_access_commands, phone_book_commands,
                       message_commands, toolkit_commands})
      std::ranges::copy(part(), std::back_inserter(all));
    return all;
  }();
  const auto found = std::ranges::find(rows, name, &Row::name);
  return found != rows.end() ? &*found : nullptr;
}

struct ErrorWords {
  Failure failure;
  unsigned for_messages;
  std::string_view text;
};

// clang-format off
constexpr ErrorWords error_words[] = {
  {Failure::not_allowed,     302, "operation not allowed"},
  {Failure::not_supported,   303, "operation not supported"},
  {Failure::no_card,         310, "SIM not inserted"},
  {Failure::pin_needed,      311, "SIM PIN required"},
  {Failure::puk_needed,      316, "SIM PUK required"},
  {Failure::card_failure,    313, "SIM failure"},
  {Failure::wrong_code,      302, "incorrect password"},
  {Failure::pin2_needed,     317, "SIM PIN2 required"},
  {Failure::puk2_needed,     318, "SIM PUK2 required"},
  {Failure::full,            322, "memory full"},
  {Failure::bad_index,       321, "invalid index"},
  {Failure::not_found,       320, "not found"},
  {Failure::text_too_long,   305, "text string too long"},
  {Failure::bad_text,        305, "invalid characters in text string"},
  {Failure::number_too_long, 305, "dial string too long"},
  {Failure::bad_number,      305, "invalid characters in dial string"},
  {Failure::no_network,      331, "no network service"},
  {Failure::bad_parameter,   304, "incorrect parameters"},
  {Failure::bad_pdu,         304, "invalid PDU mode parameter"},
};
// clang-format on

std::string framed(std::string_view text) {
  return fmt::format("\r\n{}\r\n", text);
}

}  // namespace

std::string Interpreter::feed(std::string_view input) {
  std::string output;
  for (const char byte : input) {
    const bool at_prompt = context_.after_prompt != nullptr;
    if (context_.profile.echoes && byte != escape_key && (byte != '\n' || at_prompt))
      output += byte;
    if (at_prompt && (byte == end_of_text || byte == escape_key)) {
      output += take_text(std::exchange(input_, {}), byte == escape_key);
    } else if (!at_prompt && (byte == '\r' || byte == '\n')) {
      output += take_line(std::exchange(input_, {}));
    } else if (byte == '\b' && !at_prompt && !is_in_gsm_text()) {
      if (!input_.empty()) input_.pop_back();
    } else if (input_.size() == max_line) {
      is_overlong_ = true;
    } else if (!input_.empty() || (byte != escape_key && byte != '\n')) {
      input_ += byte;
    }
  }
  return output;
}

// In that alphabet, the byte for a backspace is a letter.
bool Interpreter::is_in_gsm_text() const {
  return context_.profile.charset == Charset::gsm && std::ranges::count(input_, '"') % 2 == 1;
}

std::string Interpreter::take_line(const std::string& line) {
  current_.clear();
  if (std::exchange(is_overlong_, false)) return framed("ERROR");
  if (trimmed(line).empty()) return {};
  return answer([&] {
    for (const AtCommand& command : parse_line(line)) carry_out(command);
  });
}

std::string Interpreter::take_text(const std::string& text, bool is_cancelled) {
  const auto rest_of_command = std::exchange(context_.after_prompt, nullptr);
  return answer([&] {
    if (std::exchange(is_overlong_, false) && !is_cancelled) throw Refused(Failure::text_too_long);
    if (!is_cancelled) rest_of_command(context_, text);
  });
}

std::string Interpreter::answer(const std::function<void()>& action) {
  std::string result = "OK";
  context_.lines.clear();
  try {
    action();
  } catch (const Refused& refused) {
    context_.after_prompt = nullptr;
    result = error_text(refused.failure);
  }
  const std::string text =
      context_.lines.empty() ? "" : framed(fmt::format("{}", fmt::join(context_.lines, "\r\n")));
  return text + (context_.after_prompt ? "\r\n> " : framed(result) + take_news());
}

void Interpreter::carry_out(const AtCommand& command) {
  const Row* row = find_row(command.name);
  if (row == nullptr) throw Refused(Failure::syntax);
  current_ = command.name;
  const Handler handler = std::array{row->run, row->read, row->test, row->set}.at(
      static_cast<std::size_t>(command.form));
  if (handler != nullptr) return handler(context_, command);
  if (command.form != AtCommand::Form::test) throw Refused(Failure::syntax);
  if (!row->choices.empty())
    context_.lines.push_back(fmt::format("{}: {}", row->name, row->choices));
}

std::string Interpreter::error_text(Failure failure) const {
  const ErrorWords* words = std::ranges::find(error_words, failure, &ErrorWords::failure);
  if (words == std::end(error_words)) return "ERROR";
  const unsigned mode = context_.kept_number("+CMEE");
  static const Rows for_messages = message_commands();
  const bool is_for_messages = std::ranges::count(for_messages, current_, &Row::name) > 0;
  if (mode == 0 && !is_for_messages)
    return current_ == "D" || current_ == "A" ? "NO CARRIER" : "ERROR";
  const unsigned number = is_for_messages ? words->for_messages : static_cast<unsigned>(failure);
  return fmt::format("{} ERROR: {}", is_for_messages ? "+CMS" : "+CME",
                     mode == 2 ? std::string(words->text) : std::to_string(number));
}

std::string Interpreter::take_news() {
  try {
    serve_toolkit(context_);
  } catch (const Refused&) {
    // The client's next command meets the same fault, and reports it.
  }
  if (context_.after_prompt) return {};
  std::string text;
  for (const std::string& line : std::exchange(context_.news, {})) text += framed(line);
  return text;
}

std::string Interpreter::set_card(Card* card) {
  context_.proactive.clear();
  context_.terminal.reset();
  if (card != nullptr) context_.terminal.emplace(*card);
  if (context_.client_is_ofono) {
    context_.client_has_toolkit = false;
    context_.news.push_back(fmt::format("+USIMSTATE: {:d}", card != nullptr));
  }
  return notice({});
}

std::string Interpreter::notice(const std::vector<std::size_t>& messages) {
  for (const std::size_t record : messages) {
    if (context_.kept_number("+CNMI") != 0 && context_.kept_number("+CNMI", 1) != 0)
      context_.news.push_back(fmt::format("+CMTI: \"SM\",{}", record));
  }
  try {
    // STATUS is how a terminal asks whether the card has something for it.
    if (messages.empty()) context_.card().ask({context_.card().toolkit_class(), 0xF2, 0, 0}, 0);
  } catch (const Refused&) {
    // As in take_news().
  }
  return take_news();
}

// ofono starts to listen for the toolkit when it has nothing else to do, and gives no sign of that.
// So the menu comes once it is silent, and again until it is answered.
bool Interpreter::awaits_silence() const {
  const bool has_menu = gsm::toolkit::type_in(gsm::toolkit::objects_of(context_.proactive)) ==
                        gsm::toolkit::Type::set_up_menu;
  return context_.client_is_ofono &&
         (context_.ofono_will_listen || (context_.client_has_toolkit && has_menu));
}

std::string Interpreter::break_silence() {
  if (!awaits_silence()) return {};
  context_.ofono_will_listen = false;
  try {
    offer_toolkit(context_);
  } catch (const Refused&) {
    // As in take_news().
  }
  return take_news();
}

void Interpreter::hang_up() {
  context_.ofono_will_listen = false;
  input_.clear();
  context_.command_is_orphaned = context_.command_is_orphaned || context_.client_has_toolkit;
  is_overlong_ = context_.client_is_ofono = context_.client_has_toolkit = context_.client_fetches =
      false;
  context_.after_prompt = nullptr;
  context_.news.clear();
}

}  // namespace softcard::modem
