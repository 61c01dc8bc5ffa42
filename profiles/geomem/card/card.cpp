#include "profiles/geomem/card/card.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/en726/headers.hpp"
#include "card-core/en726/selection.hpp"
#include "card-core/stored_card.hpp"

namespace softcard::geomem {
namespace {

namespace sw = en726::sw;
using en726::Action;
using en726::code_size;

constexpr std::uint8_t select_instruction = 0xA4;
constexpr StatusWord wrong_p1{0x6B01};
constexpr StatusWord wrong_p2{0x6B02};
constexpr StatusWord file_without_data{0x6F13};

struct Session {
  Path current;
  en726::Rights rights;
  Bytes waiting;
  bool shut_down = false;
};

struct Call {
  const Command& command;
  Memory& memory;
  Session& session;
};

Bytes header_of(const Memory& memory, const Path& path) {
  constexpr std::uint8_t three_volts = 0x10;  // 4.1. The clock must not stop (4.2).
  const File& file = memory.file(path);
  return file.is_directory() ? en726::directory_header(memory, path, 0, three_volts)
                             : en726::file_header(path.id(), file, file.access);
}

/// 9.8: once its unblock code is blocked, a CHV is of no use ever again.
bool is_blocked(const Memory& memory, unsigned number) {
  const auto [chv, unblock_code] = en726::chv_names(number);
  const SecretCode* unblocker = memory.codes.find(unblock_code);
  return memory.codes.at(chv).blocked() || (unblocker != nullptr && unblocker->blocked());
}

// 6.1
bool fulfils(const Call& call, en726::Level level) {
  if (level != en726::level::chv1 && level != en726::level::chv2)
    return level == en726::level::always;
  const SecretCode* chv = call.memory.codes.find(en726::chv_names(level).chv);
  return chv != nullptr && !is_blocked(call.memory, level) &&
         (!chv->enabled || call.session.rights[level]);
}

// 8.1
Refusal check_integrity(const Call& call, const Path& path) {
  call.session.shut_down = call.memory.damaged.contains(path);
  return call.session.shut_down ? Refusal(sw::mute) : std::nullopt;
}

/// P3 must announce exactly the data that follows, and `size` bytes of it. Only SELECT, which
/// has an answer, may come with an Le as well.
Refusal check_data(const Command& command, std::size_t size) {
  const bool stray_byte = command.le && !command.data.empty() && command.ins != select_instruction;
  const bool right =
      !command.malformed && !command.extended && !stray_byte && command.data.size() == size;
  return right ? Refusal() : sw::wrong_length.with(size);
}

Refusal check_asks_for_data(const Command& command) {
  const bool right = !command.malformed && !command.extended && command.data.empty() && command.le;
  return right ? Refusal() : sw::wrong_length;
}

// 9.1
Response select(const Call& call) {
  if (call.command.p1p2() != 0) return sw::wrong_parameters;
  if (const Refusal refusal = check_data(call.command, sizeof(FileId))) return *refusal;
  const Path& current = call.session.current;
  const auto path = en726::selectable(
      call.memory, call.memory.files.at(current).is_directory() ? current : current.parent(),
      word(call.command.data[0], call.command.data[1]));
  if (!path) return sw::not_found;
  if (const Refusal refusal = check_integrity(call, *path)) return *refusal;
  call.session.current = *path;
  call.session.waiting = header_of(call.memory, *path);
  return sw::response_waiting.with(call.session.waiting.size());
}

Response get_response(const Call& call) {
  if (call.command.p1p2() != 0) return sw::wrong_parameters;
  if (const Refusal refusal = check_asks_for_data(call.command)) return *refusal;
  return en726::get_response(call.command, call.session.waiting);
}

// 9.2.1 and 9.3.1, in the order of those tables
Refusal check_block(const Call& call, Action action, std::size_t length) {
  const File& file = call.memory.files.at(call.session.current);
  if (file.is_directory()) return sw::no_ef_selected;
  if (const Refusal refusal = check_integrity(call, call.session.current)) return refusal;
  if (file.structure != Structure::transparent) return sw::wrong_file_type;
  if (!fulfils(call, level_for(file, action))) return sw::access_denied;
  if (!file.active) return sw::contradicts_invalidation;
  if (file.content.empty()) return file_without_data;
  if (call.command.p1p2() > file.content.size()) return sw::wrong_parameters;
  if (call.command.p1p2() + length > file.content.size()) return sw::wrong_length;
  return std::nullopt;
}

// 9.2
Response write_binary(const Call& call) {
  const ByteView data = call.command.data;
  if (check_data(call.command, data.size()) || (data.empty() && !call.command.is_bare()))
    return sw::wrong_length;
  if (const Refusal refusal = check_block(call, Action::update, data.size())) return *refusal;
  call.memory.files.edit(call.session.current).write(call.command.p1p2(), data);
  return sw::ok;
}

// 9.3
Response read_binary(const Call& call) {
  const std::size_t length = call.command.le.value_or(0);
  if (const Refusal refusal = check_asks_for_data(call.command)) return *refusal;
  if (const Refusal refusal = check_block(call, Action::read, length)) return *refusal;
  return to_bytes(ByteView(call.memory.files.at(call.session.current).content)
                      .subspan(call.command.p1p2(), length));
}

/// What tells the four commands of 9.4 to 9.7 apart.
struct ChvProcedure {
  std::size_t data_size;
  std::string_view prohibition;
  bool needs_enabled;
  void (*on_success)(SecretCode& chv, ByteView data);
};

Response run(const ChvProcedure& procedure, const Call& call) {
  const std::uint8_t number = call.command.p2;
  if (call.command.p1 != 0) return wrong_p1;
  if (number != 1 && number != 2) return wrong_p2;
  if (const Refusal refusal = check_data(call.command, procedure.data_size)) return *refusal;

  const std::string name = en726::chv_names(number).chv;
  const SecretCode* chv = call.memory.codes.find(name);
  if (chv == nullptr) return sw::no_such_code;
  if (chv->attributes.contains(procedure.prohibition) || chv->enabled != procedure.needs_enabled ||
      is_blocked(call.memory, number)) {
    return sw::contradicts_code_state;
  }
  SecretCode& presented = call.memory.codes.edit(name);
  const StatusWord status =
      en726::present(presented, call.command.data.first(code_size), call.session.rights);
  if (status == sw::ok) procedure.on_success(presented, call.command.data);
  return status;
}

constexpr ChvProcedure verify{code_size, "", true, [](SecretCode&, ByteView) {}};
constexpr ChvProcedure change{
    2 * code_size, attribute::no_change, true,
    [](SecretCode& chv, ByteView data) { chv.value = to_bytes(data.last(code_size)); }};
constexpr ChvProcedure disable{code_size, attribute::no_disable, true,
                               [](SecretCode& chv, ByteView) { chv.enabled = false; }};
constexpr ChvProcedure enable{code_size, attribute::no_enable, false,
                              [](SecretCode& chv, ByteView) { chv.enabled = true; }};

bool is_used_up(const SecretCode& unblock_code) {
  const auto uses = unblock_code.attributes.find(attribute::uses_left);
  return uses != unblock_code.attributes.end() && to_number(uses->second) == 0;
}

// 9.8
Response unblock(const Call& call) {
  if (call.command.p1 != 0 || call.command.p2 > 2) return sw::wrong_parameters;
  if (const Refusal refusal = check_data(call.command, 2 * code_size)) return *refusal;
  const auto [chv, name] = en726::chv_names(call.command.p2 == 2 ? 2 : 1);
  auto& codes = call.memory.codes;
  if (codes.find(chv) == nullptr || codes.find(name) == nullptr) return sw::no_such_code;
  if (codes.at(name).blocked() || is_used_up(codes.at(name))) return sw::code_blocked;

  SecretCode& unblock_code = codes.edit(name);
  if (const auto uses = unblock_code.attributes.find(attribute::uses_left);
      uses != unblock_code.attributes.end()) {
    uses->second = from_number(to_number(uses->second) - 1, 1);
  }
  const StatusWord status =
      en726::unblock(codes.edit(chv), unblock_code, call.command.data.first(code_size),
                     call.command.data.last(code_size), call.session.rights);
  return status != sw::ok && is_used_up(unblock_code) ? sw::code_blocked : status;
}

struct Row {
  std::uint8_t ins;
  const char* name;
  Response (*handler)(const Call&);
};

// clang-format off
constexpr Row table[] = {
  {0xA4, "SELECT",       select},
  {0xC0, "GET RESPONSE", get_response},
  {0xD6, "WRITE BINARY", write_binary},
  {0xB0, "READ BINARY",  read_binary},
  {0x20, "VERIFY CHV",   [](const Call& call) { return run(verify, call); }},
  {0x24, "CHANGE CHV",   [](const Call& call) { return run(change, call); }},
  {0x26, "DISABLE CHV",  [](const Call& call) { return run(disable, call); }},
  {0x28, "ENABLE CHV",   [](const Call& call) { return run(enable, call); }},
  {0x2C, "UNBLOCK CHV",  unblock},
};
// clang-format on

class Geomem final : public StoredCard<Session> {
  using StoredCard::StoredCard;

  // 8.1: damage that a reset does not clear leaves the card dead.
  Session start_session(const Memory& memory) const override {
    return {.waiting = header_of(memory, Path()), .shut_down = !memory.damaged.empty()};
  }

  bool is_mute(const Session& session) const override { return session.shut_down; }

  Response execute(const Command& command, Memory& memory, Session& session) override {
    if (command.cla != card_class) return sw::unknown_class;
    const Row* row = std::ranges::find(table, command.ins, &Row::ins);
    if (row == std::end(table) || row->handler != get_response) session.waiting.clear();
    if (row == std::end(table)) return sw::unknown_instruction;
    return row->handler({command, memory, session});
  }

  StatusWord memory_failure(const Command& /*command*/, Session& session) const override {
    session.waiting.clear();
    return sw::memory_problem;
  }

  Path selected_file(const Session& session, std::uint8_t /*cla*/) const override {
    return session.current;
  }

  std::vector<std::string> right_names(const Memory& memory,
                                       const Session& session) const override {
    return en726::right_names(memory, session.rights);
  }

  void follow_change(const Memory& before, const Memory& memory, Session& session) const override {
    session.rights = en726::lasting_rights(before, memory, session.rights);
    if (memory.files.find(session.current) == nullptr)
      session.current = memory.nearest_directory(session.current);
  }
};

}  // namespace

std::string_view command_name(const Command& command) {
  const Row* row = std::ranges::find(table, command.ins, &Row::ins);
  return command.cla == card_class && row != std::end(table) ? row->name : "";
}

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<Geomem>(std::move(nvm));
}

}  // namespace softcard::geomem
