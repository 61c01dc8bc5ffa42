// Fixed and barred dialling (TS 51.011 11.2.1, 11.5.1 and annex C). The card invalidates two files
// that a phone cannot do without. One that does not know the restriction does not know to
// rehabilitate them either, and so cannot get around it.
#pragma once

#include "profiles/gsm/card/call.hpp"

namespace softcard::gsm {

/// IMSI and LOCI
bool guards_dialling(const Path& path);

/// Once in a session, as one of the two is selected.
void enforce_restricted_dialling(const Call& call);

/// Barred dialling works through call control, so only a phone that has announced it may go on.
bool may_rehabilitate(const Call& call);

}  // namespace softcard::gsm
