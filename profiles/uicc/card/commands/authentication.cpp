#include "card-core/crypto/primitives.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/credentials.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"
#include "profiles/uicc/card/suci.hpp"

namespace softcard::uicc {
namespace {

constexpr std::size_t challenge_size = 16;
constexpr std::size_t sres_size = 4;

enum Service : unsigned { gsm_access = 27, gsm_security_context = 38 };

bool offers(const Call& call, Service service) {
  return has_service(call.memory, call.channel.application.value_or(Path()), service);
}

Bytes with_length(ByteView value) {
  return join(Bytes{low_byte(value.size())}, value);
}

Response in_gsm_context(const Call& call, const Credentials& credentials, ByteView rand) {
  if (!offers(call, gsm_security_context)) return sw::no_such_context;
  const Bytes answer = credentials.gsm_answer(rand);
  return call.announce(join(with_length(ByteView(answer).first(sres_size)),
                            with_length(ByteView(answer).subspan(sres_size))));
}

// TS 33.102 6.3.3. AUTN is the concealed SQN, the AMF and the MAC.
Response in_3g_context(const Call& call, const Credentials& credentials, SequenceNumbers numbers,
                       ByteView rand, ByteView autn) {
  enum : std::uint8_t { success = 0xDB, out_of_sync = 0xDC };
  const auto functions = credentials.functions(rand);
  const Bytes sqn = exclusive_or(autn.first(sqn_size), functions->ak());
  if (!crypto::same_secret(functions->mac(sqn, autn.subspan(sqn_size, 2)), autn.last(8)))
    return sw::wrong_mac;
  if (!numbers.accept(call.memory, to_number(sqn))) {
    const Bytes own = from_number(numbers.highest(), sqn_size);
    const Bytes auts =
        join(exclusive_or(own, functions->resync_ak()), functions->resync_mac(own, Bytes(2)));
    return call.announce(join(Bytes{out_of_sync}, with_length(auts)));
  }
  const Bytes kc = with_length(ByteView(functions->gsm_answer()).subspan(sres_size));
  Bytes res = functions->res();
  if (credentials.short_res) res.resize(sres_size);
  return call.announce(join(Bytes{success}, with_length(res), with_length(functions->ck()),
                            with_length(functions->ik()), offers(call, gsm_access) ? kc : Bytes()));
}

}  // namespace

// 11.1.16 and TS 31.102 7.1
Response authenticate(const Call& call) {
  enum : std::uint8_t { gsm_context = 0x80, umts_context = 0x81 };
  const Command& command = call.command;
  const bool is_a_context = command.p2 >= gsm_context && command.p2 <= 0x86 && command.p2 != 0x83;
  if (command.p1 != 0 || !is_a_context) return sw::wrong_p1_p2;
  if (command.p2 > umts_context) return sw::no_such_context;
  const std::size_t fields = command.p2 == gsm_context ? 1 : 2;
  const ByteView data = command.data;
  if (data.size() != fields * (1 + challenge_size)) return sw::wrong_length;
  if (data[0] != challenge_size || data.last(1 + challenge_size)[0] != challenge_size)
    return sw::wrong_length;
  const std::optional<Path>& application = call.application();
  if (!application || !application->contains(call.selection.directory) ||
      !call.memory.file(*application).active)
    return sw::not_now;
  if (!call.fulfils(en726::level::chv1)) return sw::access_denied;
  const ByteView rand = data.subspan(1, challenge_size);
  const Context context = command.p2 == gsm_context ? Context::gsm : Context::umts;
  const std::optional<Credentials> credentials = credentials_of(call.memory, *application, context);
  if (!credentials) return sw::unsupported;
  if (context == Context::gsm) return in_gsm_context(call, *credentials, rand);
  return in_3g_context(call, *credentials, {call.memory, *application}, rand,
                       data.last(challenge_size));
}

// 11.1.18
Response get_challenge(const Call& call) {
  if (call.command.p1p2() != 0) return sw::wrong_p1_p2;
  return crypto::random_bytes(call.command.le.value_or(256));
}

}  // namespace softcard::uicc
