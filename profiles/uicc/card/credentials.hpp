#pragma once

#include <memory>

#include "card-core/crypto/aka.hpp"
#include "profiles/gsm/card/algorithms.hpp"

namespace softcard::uicc {

/// The keys for one kind of authentication, and how they are used.
struct Credentials {
  gsm::Keys keys;                // Here "xor" is the test algorithm of TS 34.108.
  bool xor_of_gsm = false;       // In its place, that of TS 51.010.
  bool short_res = false;        // RES has four bytes.
  bool sres_starts_res = false;  // The second conversion of TS 55.205, in place of the first.

  /// The test algorithm if that is set, and else Milenage.
  std::unique_ptr<crypto::AkaFunctions> functions(ByteView rand) const;

  /// SRES, then Kc.
  Bytes gsm_answer(ByteView rand) const;
};

enum class Context { gsm, umts };

/// Those of a key file, if there is one, and else those of the settings. Nothing if the file asks
/// for an algorithm that the card lacks.
std::optional<Credentials> credentials_of_sim(const Memory& memory);
std::optional<Credentials> credentials_of(const Memory& memory, const Path& application,
                                          Context context);

}  // namespace softcard::uicc
