#include "profiles/catalog/pysim/layouts.hpp"

#include <array>
#include <functional>
#include <map>
#include <sstream>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/identities.hpp"

namespace softcard::pysim {
namespace {

// A layout names pySim's fields in their order, each with its coding: a number of bits, or a word.
// A name that ends in * stands for all that start so, and 0 and 1 for bits that pySim drops.
#define NUMBER_TYPE "ext:1 type_of_number:3 numbering_plan_id:4 "
#define ADDRESS "length:8 " NUMBER_TYPE "call_number:number "
#define DIALLING "alpha_id:name len_of_bcd:8 " NUMBER_TYPE "dialing_nr:number "
#define KEYS "use_opc_instead_of_op:1 algorithm:4 key:hex op_opc:hex"

constexpr std::array layouts{
    "raw:hex",
    "iccid:digits",
    "imsi:imsi",
    "kc:hex cksn:8",
    "ksi*:8 ck*:hex ik*:hex",
    "acm_max:24",
    "max_start:24",
    "start_cs:24 start_ps:24",
    "accumulated_call_timer:24",
    "rfu:6 hide_in_oplmn:1 show_in_hplmn:1 spn:name",
    "ms_operation_mode:8 rfu1:8 rfu2:7 ofm:1 extensions:hex",
    "ms_operation_mode:8 rfu1:8 rfu2:7 ofm:1 rfu3:4 mnc_len:4 extensions:hex",
    "ms_operation_mode:8 0:12 ciphering_indicator:low csg_display_control:low prose_services:low "
    "extended_drx:low rfu:4 mnc_len:4 extensions:hex",
    "tmsi:hex lai:hex tmsi_time:8 lu_status:8",
    "tmsi:hex mcc_mnc:plmn lac:hex rfu:8 lu_status:8",
    "ptmsi:hex ptmsi_sig:hex rai:hex rau_status:8",
    "guti:hex last_visited_registered_tai:hex eps_update_status:8",
    "5g_guti:hex last_visited_registered_tai_in_5gs:hex 5gs_update_status:8",
    "mcc_mnc:plmn lac_min:hex lac_max:hex pnn_record_id:8",
    "mcc_mnc:plmn tac_min:hex tac_max:hex pnn_record_id:8",
    DIALLING,
    DIALLING "cap_conf_id:8 ext*:8",
    "record_type:8 extension_data:hex identifier:8",
    "mbi_voicemail:8 mbi_fax:8 mbi_email:8 mbi_other:8 mbi_videocall:8",
    "alpha_id:name 1:3 tp_vp:absent tp_dcs:absent tp_pid:absent tp_sc_addr:absent "
    "tp_dest_addr:absent " ADDRESS ADDRESS "tp_pid:hex tp_dcs:hex tp_vp_minutes:validity",
    "direction:implied status:8 remainder:hex",
    "last_used_tpmr:8 1:7 memory_capacity_exceeded:absent",
    "sms_record_id:8 sms_status_report:hex",
    "0:2 sres_deriv_func:second " KEYS,
    "0:1 only_4bytes_res_in_3g:1 sres_deriv_func_in_2g:second " KEYS,
    "r1:8 r2:8 r3:8 r4:8 r5:8 c1:hex c2:hex c3:hex c4:hex c5:hex",
    "skip_next_sqn_check:1 delta_max_check:1 age_limit_check:1 sqn_check:1 ind_len:4 rfu:5 "
    "dont_clear_amf_for_macs:1 aus_concealed:1 autn_concealed:1 delta_max:48 age_limit:48 "
    "freshness:48"};

#undef NUMBER_TYPE
#undef ADDRESS
#undef DIALLING
#undef KEYS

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

/// GSM 03.40 9.2.3.12.1
std::uint64_t validity(std::uint64_t minutes) {
  constexpr std::uint64_t day = 1440;
  if (minutes <= day / 2) return minutes / 5 - 1;
  if (minutes <= day) return (minutes - day / 2) / 30 + 143;
  return minutes <= 30 * day ? minutes / day + 166 : minutes / (7 * day) + 192;
}

Bytes swapped_digits(std::string digits) {
  for (char& digit : digits) {
    const std::size_t nibble = std::string_view("*#p?").find(digit);
    if (nibble != std::string_view::npos) digit = "abcd"[nibble];
  }
  Bytes bytes = from_hex(digits + (digits.size() % 2 == 0 ? "" : "f"));
  for (std::uint8_t& byte : bytes) byte = low_byte(byte << 4 | byte >> 4);
  return bytes;
}

/// "262-01", or "fff-ff"
Bytes network_bytes(const std::string& text) {
  if (text.size() != 6 && text.size() != 7) throw UsageError("is no network");
  return swapped_digits(text.substr(0, 3) + (text.size() == 7 ? text[6] : 'f') + text.substr(4, 2));
}

class FieldWriter {
 public:
  void add(const Node& field, const std::string& coding) {
    constexpr std::size_t number_size = 10;
    if (is_null(field) && coding != "number" && coding != "name") return;
    if (field.kind == Node::Kind::list) {
      for (const Node& item : field.items()) add_scalar(item, coding);
    } else if (coding == "number") {
      append(padded(field.as(swapped_digits), number_size, 0xFF));
    } else {
      add_scalar(field, coding);
    }
  }

  void add_bits(std::uint64_t value, std::size_t count) {
    while (count-- > 0) {
      if (bits_++ % 8 == 0) bytes_.push_back(0);
      bytes_.back() = low_byte(bytes_.back() | (value >> count & 1) << (7 - (bits_ - 1) % 8));
    }
  }

  /// The name gets the room that the other fields leave.
  Bytes finish(std::size_t size, std::size_t unnamed_tail) {
    if (name_ == nullptr) return bytes_;
    if (bytes_.size() + unnamed_tail > size) name_->fail("does not fit");
    const Bytes name = name_->as(gsm::encode_name, size - bytes_.size() - unnamed_tail);
    bytes_.insert(bytes_.begin() + name_at_, name.begin(), name.end());
    return bytes_;
  }

 private:
  void append(ByteView bytes) {
    for (const std::uint8_t byte : bytes) add_bits(byte, 8);
  }

  void add_scalar(const Node& field, const std::string& coding) {
    if (coding == "name") {
      name_ = &field;
      name_at_ = std::ssize(bytes_);
    } else if (coding == "low") {  // Flags that count from the lowest bit of a nibble.
      flags_ |= value_of(field, 1) << flag_count_;
      if (++flag_count_ == 4) add_bits(flags_, 4);
    } else if (coding == "hex") {
      append(field.as(from_hex));
    } else if (coding == "digits") {
      append(field.as(swapped_digits));
    } else if (coding == "imsi") {
      append(field.as(gsm::encode_imsi));
    } else if (coding == "plmn") {
      append(field.as(network_bytes));
    } else if (coding == "absent") {
      add_bits(1 - value_of(field, 1), 1);
    } else if (coding == "second") {
      add_bits(value_of(field, 2) - 1, 1);
    } else if (coding == "validity") {
      add_bits(validity(value_of(field, 32)), 8);
    } else if (coding != "implied") {
      add_bits(value_of(field, std::stoul(coding)), std::stoul(coding));
    }
  }

  Bytes bytes_;
  std::size_t bits_ = 0;
  const Node* name_ = nullptr;
  std::ptrdiff_t name_at_ = 0;
  std::uint64_t flags_ = 0;
  unsigned flag_count_ = 0;
};

void collect_fields(const Node& node, std::vector<const Node*>& fields) {
  if (node.kind != Node::Kind::map) return fields.push_back(&node);
  for (const Node& child : node.children) collect_fields(child, fields);
}

struct Slot {
  std::string name;
  std::string coding;

  bool is_filler() const { return name == "0" || name == "1"; }
  bool takes(const Node* field) const {
    return name.ends_with('*') ? field->key.starts_with(name.substr(0, name.size() - 1))
                               : field->key == name;
  }
};

std::vector<Slot> slots_of(const char* layout) {
  std::vector<Slot> slots;
  std::istringstream words(layout);
  for (std::string word; words >> word;)
    slots.push_back({word.substr(0, word.find(':')), word.substr(word.find(':') + 1)});
  return slots;
}

}  // namespace

bool is_null(const Node& node) {
  return node.kind == Node::Kind::scalar && (node.text.empty() || node.text == "null");
}

std::optional<Bytes> encode_fields(const Node& fields, std::size_t size) {
  std::vector<const Node*> given;
  collect_fields(fields, given);
  for (const char* layout : layouts) {
    const std::vector<Slot> slots = slots_of(layout);
    std::vector<Slot> named = slots;
    std::erase_if(named, std::mem_fn(&Slot::is_filler));
    if (!std::ranges::equal(named, given, std::mem_fn(&Slot::takes))) continue;
    FieldWriter writer;
    auto field = given.begin();
    for (const Slot& slot : slots) {
      if (slot.is_filler()) {
        writer.add_bits(slot.name == "1" ? ~0U : 0, std::stoul(slot.coding));
      } else {
        writer.add(**field++, slot.coding);
      }
    }
    // Of EF MSISDN, pySim drops the two bytes after the number.
    return writer.finish(size, slots.back().name == "dialing_nr" ? 2 : 0);
  }
  return std::nullopt;
}

}  // namespace softcard::pysim
