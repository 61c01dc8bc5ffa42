// A record of EF SMS: a status byte, the service centre, and a TPDU of GSM 03.40.
#pragma once

#include <optional>

#include "card-core/tlv.hpp"

namespace softcard::gsm {

struct Sms {
  enum class Status : std::uint8_t { read = 1, unread = 3, sent = 5, unsent = 7 };

  Status status = Status::unread;
  std::string service_centre;
  bool incoming = true;
  std::string party;  // The sender of an incoming message, the recipient of an outgoing one.
  std::string time;   // Of an incoming message: "2024-05-17 09:30:00 +02:00".
  std::string text;   // Hex, if the message is not text.

  /// Of a decoded record. The parts of a long message share a reference.
  struct Part {
    unsigned reference = 0;
    unsigned count = 1;
    unsigned number = 1;

    /// Nothing for any other element of a user data header.
    static std::optional<Part> in_element(const Tlv& element);
    bool is_sound() const { return number >= 1 && number <= count; }
  } part;
};

inline constexpr std::size_t sms_record_size = 176;

const std::vector<std::string_view>& sms_status_names();  // In the order of the values.
std::string_view name_of(Sms::Status status);

/// One record, or for a long text several, which `reference` ties together. Throws UsageError.
std::vector<Bytes> encode_sms(const Sms& sms, std::uint8_t reference);

/// The service centre and the TPDU of a used record, without what fills it up.
ByteView pdu_in(ByteView record);

/// Nothing for a free record, and for one that is not a well-formed DELIVER or SUBMIT.
std::optional<Sms> decode_sms(ByteView record);

}  // namespace softcard::gsm
