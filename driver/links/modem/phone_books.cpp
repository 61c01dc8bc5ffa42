#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/text/values.hpp"
#include "driver/links/modem/commands.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"

namespace softcard::modem {
namespace {

constexpr unsigned longest_number = 80;

struct Book {
  FileId file;
  FileId extensions;
  bool is_the_applications;  // On a USIM it is not in DF TELECOM.
};

const std::vector<std::string_view> book_names{"SM", "FD", "ON", "SN"};
constexpr std::array<Book, 4> books{{{0x6F3A, 0x6F4A, false},
                                     {0x6F3B, 0x6F4B, true},
                                     {0x6F40, 0x6F4A, true},
                                     {0x6F49, 0x6F4C, true}}};
constexpr std::size_t fixed_dialling = 1;
constexpr std::size_t own_numbers = 2;

class PhoneBook {
 public:
  PhoneBook(Context& context, std::size_t which) : card_(context.card()), book_(books.at(which)) {
    if (shape_.record_length < gsm::dialling_tail_size) throw Refused(Failure::card_failure);
  }

  std::size_t size() const { return shape_.record_count(); }
  std::size_t name_size() const { return shape_.record_length - gsm::dialling_tail_size; }

  /// Those that are used, by their numbers.
  std::map<std::size_t, gsm::DiallingRecord> entries(std::size_t first, std::size_t last) {
    std::map<std::size_t, gsm::DiallingRecord> used;
    for (std::size_t number = first; number <= std::min(last, size()); ++number) {
      gsm::DiallingRecord entry = gsm::decode_dialling_record(card_.read_record(shape_, number));
      if (!entry.name.empty() || !entry.number.digits.empty()) used[number] = std::move(entry);
    }
    const bool goes_on = std::ranges::any_of(
        used, [](const auto& entry) { return entry.second.extension != gsm::no_extension; });
    const File further = goes_on ? extensions() : File();
    for (auto& [number, entry] : used)
      entry.number.digits += gsm::extension_digits(further, entry.extension);
    return used;
  }

  // The new digits are written first and the old ones freed last, so that a card that is pulled
  // has the one entry or the other.
  void write(std::size_t number, gsm::DiallingRecord entry) {
    const std::uint8_t old_extension = card_.read_record(shape_, number).back();
    if (entry.needs_extensions())
      change_extensions([&](File& further) { gsm::move_to_extensions(entry, further); });
    card_.write_record(number, gsm::encode_dialling_record(entry, shape_.record_length));
    if (old_extension != gsm::no_extension)
      change_extensions([&](File& further) { gsm::free_extensions(further, old_extension); });
  }

 private:
  Path place(FileId id) const {
    return book_.is_the_applications && id != 0x6F4A ? card_.place_of(id, telecom)
                                                     : Path{telecom, id};
  }

  File extensions() {
    File file = card_.select(place(book_.extensions)).status == sw::ok
                    ? card_.read(place(book_.extensions))
                    : File();
    card_.open(place(book_.file));
    return file;
  }

  void change_extensions(const std::function<void(File&)>& change) try {
    const File before = extensions();
    File after = before;
    change(after);
    card_.select(place(book_.extensions));
    for (std::size_t number = 1; number <= after.record_count(); ++number) {
      if (!std::ranges::equal(before.record(number), after.record(number)))
        card_.write_record(number, after.record(number));
    }
    card_.open(place(book_.file));
  } catch (const UsageError&) {
    throw Refused(Failure::number_too_long);
  }

  Terminal& card_;
  const Book& book_;
  const File shape_ = card_.open(place(book_.file));
};

std::string number_fields(const gsm::DiallingNumber& number) {
  return fmt::format("\"{}\",{}", number.text(),
                     number.international ? international_number : national_number);
}

void tell_entry(Context& context, const std::string& command, std::size_t number,
                const gsm::DiallingRecord& entry) {
  context.lines.push_back(fmt::format("{}: {},{},{}", command, number, number_fields(entry.number),
                                      quoted(context.profile.charset, entry.name)));
}

void select_book(Context& context, const AtCommand& command) {
  const std::size_t which = command.choice(0, book_names);
  if (command.has(1)) context.card().present(0x20, 2, {command.text(1)});
  context.profile.phone_book = which;
}

void tell_book(Context& context, const AtCommand& /*command*/) {
  PhoneBook book(context, context.profile.phone_book);
  context.lines.push_back(fmt::format("+CPBS: \"{}\",{},{}",
                                      book_names.at(context.profile.phone_book),
                                      book.entries(1, book.size()).size(), book.size()));
}

// ofono asks this shortly before it listens for the toolkit.
void list_books(Context& context, const AtCommand& /*command*/) {
  context.lines.push_back(fmt::format("+CPBS: (\"{}\")", fmt::join(book_names, "\",\"")));
  context.ofono_will_listen = context.client_is_ofono && !context.client_has_toolkit;
}

void tell_limits(Context& context, const AtCommand& command) {
  const PhoneBook book(context, context.profile.phone_book);
  context.lines.push_back(fmt::format("{}: (1-{}),{},{}{}", command.name, book.size(),
                                      longest_number, command.name == "+CPBW" ? "(129,145)," : "",
                                      book.name_size()));
}

void read_entries(Context& context, const AtCommand& command) {
  PhoneBook book(context, context.profile.phone_book);
  const std::size_t first = command.number(0, 0xFFFF);
  const std::size_t last = command.has(1) ? command.number(1, 0xFFFF) : first;
  if (first == 0 || first > std::min(last, book.size())) throw Refused(Failure::bad_index);
  for (const auto& [number, entry] : book.entries(first, last))
    tell_entry(context, command.name, number, entry);
}

void find_entries(Context& context, const AtCommand& command) {
  const std::string start = canonical(from_line(context.profile.charset, command.values.at(0)));
  PhoneBook book(context, context.profile.phone_book);
  for (const auto& [number, entry] : book.entries(1, book.size())) {
    if (canonical(entry.name).starts_with(start)) tell_entry(context, command.name, number, entry);
  }
}

gsm::DiallingRecord entry_in(const AtCommand& command, Charset charset, std::size_t name_size) {
  gsm::DiallingRecord entry{.name = command.has(3) ? from_line(charset, command.text(3)) : ""};
  Failure fault = Failure::text_too_long;
  try {
    gsm::encode_name(entry.name, name_size);
    fault = Failure::bad_number;
    if (command.has(1)) entry.number = gsm::DiallingNumber::parse(command.text(1));
  } catch (const UsageError&) {
    throw Refused(fault);
  }
  if (entry.number.digits.size() > longest_number) throw Refused(Failure::number_too_long);
  const unsigned type = command.has(2) ? command.number(2, 255) : national_number;
  if (type != national_number && type != international_number)
    throw Refused(Failure::bad_parameter);
  if (type == international_number) entry.number.international = true;
  return entry;
}

void write_entry(Context& context, const AtCommand& command) try {
  PhoneBook book(context, context.profile.phone_book);
  const gsm::DiallingRecord entry = entry_in(command, context.profile.charset, book.name_size());
  if (command.has(0)) return book.write(command.number(0, 0xFFFF), entry);
  command.text(1);  // It refuses a command with neither an index nor a number.
  const auto used = book.entries(1, book.size());
  std::size_t free = 1;
  while (used.contains(free)) ++free;
  if (free > book.size()) throw Refused(Failure::full);
  book.write(free, entry);
} catch (const Refused& refused) {
  if (refused.failure != Failure::not_allowed || context.profile.phone_book != fixed_dialling)
    throw;
  context.profile.needs_pin2 = true;
  throw Refused(Failure::pin2_needed);
}

void tell_own_numbers(Context& context, const AtCommand& /*command*/) {
  PhoneBook book(context, own_numbers);
  for (const auto& [number, entry] : book.entries(1, book.size()))
    context.lines.push_back(fmt::format("+CNUM: {},{}", quoted(context.profile.charset, entry.name),
                                        number_fields(entry.number)));
}

}  // namespace

Rows phone_book_commands() {
  return {{.name = "+CPBS", .read = tell_book, .set = select_book, .test = list_books},
          {.name = "+CPBR", .set = read_entries, .test = tell_limits},
          {.name = "+CPBW", .set = write_entry, .test = tell_limits},
          {.name = "+CPBF", .set = find_entries},
          {.name = "+CNUM", .run = tell_own_numbers}};
}

}  // namespace softcard::modem
