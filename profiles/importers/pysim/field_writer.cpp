#include "profiles/importers/pysim/field_writer.hpp"

#include <map>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "profiles/telecom/card/codings/alphabet.hpp"
#include "profiles/telecom/card/codings/identities.hpp"

namespace softcard::pysim {
namespace {

/// A word that means something else in another field has its field's name before it.
const std::map<std::string, unsigned> field_words{{"false", 0},
                                                  {"true", 1},
                                                  {"unknown", 0},
                                                  {"international", 1},
                                                  {"type_of_number national", 2},
                                                  {"network_specific", 3},
                                                  {"short_code", 4},
                                                  {"isdn_e164", 1},
                                                  {"numbering_plan_id national", 8},
                                                  {"private", 9},
                                                  {"type_of_number reserved_for_extension", 7},
                                                  {"numbering_plan_id reserved_for_extension", 15},
                                                  {"normal", 0},
                                                  {"normal_and_specific_facilities", 1},
                                                  {"maintenance_off_line", 2},
                                                  {"cell_test", 4},
                                                  {"type_approval", 0x80},
                                                  {"type_approval_and_specific_facilities", 0x81},
                                                  {"updated", 0},
                                                  {"not_updated", 1},
                                                  {"plmn_not_allowed", 2},
                                                  {"roaming_not_allowed", 2},
                                                  {"location_area_not_allowed", 3},
                                                  {"routing_area_not_allowed", 3},
                                                  {"free_space", 0},
                                                  {"message_read", 1},
                                                  {"message_to_be_read", 3},
                                                  {"sent_status_not_requested", 5},
                                                  {"message_to_be_sent", 7},
                                                  {"sent_status_req_but_not_received", 0x0D},
                                                  {"sent_status_req_rx_not_stored_smsr", 0x15},
                                                  {"sent_status_req_rx_stored_smsr", 0x1D},
                                                  {"comp128v1", 1},
                                                  {"comp128v2", 2},
                                                  {"comp128v3", 3},
                                                  {"milenage", 4},
                                                  {"xor", 15}};

std::uint64_t value_of(const Node& field, std::size_t bits) {
  for (const std::string& word : {field.key + ' ' + field.scalar(), field.scalar()}) {
    if (field_words.contains(word)) return field_words.at(word);
  }
  return field.as(parse_number, 0, (std::uint64_t{1} << bits) - 1);
}

// GSM 03.40 9.2.3.12.1 counts in steps of 5 minutes, half hours, days and weeks.
std::uint64_t validity_period(std::uint64_t minutes) {
  constexpr std::uint64_t day = 1440;
  if (minutes <= day / 2) return minutes / 5 - 1;
  if (minutes <= day) return (minutes - day / 2) / 30 + 143;
  if (minutes <= 30 * day) return minutes / day + 166;
  return minutes / (7 * day) + 192;
}

Bytes swapped_digits(std::string digits) {
  constexpr std::string_view signs = "*#p?";
  constexpr std::string_view their_nibbles = "abcd";
  for (char& digit : digits) {
    const std::size_t sign = signs.find(digit);
    if (sign != signs.npos) digit = their_nibbles[sign];
  }
  if (digits.size() % 2 != 0) digits += 'f';
  return with_swapped_nibbles(from_hex(digits));
}

/// Encodes a network such as "262-01", or the erased "fff-ff".
Bytes network_bytes(const std::string& text) {
  if (text.size() != 6 && text.size() != 7) throw UsageError("is no network");
  const std::string mcc = text.substr(0, 3);
  const std::string mnc = text.substr(4);
  const char third_of_mnc = mnc.size() == 3 ? mnc[2] : 'f';
  return swapped_digits(mcc + third_of_mnc + mnc.substr(0, 2));
}

}  // namespace

bool is_null(const Node& node) {
  return node.kind == Node::Kind::scalar && (node.text.empty() || node.text == "null");
}

void FieldWriter::add(const Node& field, const std::string& coding) {
  constexpr std::size_t number_size = 10;
  if (is_null(field) && coding != "number" && coding != "name") return;
  if (field.kind == Node::Kind::list) {
    for (const Node& item : field.items()) add_scalar(item, coding);
  } else if (coding == "number") {
    add_bytes(padded(field.as(swapped_digits), number_size, 0xFF));
  } else {
    add_scalar(field, coding);
  }
}

void FieldWriter::add_bits(std::uint64_t value, std::size_t count) {
  for (std::size_t left = count; left > 0; --left) {
    const std::size_t used_in_byte = bit_count_ % 8;
    if (used_in_byte == 0) bytes_.push_back(0);
    const bool is_set = ((value >> (left - 1)) & 1) != 0;
    if (is_set) bytes_.back() |= low_byte(0x80 >> used_in_byte);
    ++bit_count_;
  }
}

Bytes FieldWriter::finish(std::size_t size, std::size_t unnamed_tail) {
  if (name_ == nullptr) return bytes_;
  if (bytes_.size() + unnamed_tail > size) name_->fail("does not fit");
  const Bytes name = name_->as(telecom::encode_name, size - bytes_.size() - unnamed_tail);
  bytes_.insert(bytes_.begin() + name_at_, name.begin(), name.end());
  return bytes_;
}

void FieldWriter::add_bytes(ByteView bytes) {
  for (const std::uint8_t byte : bytes) add_bits(byte, 8);
}

void FieldWriter::add_scalar(const Node& field, const std::string& coding) {
  if (coding == "name") {
    name_ = &field;
    name_at_ = std::ssize(bytes_);
  } else if (coding == "low") {
    flags_ |= value_of(field, 1) << flag_count_;
    ++flag_count_;
    if (flag_count_ == 4) add_bits(flags_, 4);
  } else if (coding == "hex") {
    add_bytes(field.as(from_hex));
  } else if (coding == "digits") {
    add_bytes(field.as(swapped_digits));
  } else if (coding == "imsi") {
    add_bytes(field.as(telecom::encode_imsi));
  } else if (coding == "plmn") {
    add_bytes(field.as(network_bytes));
  } else if (coding == "absent") {
    add_bits(1 - value_of(field, 1), 1);
  } else if (coding == "second") {
    add_bits(value_of(field, 2) - 1, 1);
  } else if (coding == "validity") {
    add_bits(validity_period(value_of(field, 32)), 8);
  } else if (coding != "implied") {
    const std::size_t bits = std::stoul(coding);
    add_bits(value_of(field, bits), bits);
  }
}

}  // namespace softcard::pysim
