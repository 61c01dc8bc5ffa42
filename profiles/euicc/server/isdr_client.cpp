#include "profiles/euicc/server/isdr_client.hpp"

#include <fmt/format.h>

#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/kit/transmit.hpp"
#include "softcard/error.hpp"

namespace softcard::euicc::server {
namespace {

std::string status_and_cause(StatusWord status) {
  const bool lacks_isdr = status == sw::class_not_supported ||
                          status == sw::instruction_not_supported || status == sw::file_not_found;
  return fmt::format("{:04X}{}", status.value, lacks_isdr ? ", so it is no eUICC" : "");
}

}  // namespace

IsdrClient::IsdrClient(Card& card) : card_(card) {
  constexpr std::uint8_t last_channel = 19;
  const Bytes opened = exchange(Bytes{0x00, ins::manage_channel, 0x00, 0x00, 0x01});
  const ByteView number = data_of(opened);
  if (!status_of(opened).is_success() || number.size() != 1 || number[0] > last_channel)
    throw Error("the card opens no logical channel, and says " +
                status_and_cause(status_of(opened)));
  channel_ = number[0];

  constexpr std::uint8_t by_df_name = 0x04;
  const StatusWord selected =
      status_of(exchange(make_apdu({interindustry_class(), ins::select, by_df_name, 0}, isdr_aid)));
  if (selected.is_success()) return;
  close();
  throw Error("the card answers the SELECT of the ISD-R with " + status_and_cause(selected));
}

Bytes IsdrClient::call(ByteView request) {
  constexpr std::size_t block_size = 255;
  constexpr std::uint8_t proprietary = 0x80;
  const auto cla = low_byte(proprietary | interindustry_class());
  Bytes answer;
  for (std::uint8_t number = 0; !request.empty(); ++number) {
    const ByteView block = request.first(std::min(request.size(), block_size));
    request = request.subspan(block.size());
    const std::uint8_t p1 = request.empty() ? last_block : more_blocks;
    answer = exchange(make_apdu({cla, ins::store_data, p1, number}, block));
    const StatusWord status = status_of(answer);
    if (status == sw::memory_failure) throw Error("the card cannot write to its memory (6581)");
    if (!status.is_success())
      throw Error(fmt::format("the card answers STORE DATA with {:04X}", status.value));
  }
  return to_bytes(data_of(answer));
}

// A card that is mute by now has no channel left to close.
void IsdrClient::close() {
  constexpr std::uint8_t close_channel = 0x80;
  transmit(Bytes{0x00, ins::manage_channel, close_channel, channel_, 0x00});
}

Bytes IsdrClient::transmit(ByteView command) try {
  return card_.transmit(command);
} catch (const Error&) {
  has_lost_card_ = true;
  throw;
}

Bytes IsdrClient::exchange(ByteView command) {
  Bytes answer = transmit_and_fetch([this](ByteView apdu) { return transmit(apdu); }, command);
  is_card_mute_ = status_of(answer) == sw::mute;
  if (is_card_mute_) throw Error("the card does not answer until it is reset");
  return answer;
}

// TS 102 221 10.1.1
std::uint8_t IsdrClient::interindustry_class() const {
  constexpr std::uint8_t first_further_channel = 4;
  constexpr std::uint8_t further_class = 0x40;
  if (channel_ < first_further_channel) return channel_;
  return low_byte(further_class | (channel_ - first_further_channel));
}

}  // namespace softcard::euicc::server
