#include "driver/links/modem/terminal/terminal.hpp"

#include "card-core/bit_table.hpp"
#include "card-core/en726/status.hpp"
#include "card-core/instructions.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/kit/transmit.hpp"
#include "profiles/telecom/card/codings/identities.hpp"
#include "profiles/telecom/card/fcp.hpp"
#include "profiles/telecom/card/restricted_dialling.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::modem {
namespace {

// These are P1 and P2 of SELECT (TS 102 221 11.1.1.2).
constexpr std::uint8_t select_by_id = 0x00;
constexpr std::uint8_t select_by_name = 0x04;
constexpr std::uint8_t select_by_path = 0x08;
constexpr std::uint8_t return_fcp = 0x04;
constexpr std::uint8_t return_no_data = 0x0C;

constexpr std::uint8_t absolute_record = 0x04;

// These are values of SW1, after which SW2 is a length.
constexpr std::uint8_t proactive_command_pending = 0x91;
constexpr std::uint8_t data_download_error = 0x9E;

// GSM 11.11 9.3
bool says_invalidated(ByteView sim_header) {
  constexpr std::size_t status_offset = 11;
  return sim_header.size() > status_offset && !has_bit(sim_header.subspan(status_offset), 0);
}

/// GSM 11.11 9.2.1
File shape_in_sim_header(ByteView given) {
  constexpr std::size_t size_offset = 2;
  constexpr std::size_t structure_offset = 13;
  constexpr std::size_t record_length_offset = 14;
  constexpr std::uint8_t transparent = 0;
  const Bytes header = padded(given, record_length_offset + 1, 0);
  const Bytes content(word(header[size_offset], header[size_offset + 1]));
  const bool active = !says_invalidated(header);
  if (header[structure_offset] == transparent)
    return {.structure = Structure::transparent, .active = active, .content = content};
  return {.structure = Structure::linear_fixed,
          .active = active,
          .record_length = header[record_length_offset],
          .content = content};
}

bool has_succeeded_after_retries(StatusWord status) {
  constexpr std::uint16_t without_count = 0xFFF0;
  const StatusWord kind{static_cast<std::uint16_t>(status.value & without_count)};
  return kind == en726::sw::successful_after_update_retries || kind == sw::successful_after_retries;
}

}  // namespace

void Terminal::start() {
  is_started_ = false;
  has_news_ = true;
  proactive_length_ = 0;
  if (card_.reset().empty()) throw Refused(Failure::card_failure);
  application_ = find_usim();
  if (select_application().status != sw::ok) {
    // An eUICC without a profile stays within reach, so that a client can enable one.
    if (!has_isdr()) throw Refused(Failure::card_failure);
    application_ = uicc::start_of_usim_aid;
    select({});
  }
  send_profile();
  is_started_ = true;
}

void Terminal::send_profile() {
  // TS 102 223 5.2. It has downloads, menus, UCS2, every command of bytes 3 and 4, and the browser.
  const Bytes profile{0x1F, 0xE1, 0xFF, 0xFF, 0, 0, 0, 0x08, 0x40};
  run(make_apdu({toolkit_class(), ins::terminal_profile, 0, 0}, profile));
}

void Terminal::poll() {
  ask({toolkit_class(), ins::status, 0, 0}, 0);
}

Bytes Terminal::find_usim() {
  const Bytes& usim_aid = uicc::start_of_usim_aid;
  const Response selected = exchange(select_application_command(interindustry_class, usim_aid));
  return selected.status.is_error() ? Bytes() : usim_aid;
}

bool Terminal::has_isdr() {
  return exchange(select_application_command(interindustry_class, euicc::isdr_aid)).status ==
         sw::ok;
}

Bytes Terminal::select_application_command(std::uint8_t cla, ByteView aid) {
  return make_apdu({cla, ins::select, select_by_name, return_no_data}, aid);
}

Response Terminal::exchange(ByteView apdu) {
  const Bytes answer = card_.transmit(apdu);
  if (status_of(answer) == sw::mute) {
    is_started_ = false;
    has_news_ = true;
    throw Refused(Failure::card_failure);
  }
  return {to_bytes(data_of(answer)), status_of(answer)};
}

Response Terminal::run(ByteView apdu) {
  // The modem fetches only once, and leaves a wrong length to ask().
  bool has_fetched = false;
  const auto fetches = [&has_fetched](StatusWord status) {
    const bool has_data = status.has_response_data() || status.sw1() == data_download_error;
    return has_data && !std::exchange(has_fetched, true);
  };
  const FetchRules rules{.fetches = fetches, .corrects_length = [](StatusWord) { return false; }};
  const auto transmit = [this](ByteView command) { return exchange(command).encode(); };
  const Bytes answer = transmit_and_fetch(transmit, apdu, rules);

  Response response(to_bytes(data_of(answer)), status_of(answer));
  if (response.status.sw1() == proactive_command_pending) {
    proactive_length_ = response.status.sw2();
    response.status = sw::ok;
  }
  return response;
}

Response Terminal::ask(std::array<std::uint8_t, 4> header, std::uint8_t length) {
  Response response = run(join(header, Bytes{length}));
  if (length != 0 || !response.status.corrects_length()) return response;
  return run(join(header, Bytes{response.status.sw2()}));
}

Response Terminal::fetch_after_warning() {
  return ask({interindustry_class, ins::get_response, 0, 0}, 0);
}

// A client may have selected anything through +CSIM, so nothing is taken to be current.
Response Terminal::select(const Path& path) {
  if (is_usim()) return select_on_usim(path);
  return telecom::guards_dialling(path) ? select_and_rehabilitate(path) : select_on_sim(path);
}

// A SIM with fixed dialling invalidates this file, to stop a phone that would not honour that
// (TS 51.011 11.2.1).
Response Terminal::select_and_rehabilitate(const Path& path) {
  Response header = select_on_sim(path);
  if (!says_invalidated(header.data)) return header;
  const bool has_fixed_dialling = says_invalidated(select_on_sim({df_telecom, ef_adn}).data);
  select_on_sim(path);
  if (!has_fixed_dialling) return header;
  const StatusWord status = run(Bytes{sim_class, ins::activate_file, 0, 0, 0}).status;
  return status == sw::ok ? select_on_sim(path) : Response(status);
}

Response Terminal::select_application() {
  return select({is_usim() ? current_application : df_gsm});
}

Response Terminal::select_on_usim(const Path& path) {
  const bool is_in_application = Path{current_application}.contains(path);
  if (is_in_application) run(select_application_command(interindustry_class, application_));
  const std::uint8_t method = path.is_root() ? select_by_id : select_by_path;
  Response response =
      run(make_apdu({interindustry_class, ins::select, method, return_fcp}, path.ids_to_select()));
  if (response.status == sw::selected_file_deactivated) return fetch_after_warning();
  return response;
}

Response Terminal::select_on_sim(const Path& path) {
  const auto command_for = [](ByteView id) {
    return make_apdu({sim_class, ins::select, 0, 0}, id);
  };
  const Bytes all_ids = path.all_ids();
  ByteView ids = all_ids;
  while (ids.size() > sizeof(FileId)) {
    Response directory = exchange(command_for(ids.first(sizeof(FileId))));
    if (directory.status.is_error()) return directory;
    ids = ids.subspan(sizeof(FileId));
  }
  return run(command_for(ids));
}

File Terminal::open(const Path& path) {
  const Response header = select(path);
  require_success(header.status);
  if (!is_usim()) return shape_in_sim_header(header.data);
  return telecom::Fcp(header.data).file().value_or(File());
}

File Terminal::read(const Path& path) {
  File file = open(path);
  if (file.has_records()) {
    for (std::size_t number = 1; number <= file.record_count(); ++number)
      file.write_record(number, read_record(file, number));
    return file;
  }
  const std::size_t size = std::exchange(file.content, {}).size();
  while (file.content.size() < size) {
    const std::size_t offset = file.content.size();
    const std::size_t length = std::min<std::size_t>(size - offset, UINT8_MAX);
    const Response piece =
        ask({file_class(), ins::read_binary, low_byte(offset >> 8), low_byte(offset)},
            low_byte(length));
    require_success(piece.status);
    if (piece.data.empty()) throw Refused(Failure::card_failure);
    append(file.content, piece.data);
  }
  return file;
}

std::string Terminal::imsi() {
  const std::optional<std::string> digits =
      telecom::decode_imsi(read(path_of(ef_imsi, df_gsm)).content);
  if (!digits) throw Refused(Failure::card_failure);
  return *digits;
}

void Terminal::write_binary(std::size_t offset, ByteView bytes) {
  const Bytes command =
      make_apdu({file_class(), ins::update_binary, low_byte(offset >> 8), low_byte(offset)}, bytes);
  require_written(run(command).status);
}

Bytes Terminal::read_record(const File& file, std::size_t number) {
  if (number == 0 || number > file.record_count()) throw Refused(Failure::bad_index);
  const Response record = ask({file_class(), ins::read_record, low_byte(number), absolute_record},
                              low_byte(file.record_length));
  require_success(record.status);
  return padded(record.data, file.record_length, 0xFF);
}

void Terminal::write_record(std::size_t number, ByteView record) {
  const Bytes command =
      make_apdu({file_class(), ins::update_record, low_byte(number), absolute_record}, record);
  require_written(run(command).status);
}

void Terminal::require_written(StatusWord status) {
  if (!has_succeeded_after_retries(status)) require_success(status);
}

bool Terminal::is_access_denied(StatusWord status) {
  return status == en726::sw::access_condition_not_fulfilled ||
         status == sw::security_status_not_satisfied;
}

bool Terminal::is_missing(StatusWord status) {
  return status == en726::sw::file_id_not_found || status == sw::file_not_found;
}

void Terminal::require_success(StatusWord status) {
  if (status == sw::ok) return;
  if (is_missing(status)) throw Refused(Failure::not_found);
  if (status == en726::sw::contradicts_invalidation_status) throw Refused(Failure::not_allowed);
  if (!is_access_denied(status)) throw Refused(Failure::card_failure);
  switch (lock()) {
    case Lock::open: throw Refused(Failure::not_allowed);
    case Lock::needs_pin: throw Refused(Failure::pin_needed);
    case Lock::needs_puk: throw Refused(Failure::puk_needed);
    case Lock::blocked_for_good: throw Refused(Failure::card_failure);
  }
}

}  // namespace softcard::modem
