// The status words that EN 726-3 and GSM 11.11 add to those of ISO 7816.
#pragma once

#include "card-core/apdu.hpp"

namespace softcard::en726::sw {

using namespace softcard::sw;

inline constexpr StatusWord response_waiting{0x9F00};
inline constexpr StatusWord done_after_retries{0x9200};
inline constexpr StatusWord memory_problem{0x9240};
inline constexpr StatusWord no_ef_selected{0x9400};
inline constexpr StatusWord out_of_range{0x9402};
inline constexpr StatusWord not_found{0x9404};
inline constexpr StatusWord wrong_file_type{0x9408};
inline constexpr StatusWord no_such_code{0x9802};
inline constexpr StatusWord access_denied{0x9804};
inline constexpr StatusWord contradicts_code_state{0x9808};
inline constexpr StatusWord contradicts_invalidation{0x9810};
inline constexpr StatusWord code_blocked{0x9840};
inline constexpr StatusWord maximum_reached{0x9850};

// The administrative commands of TS 102 222 answer as ISO 7816-4 does.
inline constexpr StatusWord wrong_structure{0x6981};
inline constexpr StatusWord not_authorised{0x6982};
inline constexpr StatusWord bad_template{0x6A80};
inline constexpr StatusWord no_such_file{0x6A82};
inline constexpr StatusWord no_room{0x6A84};
inline constexpr StatusWord id_taken{0x6A89};

}  // namespace softcard::en726::sw
