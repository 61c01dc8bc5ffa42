#include "card-core/crypto/primitives.hpp"
#include "profiles/uicc/card/aka_parameters.hpp"
#include "profiles/uicc/card/authentication_coding.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/credentials.hpp"
#include "profiles/uicc/card/pin_references.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"
#include "profiles/uicc/card/suci.hpp"

namespace softcard::uicc {
namespace {

using telecom::sres_size;

constexpr std::size_t challenge_size = 16;
constexpr std::size_t rand_field_size = 1 + challenge_size;

enum Service : unsigned { gsm_access = 27, gsm_security_context = 38 };

/// The parts of an AUTN (TS 33.102 6.3.2).
struct AuthenticationToken {
  explicit AuthenticationToken(ByteView autn)
      : concealed_sqn(autn.first(sqn_size)),
        amf(autn.subspan(sqn_size, amf_size)),
        mac(autn.subspan(sqn_size + amf_size)) {}

  static constexpr std::size_t amf_size = 2;

  ByteView concealed_sqn;
  ByteView amf;
  ByteView mac;
};

/// The data is RAND after its length. For the 3G context, AUTN follows likewise.
bool has_challenge(ByteView data, std::optional<std::size_t> autn_size) {
  if (data.size() < rand_field_size || data.front() != challenge_size) return false;
  const ByteView rest = data.subspan(rand_field_size);
  return autn_size ? rest.size() == 1 + *autn_size && rest.front() == *autn_size : rest.empty();
}

/// Only TUAK may have a longer MAC.
std::size_t autn_size_for(const std::optional<Credentials>& credentials) {
  if (!credentials || !credentials->tuak) return challenge_size;
  return sqn_size + AuthenticationToken::amf_size + credentials->tuak->mac_size;
}

Response in_gsm_context(const Call& call, const Path& application, const Credentials& credentials,
                        ByteView rand) {
  if (!has_service(call.memory, application, gsm_security_context))
    return sw::security_context_not_supported;
  const Bytes answer = credentials.gsm_answer(rand);
  const ByteView sres = ByteView(answer).first(sres_size);
  const ByteView kc = ByteView(answer).subspan(sres_size);
  return call.keep_for_get_response(join(with_length(sres), with_length(kc)));
}

// TS 33.102 6.3.3
Response in_3g_context(const Call& call, const Path& application, const Credentials& credentials,
                       ByteView rand) {
  const AuthenticationToken token(call.command.data.subspan(rand_field_size + 1));
  const auto functions = credentials.functions(rand);
  const Bytes sqn = exclusive_or(token.concealed_sqn, functions->ak());
  if (!crypto::same_secret(functions->mac(sqn, token.amf), token.mac)) return sw::incorrect_mac;

  SequenceNumbers numbers(call.memory, application);
  if (!numbers.accept(call.memory, to_number(sqn))) {
    const Bytes own_sqn = from_number(numbers.highest(), sqn_size);
    const Bytes zero_amf(AuthenticationToken::amf_size);
    const Bytes auts = join(exclusive_or(own_sqn, functions->resync_ak()),
                            functions->resync_mac(own_sqn, zero_amf));
    return call.keep_for_get_response(join(Bytes{synchronization_failure}, with_length(auts)));
  }

  Bytes res = functions->res();
  if (credentials.short_res) res.resize(sres_size);
  Bytes answer = join(Bytes{successful_authentication}, with_length(res),
                      with_length(functions->ck()), with_length(functions->ik()));
  if (has_service(call.memory, application, gsm_access)) {
    const Bytes for_gsm = functions->gsm_answer();
    append(answer, with_length(ByteView(for_gsm).subspan(sres_size)));
  }
  return call.keep_for_get_response(std::move(answer));
}

/// A profile package may limit how often the keys are used. Gives false once that is reached.
bool count_authentication(Memory& memory, const Path& application) {
  AkaParameters parameters = AkaParameters::of(memory, application);
  std::optional<std::uint64_t>& left = parameters.authentications_left;
  if (!left) return true;
  if (*left == 0) return false;
  --*left;
  parameters.store(memory, application);
  return true;
}

}  // namespace

// 11.1.16 and TS 31.102 7.1
Response authenticate(const Call& call, const Context& context) {
  enum : std::uint8_t { reserved = 0x83, last_defined = 0x86 };
  const Command& command = call.command;
  const bool is_defined =
      command.p2 >= gsm_context && command.p2 <= last_defined && command.p2 != reserved;
  if (command.p1 != 0 || !is_defined) return sw::incorrect_p1_p2;
  if (command.p2 > umts_context) return sw::security_context_not_supported;
  const bool is_gsm = command.p2 == gsm_context;
  const auto kind = is_gsm ? SecurityContext::gsm : SecurityContext::umts;
  const std::optional<Path> application = current_application(call, context);
  std::optional<Credentials> credentials;
  if (application) credentials = credentials_of(call.memory, *application, kind);
  const auto autn_size = is_gsm ? std::nullopt : std::optional(autn_size_for(credentials));
  if (!has_challenge(command.data, autn_size)) return sw::wrong_length;

  if (!application || !call.memory.file(*application).active)
    return sw::conditions_of_use_not_satisfied;
  if (!has_application_pin(call, *application)) return sw::security_status_not_satisfied;
  if (!credentials) return sw::function_not_supported;
  if (!count_authentication(call.memory, *application)) return sw::technical_problem;

  const ByteView rand = command.data.subspan(1, challenge_size);
  if (is_gsm) return in_gsm_context(call, *application, *credentials, rand);
  return in_3g_context(call, *application, *credentials, rand);
}

// 11.1.18
Response get_challenge(const Call& call, const Context& /*context*/) {
  if (call.command.p1p2() != 0) return sw::incorrect_p1_p2;
  return crypto::random_bytes(call.command.le.value_or(max_short_le));
}

}  // namespace softcard::uicc
