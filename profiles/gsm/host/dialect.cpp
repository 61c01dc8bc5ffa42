#include "card-core/text/values.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/ota/reassembly.hpp"
#include "profiles/gsm/card/toolkit/objects.hpp"
#include "profiles/gsm/host/decoders.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/gsm/host/toolkit.hpp"

namespace softcard::gsm {
namespace {

Bytes unblock_pin(const Memory& /*card*/, std::string_view code, std::string_view puk,
                  std::string_view pin) {
  return padded_unblock(gsm_class, pin_number(code) == 1 ? 0 : 2, puk, pin);
}

Bytes verify(const Memory& /*card*/, std::string_view code, std::string_view value) {
  constexpr std::array<std::uint8_t, 6> references{1, 2, 1, 2, 0x0A, 0x0B};
  return padded_verify(
      gsm_class, references[parse_choice(code, {"1", "2", "pin1", "pin2", "adm1", "adm2"})], value);
}

/// Whether the command carries a hidden input, or a script that is not ciphered. The later parts of
/// a packet do not say which they are.
Secrecy toolkit_secrecy(const Command& command) {
  if (command.ins == response_instruction) {
    const TlvList objects = objects_in(command.data);
    return {.command = toolkit::type_in(objects) == toolkit::Type::get_input &&
                       (toolkit::qualifier_in(objects) & toolkit::qualifier::hidden) != 0};
  }
  const auto message =
      command.ins == envelope_instruction ? ota::Delivery::in_envelope(command.data) : std::nullopt;
  const auto header = message ? message->header() : std::nullopt;
  const bool is_later_part = message && message->part.count > 1;
  if (!header) return {.command = is_later_part, .answer = is_later_part};
  return {.command = !header->level().protection.is_ciphered,
          .answer = !header->receipt_protection().is_ciphered};
}

}  // namespace

Secrecy secrecy(const Command& command, const Memory& memory, const Path& current,
                const Neighbour& neighbour) {
  constexpr std::uint8_t read_binary = 0xB0;
  constexpr std::uint8_t read_record = 0xB2;
  constexpr std::uint8_t authenticate = 0x88;
  constexpr std::uint8_t write_ki = 0xD4;
  const bool updates = command.ins == 0xD6 || command.ins == 0xDC;
  const bool reads = command.ins == read_binary || command.ins == read_record;
  const bool searches = command.ins == 0xA2;
  const bool secret_file =
      (reads || updates || searches) &&
      (holds_secret(memory, current) || neighbour.holds_secret(memory, current));
  // A key is one even if it is sent to a file that turns out not to be selected.
  const File* file = updates ? memory.files.find(current) : nullptr;
  const bool may_be_key = file == nullptr || file->is_directory();
  const Secrecy of_toolkit = toolkit_secrecy(command);
  return {.command = (updates && (secret_file || may_be_key)) || (searches && secret_file) ||
                     (command.ins == write_ki && command.p1 != 0) || of_toolkit.command,
          .answer = command.ins == authenticate || (secret_file && reads) || of_toolkit.answer};
}

Dialect dialect() {
  return {.cla = gsm_class,
          .select_p2 = 0,
          .verify = verify,
          .unblock = unblock_pin,
          .command_name = command_name,
          .secrecy = [](const Command& command, const Memory& memory,
                        const Path& current) { return secrecy(command, memory, current, {}); },
          .retried = [](const Command&,
                        unsigned retries) { return sw::done_after_retries.with(retries); },
          .meanings = with_en726_meanings({}),
          .explain = explain_toolkit};
}

}  // namespace softcard::gsm
