// The verbs for those of the page's forms that no command has.
#include <algorithm>
#include <sstream>

#include "card-core/text/values.hpp"
#include "driver/script/parser.hpp"
#include "driver/script/script_runner.hpp"
#include "driver/verbs/known_card.hpp"
#include "driver/verbs/verb.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/selection.hpp"

namespace softcard::verbs {
namespace {

/// Gives the first command of the text, with its expected answer.
Steps first_command_in(const std::string& text) {
  ScriptParser parser;
  Steps steps;
  std::istringstream lines(text);
  std::size_t number = 0;
  for (std::string line; !parser.ended() && std::getline(lines, line);) {
    const std::string where = "line " + std::to_string(++number);
    std::ranges::move(parser.feed(line, where), std::back_inserter(steps));
  }
  parser.finish();
  if (steps.empty()) return steps;
  const auto is_expected_answer = [](const Step& step) {
    return std::holds_alternative<Step::Expect>(step.action);
  };
  steps.erase(std::find_if_not(steps.begin() + 1, steps.end(), is_expected_answer), steps.end());
  return steps;
}

std::vector<std::string> run_typed_line(const Context& context, const Rack::BayPointer& bay) {
  const Steps steps = first_command_in(context.request.text("line"));
  std::vector<std::string> said;
  const auto on_answer = [&](const Step& /*step*/, const ScriptRunner::Outcome& outcome) {
    bay->remark(outcome.text, context.request.secrets());
    said = outcome.text;
  };
  context.rack.talk(bay, [&](Card& card) {
    ScriptRunner(card, known_card(*bay, context.request.secrets()), on_answer).run(steps);
  });
  return said;
}

/// A failure is no refusal, since the card may have changed before it. It stays in the trace.
Json send_typed_line(const Context& context) {
  const Rack::BayPointer bay = context.bay();
  try {
    return {{"said", run_typed_line(context, bay)}};
  } catch (const Error& failure) {
    bay->remark_failure(failure.what(), context.request.secrets());
    return {{"failure", failure.what()}};
  }
}

/// Reads "+15550100", or "Work: +15550100".
ContactNumber labelled_number(std::string_view line) {
  const std::size_t colon = line.rfind(':');
  if (colon == line.npos) return {.number = std::string(line)};
  return {.number = std::string(trimmed(line.substr(colon + 1))),
          .label = std::string(trimmed(line.substr(0, colon)))};
}

ContactView contact_in(const Request& request) {
  ContactView contact{.record = request.number("record", UINT16_MAX),
                      .name = std::string(trimmed(request.text("name"))),
                      .number = std::string(trimmed(request.text("number"))),
                      .emails = request.texts("emails"),
                      .nickname = std::string(trimmed(request.text("nickname"))),
                      .groups = request.texts("groups"),
                      .book = request.text("book")};
  for (const std::string& line : request.texts("numbers"))
    contact.numbers.push_back(labelled_number(line));
  return contact;
}

/// Tells whether the entry is in use, and has no number.
bool has_only_a_name_now(const Memory& memory, const ContactView& entry) {
  const CardView view = view_of(memory, Secrets::masked);
  if (view.phone_books.empty()) return false;
  const std::string& book = entry.book.empty() ? view.phone_books.front().name : entry.book;
  return std::ranges::any_of(view.contacts, [&](const ContactView& each) {
    return each.book == book && each.record == entry.record && each.number.empty();
  });
}

Json store_contact(Target& card, const Request& request) {
  ContactView contact = contact_in(request);
  const bool has_only_a_name = contact.number.empty() && !contact.has_details();
  card.change([&](Memory& whole) {
    Memory& memory = subscription_of(whole);
    const Family& family = family_of(memory);
    if (family.change_contact == nullptr) throw Error("This card has no phone book.");
    const bool may_free = has_only_a_name && !request.flag("keep_name");
    if (may_free && !has_only_a_name_now(memory, contact)) contact.name.clear();
    family.change_contact(memory, contact);
  });
  return {{"free", has_only_a_name && contact.name.empty()}};
}

Json answer_keypad(const Context& context) {
  const Rack::BayPointer bay = context.bay();
  if (bay->keypad() == nullptr) throw Error("the reader has no PIN pad");
  const Request& request = context.request;
  bay->keypad()->answer(request.number("question", SIZE_MAX), request.text("entry"));
  return {};
}

}  // namespace

Verbs page_form_verbs() {
  return {
      {"page_send", send_typed_line, {"slot", "id", "line", "show_secrets"}},
      {"page_contact",
       store_contact,
       {"slot", "id", "book", "record", "name", "number", "nickname", "numbers", "emails", "groups",
        "keep_name"}},
      {"page_keypad", answer_keypad, {"slot", "id", "question", "entry"}},
  };
}

}  // namespace softcard::verbs
