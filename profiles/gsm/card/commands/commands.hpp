// The handlers. Each may rely on the checks that its row in the command table names.
// Section numbers are those of GSM 11.11 v5.0.0 unless they say otherwise.
#pragma once

#include "profiles/gsm/card/call.hpp"

namespace softcard::gsm {

// selection.cpp
Response select(const Call& call);
Response status(const Call& call);
Response get_response(const Call& call);
Response invalidate(const Call& call);
Response rehabilitate(const Call& call);

// binary.cpp
Response read_binary(const Call& call);
Response update_binary(const Call& call);

// records.cpp
Response read_record(const Call& call);
Response update_record(const Call& call);
Response seek(const Call& call);
Response increase(const Call& call);

// security.cpp
Response verify_chv(const Call& call);
Response change_chv(const Call& call);
Response disable_chv(const Call& call);
Response enable_chv(const Call& call);
Response unblock_chv(const Call& call);
Response run_gsm_algorithm(const Call& call);

// administration.cpp
Response create_file(const Call& call);
Response delete_file(const Call& call);
Response resize_file(const Call& call);
Response write_ki(const Call& call);

}  // namespace softcard::gsm
