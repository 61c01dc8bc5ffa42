#include "driver/links/modem/terminal.hpp"

#include "card-core/en726/chv.hpp"
#include "profiles/gsm/card/fcp.hpp"
#include "profiles/uicc/card/pin_references.hpp"

namespace softcard::modem {
namespace {

enum Instruction : std::uint8_t {
  select_file = 0xA4,
  read_binary = 0xB0,
  read_one_record = 0xB2,
  update_record = 0xDC,
  get_response = 0xC0,
  verify = 0x20,
  unblock = 0x2C
};

constexpr std::uint8_t absolute_record = 4;

bool is_denial(StatusWord status) {
  return status.value == 0x9804 || status.value == 0x6982;
}

/// GSM 11.11 9.2.1
File shape_in_sim_header(ByteView header) {
  const Bytes whole = padded(header, 15, 0);
  return {.structure = whole[13] == 0 ? Structure::transparent : Structure::linear_fixed,
          .record_length = whole[13] == 0 ? 0U : whole[14],
          .content = Bytes(word(whole[2], whole[3]))};
}

/// Of PIN 1 or 2 in the application with this FCP, where the Universal PIN may stand in (TS 102
/// 221 9.5.2).
std::uint8_t key_of(unsigned number, ByteView fcp) {
  const Bytes universal_in_use{0x95, 0x01, 0x08, 0x83, 0x01, 0x11};
  return number == 2 ? 0x81 : contains(fcp, universal_in_use) ? 0x11 : 0x01;
}

}  // namespace

void Terminal::start() {
  is_started_ = false;
  announced_ = 0;
  if (card_.reset().empty()) throw Refused(Failure::card_failure);
  application_ = find_usim();
  if (select(is_usim() ? Path{current_application} : Path{df_gsm}).status != sw::ok)
    throw Refused(Failure::card_failure);
  send_profile();
  is_started_ = true;
}

// TS 102 223 5.2: downloads, menus and UCS2, and every command of bytes 3 and 4 and the browser.
void Terminal::send_profile() {
  run(make_apdu({toolkit_class(), 0x10, 0, 0}, Bytes{0x1F, 0xE1, 0xFF, 0xFF, 0, 0, 0, 0x08, 0x40}));
}

Bytes Terminal::find_usim() {
  const Bytes usim{0xA0, 0, 0, 0, 0x87, 0x10, 0x02};
  return exchange(make_apdu({0, select_file, 4, 0x0C}, usim)).status.is_error() ? Bytes() : usim;
}

Response Terminal::exchange(ByteView apdu) {
  Bytes answer = card_.transmit(apdu);
  const StatusWord status = status_of(answer);
  if (status == sw::mute) {
    is_started_ = false;
    throw Refused(Failure::card_failure);
  }
  answer.erase(answer.end() - 2, answer.end());
  return {std::move(answer), status};
}

Response Terminal::run(ByteView apdu) {
  Response response = exchange(apdu);
  if (response.status.announces_answer() || response.status.sw1() == 0x9E)
    response = exchange(
        Bytes{low_byte(apdu[0] == 0x80 ? 0 : apdu[0]), get_response, 0, 0, response.status.sw2()});
  if (response.status.sw1() == 0x91) announced_ = std::exchange(response.status, sw::ok).sw2();
  return response;
}

Response Terminal::ask(std::array<std::uint8_t, 4> header, std::uint8_t size) {
  Response response = run(join(header, Bytes{size}));
  if (size != 0 || !response.status.corrects_length()) return response;
  return run(join(header, Bytes{response.status.sw2()}));
}

// A client may have selected anything through +CSIM, so nothing is taken to be current.
Response Terminal::select(const Path& path) {
  if (is_usim()) {
    const bool is_in_application = Path{current_application}.contains(path);
    if (is_in_application) run(make_apdu({0, select_file, 4, 0x0C}, application_));
    Response response =
        run(make_apdu({0, select_file, low_byte(path.is_root() ? 0 : 8), 4}, path.ids_to_select()));
    return response.status.value == 0x6283 ? ask({0, get_response, 0, 0}, 0) : std::move(response);
  }
  for (Bytes ids = path.all_ids();; ids.erase(ids.begin(), ids.begin() + 2)) {
    const Bytes apdu = make_apdu({file_class(), select_file, 0, 0}, ByteView(ids).first(2));
    if (ids.size() == 2) return run(apdu);
    if (Response above = exchange(apdu); above.status.is_error()) return above;
  }
}

File Terminal::open(const Path& path) {
  const Response header = select(path);
  require_success(header.status);
  return is_usim() ? gsm::Fcp(header.data).file().value_or(File())
                   : shape_in_sim_header(header.data);
}

File Terminal::read(const Path& path) {
  File file = open(path);
  for (std::size_t number = 1; number <= file.record_count(); ++number)
    file.write_record(number, read_record(file, number));
  if (file.has_records()) return file;
  const Response content = ask({file_class(), read_binary, 0, 0},
                               low_byte(std::min<std::size_t>(file.content.size(), 255)));
  require_success(content.status);
  file.content = content.data;
  return file;
}

Bytes Terminal::read_record(const File& file, std::size_t number) {
  if (number == 0 || number > file.record_count()) throw Refused(Failure::bad_index);
  const Response record = ask({file_class(), read_one_record, low_byte(number), absolute_record},
                              low_byte(file.record_length));
  require_success(record.status);
  return padded(record.data, file.record_length, 0xFF);
}

void Terminal::write_record(std::size_t number, ByteView record) {
  const StatusWord status =
      run(make_apdu({file_class(), update_record, low_byte(number), absolute_record}, record))
          .status;
  const bool was_retried = (status.value & 0xFFF0) == 0x9200 || (status.value & 0xFFF0) == 0x63C0;
  if (!was_retried) require_success(status);
}

// Only a file that needs the PIN shows whether it has been given.
Lock Terminal::lock() {
  select(place_of(0x6F07, df_gsm));
  if (!is_denial(ask({file_class(), read_binary, 0, 0}, 1).status)) return Lock::open;
  return tries_left(1, false) > 0 ? Lock::pin : tries_left(1, true) > 0 ? Lock::puk : Lock::dead;
}

bool Terminal::pin_is_enabled() {
  const Bytes header = select(is_usim() ? Path{current_application} : Path{df_gsm}).data;
  if (!is_usim()) return (padded(header, 14, 0)[13] & 0x80) == 0;
  return uicc::listed_keys(
      gsm::Fcp(header).find(uicc::pin_status_tag).value_or(ByteView()))[key_of(1, header)];
}

unsigned Terminal::tries_left(unsigned number, bool of_puk) {
  if (!is_usim())
    return low_nibble(
        padded(select({df_gsm}).data, 22, 0)[18 + 2 * (number - 1) + (of_puk ? 1 : 0)]);
  const std::uint8_t key = key_of(number, select({current_application}).data);
  const StatusWord status = run(Bytes{0, of_puk ? unblock : verify, 0, key, 0}).status;
  return status.sw1() == 0x63 ? low_nibble(status.sw2()) : status == sw::ok ? 3 : 0;
}

// A code that no card could have costs no try.
void Terminal::present(std::uint8_t instruction, unsigned number,
                       const std::vector<std::string>& codes) {
  Bytes data;
  for (const std::string& code : codes) {
    if (code.size() > en726::code_size || !en726::is_valid_chv(en726::encode_code(code)))
      throw Refused(Failure::wrong_code);
    append(data, en726::encode_code(code));
  }
  if (instruction == unblock && codes[0].size() != en726::code_size)
    throw Refused(Failure::wrong_code);
  const unsigned reference = is_usim() ? key_of(number, select({current_application}).data)
                             : number == 1 && instruction == unblock ? 0
                                                                     : number;
  const StatusWord status =
      run(make_apdu({file_class(), instruction, 0, low_byte(reference)}, data)).status;
  if (status == sw::ok) return;
  const bool is_blocked =
      status.value == 0x9840 || status.value == 0x6983 || status.value == 0x63C0;
  if (is_blocked)
    throw Refused(instruction == unblock ? Failure::card_failure
                  : number == 1          ? Failure::puk_needed
                                         : Failure::puk2_needed);
  throw Refused(status.value == 0x9804 || status.sw1() == 0x63 ? Failure::wrong_code
                                                               : Failure::not_allowed);
}

void Terminal::require_success(StatusWord status) {
  if (status == sw::ok) return;
  if (status.value == 0x9404 || status.value == 0x6A82) throw Refused(Failure::not_found);
  if (!is_denial(status)) throw Refused(Failure::card_failure);
  constexpr std::array by_lock{Failure::not_allowed, Failure::pin_needed, Failure::puk_needed,
                               Failure::card_failure};
  throw Refused(by_lock.at(static_cast<std::size_t>(lock())));
}

}  // namespace softcard::modem
