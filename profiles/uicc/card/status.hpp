// TS 102 221 10.2.1, TS 31.102 7.3.1 and TS 102 222
#pragma once

#include "card-core/apdu.hpp"

namespace softcard::uicc {

namespace sw {
using namespace softcard::sw;

inline constexpr StatusWord response_waiting{0x6100};
inline constexpr StatusWord warning{0x6200};
inline constexpr StatusWord nothing_found{0x6282};
inline constexpr StatusWord file_deactivated{0x6283};
inline constexpr StatusWord file_terminated{0x6285};
inline constexpr StatusWord more_available{0x62F1};
inline constexpr StatusWord more_expected{0x63F1};
inline constexpr StatusWord tries_left{0x63C0};
inline constexpr StatusWord not_carried_out{0x6400};
inline constexpr StatusWord memory_problem{0x6581};
inline constexpr StatusWord no_such_channel{0x6881};
inline constexpr StatusWord no_secure_messaging{0x6882};
inline constexpr StatusWord wrong_structure{0x6981};
inline constexpr StatusWord access_denied{0x6982};
inline constexpr StatusWord blocked{0x6983};
inline constexpr StatusWord invalidated{0x6984};
inline constexpr StatusWord not_now{0x6985};
inline constexpr StatusWord no_ef_selected{0x6986};
inline constexpr StatusWord wrong_data{0x6A80};
inline constexpr StatusWord unsupported{0x6A81};
inline constexpr StatusWord file_not_found{0x6A82};
inline constexpr StatusWord record_not_found{0x6A83};
inline constexpr StatusWord no_room{0x6A84};
inline constexpr StatusWord wrong_p1_p2{0x6A86};
inline constexpr StatusWord lc_contradicts_p1_p2{0x6A87};
inline constexpr StatusWord not_found{0x6A88};
inline constexpr StatusWord name_taken{0x6A8A};
inline constexpr StatusWord wrong_le{0x6C00};
inline constexpr StatusWord wrong_mac{0x9862};
inline constexpr StatusWord no_such_context{0x9864};
}  // namespace sw

}  // namespace softcard::uicc
