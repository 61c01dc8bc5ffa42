#pragma once

#include <memory>
#include <optional>

#include "card-core/crypto/tuak.hpp"
#include "profiles/telecom/card/algorithms.hpp"

namespace softcard::uicc {

/// The keys for one kind of authentication, and how they are used.
struct Credentials {
  telecom::Keys keys;            // Here "xor" is the test algorithm of TS 34.108.
  bool xor_of_gsm = false;       // The test algorithm is that of TS 51.010 instead.
  bool short_res = false;        // RES has four bytes.
  bool sres_starts_res = false;  // SRES is made by the second conversion of TS 55.205.
  crypto::MilenageConstants constants;
  std::optional<crypto::TuakParameters> tuak;  // With these, `keys` has TOPc in place of OPc.
  std::size_t xor_res_size = 16;
  bool conceals_sqn = true;

  /// Gives the test algorithm or TUAK if that is set, and else Milenage.
  std::unique_ptr<crypto::AkaFunctions> functions(ByteView rand) const;

  /// Gives SRES and then Kc.
  Bytes gsm_answer(ByteView rand) const;
};

enum class SecurityContext { gsm, umts };

/// These give those of a key file or of a profile package, if there are any, and else those of the
/// settings. They give nothing for an algorithm that the card lacks, or if there are no keys.
std::optional<Credentials> credentials_of_sim(const Memory& memory);
std::optional<Credentials> credentials_of(const Memory& memory, const Path& application,
                                          SecurityContext context);

}  // namespace softcard::uicc
