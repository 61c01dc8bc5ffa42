#include <fmt/format.h>

#include <utility>

#include "card-core/crypto/primitives.hpp"
#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/algorithms.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/identities.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"
#include "profiles/gsm/card/layout.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/kit/chv_settings.hpp"

namespace softcard::gsm {
namespace {

using Text = std::optional<std::string>;

constexpr std::size_t imsi_size = 9;
constexpr std::size_t mnc_length_offset = 3;
constexpr std::size_t loci_network_offset = 4;

/// Where a setting is kept: in a file, or in its first record.
struct Place {
  Path path;
  std::size_t least_size;
  Neighbour neighbour;

  static ByteView part_of(const File& file) {
    return file.record_count() > 0 ? file.record(1) : ByteView(file.content);
  }

  std::vector<Path> files(const Memory& memory) const {
    std::vector<Path> found = places_of(memory, path, neighbour);
    std::erase_if(
        found, [&](const Path& place) { return part_of(memory.file(place)).size() < least_size; });
    return found;
  }

  std::vector<Path> needed_files(const Memory& memory) const {
    std::vector<Path> found = files(memory);
    if (found.empty())
      throw UsageError(
          fmt::format("needs the file {}, with room for {} bytes", path.text(), least_size));
    return found;
  }

  /// Empty if there is no such file.
  ByteView content(const Memory& memory) const {
    const std::vector<Path> found = files(memory);
    return found.empty() ? ByteView() : part_of(memory.file(found.front()));
  }
};

/// `none` leaves the place erased.
Setting file_setting(std::string name, std::string help, const Place& place,
                     Bytes (*encode)(std::string_view text, ByteView now),
                     Text (*decode)(ByteView)) {
  return {.name = std::move(name),
          .help = std::move(help),
          .write =
              [=](Memory& memory, std::string_view text) {
                const bool erase = is_word(text, none) || trimmed(text).empty();
                for (const Path& path : place.needed_files(memory)) {
                  File& file = memory.files.edit(path);
                  const ByteView now = Place::part_of(file);
                  file.write(0, padded(erase ? Bytes() : encode(text, now), now.size(), erased));
                }
              },
          .read =
              [=](const Memory& memory) {
                const ByteView content = place.content(memory);
                return content.empty() ? Text() : decode(content);
              },
          .in_files = true};
}

/// 89 for telecommunication, 001 and 01 for the test network, and a Luhn check digit.
std::string random_iccid() {
  const std::uint64_t serial = to_number(crypto::random_bytes(8)) % 100'000'000'000;
  const std::string digits = fmt::format("8900101{:011}", serial);
  return digits + luhn_digit(digits);
}

Bytes write_iccid(std::string_view text, ByteView /*now*/) {
  if (is_word(text, "random")) return encode_bcd(random_iccid());
  text = trimmed(text);
  return encode_bcd(
      parse_digits(text.substr(0, text.find_last_not_of("Ff") + 1), 18, 20));  // F fills up.
}

Bytes write_imsi(std::string_view text, ByteView /*now*/) {
  return encode_imsi(parse_digits(text, 6, 15));
}

Bytes write_spn(std::string_view text, ByteView now) {
  constexpr std::uint8_t also_show_network = 1;
  return join(Bytes{now[0] == erased ? also_show_network : now[0]},
              encode_name(text, now.size() - 1));
}

Text read_spn(ByteView content) {
  const std::string name = decode_name(content.subspan(1));
  return name.empty() ? Text() : name;
}

Bytes write_msisdn(std::string_view text, ByteView now) {
  const DiallingNumber number = DiallingNumber::parse(text);
  if (number.digits.size() > digits_in_record) throw UsageError("must have at most 20 digits");
  Bytes record = encode_dialling_record({.number = number}, now.size());
  std::ranges::copy(now.first(now.size() - dialling_tail_size), record.begin());  // Its name.
  return record;
}

Text read_msisdn(ByteView record) {
  const std::string number = decode_dialling_record(record).number.text();
  return number.empty() ? Text() : number;
}

Bytes write_smsc(std::string_view text, ByteView now) {
  return with_service_centre(now, DiallingNumber::parse(text));
}

Bytes write_hex(std::string_view text, ByteView now) {
  Bytes bytes = from_hex(text);
  if (bytes.size() > now.size())
    throw UsageError(fmt::format("must be at most {} hex digits", 2 * now.size()));
  return bytes;
}

Place mnc_length_place(const Neighbour& neighbour) {
  return {path::administrative_data, mnc_length_offset + 1, neighbour};
}

Text read_mnc_length(const Memory& memory, const Neighbour& neighbour) {
  const ByteView content = mnc_length_place(neighbour).content(memory);
  const unsigned length = content.empty() ? 0 : low_nibble(content[mnc_length_offset]);
  return length == 2 || length == 3 ? Text(std::to_string(length)) : std::nullopt;
}

/// A card that has never been in a network has its home network as its last location.
void point_location_home(Memory& memory, const Neighbour& neighbour) {
  const ByteView content = Place{path::imsi, imsi_size, neighbour}.content(memory);
  const Text imsi = content.empty() ? Text() : decode_imsi(content);
  const std::size_t mnc_length = read_mnc_length(memory, neighbour) == "3" ? 3 : 2;
  for (const Path& loci :
       Place{path::loci, loci_network_offset + plmn_size, neighbour}.files(memory)) {
    if (!all_equal(ByteView(memory.file(loci).content).first(loci_network_offset), erased))
      continue;
    memory.files.edit(loci).write(
        loci_network_offset,
        imsi ? encode_plmn(imsi->substr(0, 3 + mnc_length)) : Bytes(plmn_size, erased));
  }
}

Setting imsi_setting(const Neighbour& neighbour) {
  Setting setting = file_setting("imsi", "Subscriber identity: 6 to 15 digits",
                                 {path::imsi, imsi_size, neighbour}, write_imsi, decode_imsi);
  setting.write = [write = setting.write, neighbour](Memory& memory, std::string_view text) {
    write(memory, text);
    point_location_home(memory, neighbour);
  };
  return setting;
}

Setting mnc_length_setting(const Neighbour& neighbour) {
  return {.name = "mnc_length",
          .help = "How many digits of the IMSI are the network code: 2 or 3",
          .write =
              [=](Memory& memory, std::string_view text) {
                for (const Path& path : mnc_length_place(neighbour).needed_files(memory))
                  memory.files.edit(path).write(mnc_length_offset,
                                                from_number(parse_number(text, 2, 3), 1));
                point_location_home(memory, neighbour);
              },
          .read = [=](const Memory& memory) { return read_mnc_length(memory, neighbour); },
          .in_files = true};
}

Setting strict_setting() {
  return {.name = value::strict,
          .help = "Whether the card refuses what only kindness would let through",
          .write =
              [](Memory& memory, std::string_view text) {
                if (parse_flag(text)) return memory.values.put(value::strict, {});
                if (is_strict(memory)) memory.values.erase(value::strict);
              },
          .read = [](const Memory& memory) { return flag_text(is_strict(memory)); }};
}

Setting memory_setting() {
  constexpr unsigned most = 1 << 20;
  Setting setting = number_setting(value::memory, 0, most, "Bytes of memory for files");
  setting.write = [write = setting.write](Memory& memory, std::string_view text) {
    parse_number(text, used_memory(memory), most);
    write(memory, text);
  };
  return setting;
}

Setting algorithm_setting() {
  return {.name = value::algorithm,
          .help = "comp128v1, comp128v2, comp128v3, milenage or xor",
          .write =
              [](Memory& memory, std::string_view text) {
                memory.values.put(
                    value::algorithm,
                    to_bytes(algorithm_names()[parse_choice(text, algorithm_names())]));
              },
          .read = [](const Memory& memory) { return memory.text(value::algorithm); }};
}

Bytes parse_administrative_code(std::string_view text) {
  text = trimmed(text);
  if (text.size() >= 2 * en726::code_size) return parse_hex(text, en726::code_size);
  if (text.size() < 4 || text.size() > en726::code_size) {
    throw UsageError("must be 4 to 8 characters, or 16 hex digits");
  }
  return en726::encode_code(text);
}

Setting adm_setting(unsigned number) {
  constexpr std::uint8_t tries = 3;
  const std::string name = fmt::format("adm{}", number);
  return {.name = name,
          .help = fmt::format("Administrative code {}: 4 to 8 characters, 16 hex digits, or none",
                              number),
          .secret = true,
          .write =
              [=](Memory& memory, std::string_view text) {
                if (is_word(text, none)) return memory.codes.erase(name);
                en726::set_code(memory, name, parse_administrative_code(text), tries,
                                low_byte(en726::level::adm1 + number - 1));
              },
          .read = [name](const Memory& memory) { return en726::code_text(memory, name); }};
}

/// Takes along every condition that named ADM1.
void move_adm1(Memory& memory, std::string_view text) {
  const auto level = low_byte(4 + parse_choice(text, {"4", "5", "6", "7", "8", "9", "A"}));
  if (memory.codes.find("adm1") == nullptr) return;
  const en726::Level before = std::exchange(memory.codes.edit("adm1").level, level);
  const auto moved = [&](en726::Level nibble) { return nibble == before ? level : nibble; };
  for (const auto& [path, file] : memory.files) {
    if (level == before) break;
    for (std::uint8_t& pair : memory.files.edit(path).access) {
      pair = nibbles(moved(high_nibble(pair)), moved(low_nibble(pair)));
    }
  }
}

Setting adm1_level_setting() {
  return {.name = "adm1_level",
          .help = "The access level that ADM1 grants, and a P2 to verify it with: 4 to 9, or A",
          .write = move_adm1,
          .read = [](const Memory& memory) -> Text {
            const SecretCode* code = memory.codes.find("adm1");
            return code ? Text(fmt::format("{:X}", code->level)) : std::nullopt;
          }};
}

}  // namespace

std::vector<Setting> settings(const Neighbour& neighbour) {
  std::vector<Setting> all{
      file_setting("iccid", "Card number: 18 to 20 digits, or random", {path::iccid, 10, {}},
                   write_iccid, decode_iccid),
      imsi_setting(neighbour),
      mnc_length_setting(neighbour),
      key_setting(value::ki, key_size, "Subscriber key"),
      key_setting(value::opc, key_size, "Operator key, for Milenage"),
      algorithm_setting(),
      en726::pin_setting(1),
      en726::pin_enabled_setting(1),
      en726::puk_setting(1),
      en726::pin_setting(2),
      en726::puk_setting(2),
      adm_setting(1),
      adm_setting(2),
      adm1_level_setting(),
      file_setting("msisdn", "The subscriber's own number, or none",
                   {path::msisdn, dialling_tail_size, neighbour}, write_msisdn, read_msisdn),
      file_setting("spn", "Service provider name, or none", {path::spn, 2, neighbour}, write_spn,
                   read_spn),
      file_setting(
          "acc", "Access control classes: 4 hex digits", {path::acc, 2, neighbour},
          [](std::string_view text, ByteView) { return parse_hex(text, 2); },
          [](ByteView content) { return Text(to_hex(content.first(2))); }),
      file_setting("smsp", "The first record of SMS parameters in hex, or none",
                   {path::smsp, 1, neighbour}, write_hex, [](ByteView) { return Text(); }),
      file_setting("smsc", "Number of the SMS service centre, or none",
                   {path::smsp, sms_parameters_size, neighbour}, write_smsc, decode_service_centre),
      memory_setting(),
      atr_setting(),
      strict_setting(),
  };
  for (Setting& setting : ota_settings(neighbour)) all.push_back(std::move(setting));
  return all;
}

}  // namespace softcard::gsm
