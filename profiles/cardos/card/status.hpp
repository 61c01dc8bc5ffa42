// Table 3.38-1. Throughout this folder, section numbers are those of the CardOS/M4 User's Manual.
#pragma once

#include "card-core/apdu.hpp"

namespace softcard::cardos {

namespace sw {
using namespace softcard::sw;

inline constexpr StatusWord deactivated{0x6283};
inline constexpr StatusWord terminated{0x6285};
inline constexpr StatusWord authentication_failed{0x6300};
inline constexpr StatusWord eeprom_error{0x6581};
inline constexpr StatusWord channel_unsupported{0x6881};
inline constexpr StatusWord sm_unsupported{0x6882};
inline constexpr StatusWord chaining_error{0x6884};
inline constexpr StatusWord wrong_structure{0x6981};
inline constexpr StatusWord right_not_granted{0x6982};
inline constexpr StatusWord object_blocked{0x6983};
inline constexpr StatusWord invalid_object{0x6984};
inline constexpr StatusWord no_random_number{0x6985};
inline constexpr StatusWord no_current_ef{0x6986};
inline constexpr StatusWord sm_key_not_found{0x6987};
inline constexpr StatusWord invalid_sm_key{0x6988};
inline constexpr StatusWord invalid_data{0x6A80};
inline constexpr StatusWord unsupported{0x6A81};
inline constexpr StatusWord file_not_found{0x6A82};
inline constexpr StatusWord not_found{0x6A83};  // A record or an object.
inline constexpr StatusWord no_room{0x6A84};
inline constexpr StatusWord broken_tlv{0x6A85};
inline constexpr StatusWord invalid_p1_p2{0x6A86};
inline constexpr StatusWord lc_contradicts_p1_p2{0x6A87};
inline constexpr StatusWord no_such_data{0x6A88};
inline constexpr StatusWord wrong_le{0x6C00};
inline constexpr StatusWord checksum_error{0x6F81};
inline constexpr StatusWord no_xram{0x6F82};
inline constexpr StatusWord bad_key_format{0x6F85};
inline constexpr StatusWord eeprom_weak{0x9001};
inline constexpr StatusWord overflow{0x9850};
}  // namespace sw

/// A value, or the status word that says why there is none.
template <class Value>
class Result {
 public:
  Result(Value value) : value_(std::move(value)) {}
  Result(StatusWord refusal) : status_(refusal) {}

  explicit operator bool() const { return status_ == sw::ok; }
  StatusWord status() const { return status_; }
  Value& operator*() { return value_; }
  Value* operator->() { return &value_; }

 private:
  Value value_{};
  StatusWord status_ = sw::ok;
};

inline Response respond(Result<Bytes> result) {
  return {std::move(*result), result.status()};
}

}  // namespace softcard::cardos
