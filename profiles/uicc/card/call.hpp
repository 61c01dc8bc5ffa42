// Section numbers in this folder are those of ETSI TS 102 221, unless they say otherwise.
#pragma once

#include "profiles/gsm/card/call.hpp"

namespace softcard::uicc {

namespace sw {
using namespace softcard::sw;

inline constexpr StatusWord response_waiting{0x6100};
inline constexpr StatusWord nothing_found{0x6282};
inline constexpr StatusWord file_deactivated{0x6283};
inline constexpr StatusWord file_terminated{0x6285};
inline constexpr StatusWord tries_left{0x63C0};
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
inline constexpr StatusWord wrong_p1_p2{0x6A86};
inline constexpr StatusWord lc_contradicts_p1_p2{0x6A87};
inline constexpr StatusWord no_such_key{0x6A88};
inline constexpr StatusWord wrong_le{0x6C00};
inline constexpr StatusWord wrong_mac{0x9862};
inline constexpr StatusWord no_such_context{0x9864};
}  // namespace sw

/// The value that says that TERMINATE CARD USAGE has run.
inline constexpr const char* terminated_value = "terminated";

inline constexpr std::size_t channel_count = 4;

struct Channel {
  gsm::Selection selection;
  std::optional<Path> application;
};

/// Class A0 works on the basic channel, and both classes share the rights.
struct Session {
  /// During a command it has that channel's selection.
  gsm::Session sim;
  std::array<std::optional<Channel>, channel_count> channels{Channel()};
  std::size_t last_channel = 0;  // Whose answer may be waiting.
};

/// The SIM's call, so that its handlers can be used, and what a UICC adds.
struct Call : gsm::Call {
  Session& card;
  std::size_t channel_number;

  Channel& channel() const;

  /// The same call with other parameters, which must outlive it.
  gsm::Call as(const Command& other) const { return {other, memory, session}; }
};

}  // namespace softcard::uicc
