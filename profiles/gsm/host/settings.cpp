#include <fmt/format.h>

#include "card-core/crypto/primitives.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/algorithms.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/identities.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"
#include "profiles/gsm/card/layout.hpp"
#include "profiles/gsm/host/chip_settings.hpp"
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

  std::vector<Path> files(const Memory& memory) const {
    std::vector<Path> found = places_of(memory, path, neighbour);
    std::erase_if(found, [&](const Path& place) {
      return memory.file(place).first_unit().size() < least_size;
    });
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
    return found.empty() ? ByteView() : memory.file(found.front()).first_unit();
  }
};

Bytes all_erased(ByteView now) {
  return Bytes(now.size(), erased);
}

/// `clear` gives what `none` leaves in the place.
Setting file_setting(std::string name, std::string help, const Place& place,
                     Bytes (*encode)(std::string_view text, ByteView now), Text (*decode)(ByteView),
                     Bytes (*clear)(ByteView now) = all_erased) {
  return {.name = std::move(name),
          .help = std::move(help),
          .write =
              [=](Memory& memory, std::string_view text) {
                const bool is_none = is_word(text, none) || trimmed(text).empty();
                for (const Path& path : place.needed_files(memory)) {
                  File& file = memory.files.edit(path);
                  const ByteView now = file.first_unit();
                  file.write(0,
                             padded(is_none ? clear(now) : encode(text, now), now.size(), erased));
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

// The parameters end the record, so a value that has them all leaves the name free.
Bytes write_smsp(std::string_view text, ByteView now) {
  Bytes bytes = from_hex(text);
  if (bytes.size() > now.size())
    throw UsageError(fmt::format("must be at most {} hex digits", 2 * now.size()));
  return bytes.size() < sms_parameters_size ? bytes
                                            : join(Bytes(now.size() - bytes.size(), erased), bytes);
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
                   {path::smsp, 1, neighbour}, write_smsp, [](ByteView) { return Text(); }),
      file_setting("smsc", "Number of the SMS service centre, or none",
                   {path::smsp, sms_parameters_size, neighbour}, write_smsc, decode_service_centre,
                   without_service_centre),
      memory_setting(),
      atr_setting(),
      strict_setting(),
  };
  for (Setting& setting : ota_settings(neighbour)) all.push_back(std::move(setting));
  return all;
}

}  // namespace softcard::gsm
