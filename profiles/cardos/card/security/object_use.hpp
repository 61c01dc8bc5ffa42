// Using an object: its checks, its counters, and what follows when one runs out (2.3.1).
#pragma once

#include "profiles/cardos/card/call.hpp"
#include "profiles/cardos/card/security/algorithms.hpp"

namespace softcard::cardos {

/// The key in an object and its further components, if it is fit for this use.
Result<Key> key_of(const Call& call, const Found& found, std::initializer_list<Purpose> purposes,
                   Usage usage);

/// Runs a comparison under the object's error counter. Gives 9000, 6300 or 6581.
StatusWord attempt(const Call& call, Found& found, const std::function<bool()>& matches);

/// Takes one from the UseCounter.
void count_use(const Call& call, Found& found);

/// A PIN or challenge/response test: attempt(), the UseCounter, and the right.
StatusWord run_test(const Call& call, Found& test, const std::function<bool()>& matches,
                    bool counts_as_use = true);

/// Reads it again. One object may serve a command twice, as its target and as an SM key.
void refresh(const Call& call, Found& found);

/// Writes back the object's counters and data.
void store(const Call& call, const Found& found);

/// The random number, which serves once, if it is long enough for the object.
Result<Bytes> take_random(Bytes& random, const Object& object);

}  // namespace softcard::cardos
