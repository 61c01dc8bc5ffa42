#include "profiles/gsm/host/decoders.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bytes.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/identities.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"
#include "profiles/gsm/card/codings/services.hpp"
#include "profiles/gsm/card/codings/sms.hpp"
#include "profiles/gsm/card/layout.hpp"

namespace softcard::gsm {
namespace {

/// A transparent file's content, or one record.
struct Unit {
  ByteView bytes;
  std::string number;  // Of the record.
  const File* extensions;
  Phase phase;
};

Facts fact(std::string label, const std::optional<std::string>& value) {
  if (!value || value->empty()) return {};
  return {{std::move(label), *value}};
}

std::string listed(const std::vector<std::string>& items) {
  return fmt::format("{}", fmt::join(items, ", "));
}

Facts iccid(const Unit& unit) {
  return fact("ICCID", decode_iccid(unit.bytes));
}

Facts imsi(const Unit& unit) {
  return fact("IMSI", decode_imsi(unit.bytes));
}

Facts services(const Unit& unit) {
  std::map<ServiceState, std::vector<std::string>> by_state;
  for (unsigned number = 1; number <= 4 * unit.bytes.size(); ++number) {
    by_state[service_state(unit.bytes, number)].push_back(
        number <= service_names().size() ? std::string(service_names()[number - 1])
                                         : std::to_string(number));
  }
  Facts facts = fact("active", listed(by_state[ServiceState::active]));
  for (Fact& more : fact("inactive", listed(by_state[ServiceState::inactive])))
    facts.push_back(std::move(more));
  return facts;
}

template <std::size_t entry_size>
Facts networks(const Unit& unit) {
  return fact("networks", listed(decode_networks(unit.bytes, entry_size)));
}

Facts location(const Unit& unit) {
  constexpr std::array states{"updated", "not updated", "network not allowed", "area not allowed"};
  const ByteView tmsi = unit.bytes.first(4);
  const std::size_t state = unit.bytes[10] & 7;
  return {{"TMSI", all_equal(tmsi, erased) ? "none" : to_hex(tmsi)},
          {"network", decode_plmn(unit.bytes.subspan(4)).value_or("none")},
          {"area", to_hex(unit.bytes.subspan(7, 2))},
          {"status", state < states.size() ? states[state] : "reserved"}};
}

Facts provider(const Unit& unit) {
  return fact("name", decode_name(unit.bytes.subspan(1)));
}

Facts access_classes(const Unit& unit) {
  std::vector<std::string> classes;
  for (unsigned bit = 0; bit < 16; ++bit) {
    if ((to_number(unit.bytes.first(2)) >> bit & 1) != 0) classes.push_back(std::to_string(bit));
  }
  return fact("classes", listed(classes));
}

Facts units(const Unit& unit) {
  if (!unit.number.empty() && unit.number != "1") return {};  // The others are its past values.
  return fact(
      "units",
      std::to_string(to_number(unit.bytes.first(std::min<std::size_t>(3, unit.bytes.size())))));
}

Facts dialling(const Unit& unit) {
  DiallingRecord entry = decode_dialling_record(unit.bytes);
  if (unit.phase == Phase::one) entry.name = phase1_name(unit.bytes);
  if (unit.extensions != nullptr)
    entry.number.digits += extension_digits(*unit.extensions, entry.extension);
  const bool both = !entry.name.empty() && !entry.number.digits.empty();
  return fact(unit.number, entry.name + (both ? ", " : "") + entry.number.text());
}

Facts message(const Unit& unit) {
  const std::optional<Sms> sms = decode_sms(unit.bytes);
  if (!sms)
    return unit.bytes[0] % 2 == 0 || unit.bytes[0] == erased
               ? Facts()
               : fact(unit.number, "not a text message");
  return fact(unit.number,
              fmt::format("{}, {} {}{}: {}", name_of(sms->status), sms->incoming ? "from" : "to",
                          sms->party, sms->incoming ? ", " + sms->time : "", sms->text));
}

Facts service_centre(const Unit& unit) {
  return fact("service centre " + unit.number, decode_service_centre(unit.bytes));
}

struct Decoder {
  FileId directory;
  FileId file;
  std::size_t least_size;
  Facts (*decode)(const Unit&);
  FileId extensions = 0;
};

// clang-format off
constexpr Decoder decoders[] = {
  {0x3F00, 0x2FE2, 1,  iccid},
  {0x7F20, 0x6F07, 1,  imsi},
  {0x7F20, 0x6F30, 3,  networks<3>},
  {0x7F20, 0x6F37, 3,  units},
  {0x7F20, 0x6F38, 1,  services},
  {0x7F20, 0x6F39, 3,  units},
  {0x7F20, 0x6F46, 2,  provider},
  {0x7F20, 0x6F60, 5,  networks<5>},
  {0x7F20, 0x6F61, 5,  networks<5>},
  {0x7F20, 0x6F62, 5,  networks<5>},
  {0x7F20, 0x6F78, 2,  access_classes},
  {0x7F20, 0x6F7B, 3,  networks<3>},
  {0x7F20, 0x6F7E, 11, location},
  {0x7F20, 0x6FC7, 14, dialling, 0x6FC8},
  {0x7F10, 0x6F3A, 14, dialling, 0x6F4A},
  {0x7F10, 0x6F3B, 14, dialling, 0x6F4B},
  {0x7F10, 0x6F3C, 1,  message},
  {0x7F10, 0x6F40, 14, dialling, 0x6F4A},
  {0x7F10, 0x6F42, 28, service_centre},
  {0x7F10, 0x6F44, 14, dialling, 0x6F4A},
  {0x7F10, 0x6F49, 14, dialling, 0x6F4C},
};
// clang-format on

}  // namespace

Facts decode_file(const Memory& memory, const Path& path) {
  return decode_like(memory, path, path.parent().id());
}

Facts decode_like(const Memory& memory, const Path& path, FileId directory) {
  const auto* decoder = std::ranges::find_if(decoders, [&](const Decoder& candidate) {
    return candidate.file == path.id() && candidate.directory == directory;
  });
  if (decoder == std::end(decoders)) return {};
  const File& file = memory.files.at(path);
  if ((file.has_records() ? file.record_length : file.content.size()) < decoder->least_size)
    return {};
  const File* extensions = memory.files.find(path.parent().child(decoder->extensions));
  if (!file.has_records()) return decoder->decode({file.content, "", extensions, phase_of(memory)});

  Facts facts;
  for (std::size_t number = 1; number <= file.record_count(); ++number) {
    for (Fact& found : decoder->decode(
             {file.record(number), std::to_string(number), extensions, phase_of(memory)})) {
      facts.push_back(std::move(found));
    }
  }
  return facts;
}

bool holds_secret(const Memory& memory, const Path& path) {
  constexpr FileId kc = 0x6F20;
  constexpr FileId kc_gprs = 0x6F52;
  const Path sysmocom_system{0xA515};
  const File* file = memory.files.find(path);
  if (file == nullptr || file->is_directory()) return false;
  return path.id() == kc || path.id() == kc_gprs || sysmocom_system.contains(path) ||
         file->attributes.contains(attribute::key) || file->name.find("KEY") != std::string::npos;
}

}  // namespace softcard::gsm
