#include "profiles/gsm/host/family.hpp"

#include "card-core/en726/chv.hpp"
#include "card-core/stored_card.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/rules.hpp"
#include "profiles/gsm/host/decoders.hpp"
#include "profiles/kit/chv_settings.hpp"

namespace softcard::gsm {
namespace {

class Sim final : public StoredCard<Session> {
  using StoredCard::StoredCard;

  Session start_session(const Memory& memory) const override { return gsm::start_session(memory); }

  Response execute(const Command& command, Memory& memory, Session& session) override {
    return dispatch({command, memory, session});
  }

  StatusWord memory_failure(const Command& /*command*/, Session& session) const override {
    session.waiting.clear();
    return sw::memory_problem;
  }

  SessionView view(const Memory& memory, const Session& session,
                   std::uint8_t /*cla*/) const override {
    return {.current = session.selection.file(),
            .rights = en726::right_names(memory, session.rights)};
  }
};

Bytes verify(std::string_view code, std::string_view value) {
  constexpr std::array<std::uint8_t, 6> references{1, 2, 1, 2, 0x0A, 0x0B};
  return padded_verify(
      gsm_class, references[parse_choice(code, {"1", "2", "pin1", "pin2", "adm1", "adm2"})], value);
}

Secrecy secrecy(const Command& command, const Memory& memory, const Path& current) {
  constexpr std::uint8_t read_binary = 0xB0;
  constexpr std::uint8_t read_record = 0xB2;
  constexpr std::uint8_t authenticate = 0x88;
  constexpr std::uint8_t write_ki = 0xD4;
  const File* file = memory.files.find(current);
  const bool secret_file = holds_secret(memory, current);
  // A key is one even if it is sent to a file that turns out not to be selected.
  const bool may_be_key = file == nullptr || file->is_directory();
  const bool updates = command.ins == 0xD6 || command.ins == 0xDC;
  return {.command = (updates && (secret_file || may_be_key)) ||
                     (command.ins == write_ki && command.p1 != 0),
          .answer = command.ins == authenticate ||
                    (secret_file && (command.ins == read_binary || command.ins == read_record))};
}

}  // namespace

std::unique_ptr<LocalCard> SimFamily::card(Nvm nvm) const {
  return std::make_unique<Sim>(std::move(nvm));
}

const Dialect& SimFamily::dialect() const {
  static const Dialect dialect{
      .cla = gsm_class,
      .select_p2 = 0,
      .verify = verify,
      .command_name = command_name,
      .secrecy = secrecy,
      .retried = [](const Command&,
                    unsigned retries) { return sw::done_after_retries.with(retries); },
      .meanings = with_en726_meanings({})};
  return dialect;
}

void SimFamily::complete(CardView& view, const Memory& memory, Secrets secrets) const {
  const File* imsi = memory.files.find(path::imsi);
  en726::add_life_cycle(view, memory, imsi == nullptr || all_equal(imsi->content, erased));
  view.state.push_back({"free memory", std::to_string(free_memory(memory)) + " bytes"});
  for (FileView& shown : view.files) {
    const Path real = resolved(memory, shown.path);
    shown.access = en726::access_facts(memory, conditions_of(memory, real));
    if (real != shown.path) {
      const File& file = memory.file(real);
      shown.structure = file.structure;
      shown.size = file.content.size();
      shown.record_length = file.record_length;
      shown.active = file.active;
      shown.decoded = {{"same file as", real.text()}};
    } else if (secrets == Secrets::masked && holds_secret(memory, shown.path)) {
      shown.content.reset();
    } else {
      shown.decoded = decode_file(memory, shown.path);
    }
    shown.explained = !shown.decoded.empty();
  }
}

const Family& family() {
  static const SimFamily instance;
  return instance;
}

}  // namespace softcard::gsm
