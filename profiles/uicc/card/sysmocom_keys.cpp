// What is in the key files of a sysmoISIM.
#include "card-core/bytes.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/aka_parameters.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/sysmocom.hpp"

namespace softcard::uicc::sysmocom {
namespace {

using telecom::key_size;

// A key file has a byte of these flags and an algorithm, then K, then OP or OPc.
enum : std::uint8_t { holds_opc = 0x10, sres_starts_res = 0x20, short_res = 0x40 };
constexpr std::size_t ki_offset = 1;
constexpr std::size_t opc_offset = ki_offset + key_size;
constexpr std::uint8_t xor_of_gsm = 14;
struct Algorithm {
  std::uint8_t number;
  std::string_view name;
};
constexpr Algorithm algorithms[] = {{1, "comp128v1"}, {2, "comp128v2"}, {3, "comp128v3"},
                                    {4, "milenage"},  {15, "xor"},      {xor_of_gsm, "xor"}};

// For TUAK, a byte of sizes and the count of iterations follow the flags, then TOP or TOPc, then K.
constexpr std::uint8_t tuak_number = 6;
constexpr std::uint8_t long_tuak_key = 0x40;
constexpr std::size_t topc_offset = 3;
constexpr std::size_t tuak_key_offset = topc_offset + crypto::topc_size;

/// The file has the five rotations, and then the five constants.
std::optional<crypto::MilenageConstants> constants_in(const Memory& memory) {
  const File* file = find(memory, milenage_constants);
  if (file == nullptr || all_equal(file->content, telecom::erased))
    return crypto::MilenageConstants();
  if (file->content.size() < milenage_constants_size) return std::nullopt;
  return decode_constants(file->content);
}

/// Each size is coded by how often the least one is doubled.
std::optional<crypto::TuakParameters> tuak_parameters(std::uint8_t sizes, std::uint8_t iterations) {
  constexpr std::size_t largest = 32;
  const crypto::TuakParameters parameters{.mac_size = std::size_t{8} << (sizes >> 3 & 7),
                                          .res_size = std::size_t{4} << (sizes & 7),
                                          .ck_ik_size = std::size_t{16} << (sizes >> 6 & 1),
                                          .iterations = iterations};
  if (parameters.mac_size > largest || parameters.res_size > largest || iterations == 0)
    return std::nullopt;
  return parameters;
}

std::optional<Credentials> tuak_credentials(ByteView content) {
  const std::uint8_t flags = content[0];
  const std::size_t size = (flags & long_tuak_key) != 0 ? 2 * key_size : key_size;
  const std::optional<crypto::TuakParameters> parameters = tuak_parameters(content[1], content[2]);
  if (!parameters || content.size() < tuak_key_offset + size) return std::nullopt;
  const ByteView key = content.subspan(tuak_key_offset, size);
  Bytes topc = to_bytes(content.subspan(topc_offset, crypto::topc_size));
  if ((flags & holds_opc) == 0) topc = crypto::derive_topc(key, topc, parameters->iterations);
  return Credentials{.keys = {"tuak", to_bytes(key), topc},
                     .sres_starts_res = (flags & sres_starts_res) != 0,
                     .tuak = parameters};
}

}  // namespace

std::optional<Credentials> credentials_in(const Memory& memory, const File& key_file) {
  const ByteView content = key_file.content;
  if (is_for_tuak(key_file)) return tuak_credentials(content);
  const std::uint8_t flags = content[0];
  const auto* algorithm = std::ranges::find(algorithms, low_nibble(flags), &Algorithm::number);
  if (algorithm == std::end(algorithms)) return std::nullopt;
  const std::optional<crypto::MilenageConstants> constants = constants_in(memory);
  if (algorithm->name == "milenage" && !constants) return std::nullopt;
  const ByteView ki = content.subspan(ki_offset, key_size);
  const ByteView op_or_opc = content.subspan(opc_offset, key_size);
  const Bytes opc =
      (flags & holds_opc) != 0 ? to_bytes(op_or_opc) : crypto::derive_opc(ki, op_or_opc);
  return Credentials{.keys = {std::string(algorithm->name), to_bytes(ki), opc},
                     .xor_of_gsm = algorithm->number == xor_of_gsm,
                     .short_res = (flags & short_res) != 0,
                     .sres_starts_res = (flags & sres_starts_res) != 0,
                     .constants = constants.value_or(crypto::MilenageConstants())};
}

bool is_for_tuak(const File& key_file) {
  return low_nibble(key_file.content[0]) == tuak_number;
}

void write_all_settings(Memory& memory, const Path& key_file) {
  Bytes& content = memory.files.edit(key_file).content;
  content = padded(Bytes{0}, content.size(), telecom::erased);
  for (const char* setting : {telecom::value::ki, telecom::value::opc, telecom::value::algorithm})
    write_setting(memory, key_file, setting);
}

void write_setting(Memory& memory, const Path& key_file, std::string_view setting) {
  const telecom::Keys keys = telecom::keys_of(memory);
  File& file = memory.files.edit(key_file);
  std::uint8_t& flags = file.content[0];
  if (setting == telecom::value::ki) file.write(ki_offset, keys.ki);
  if (setting == telecom::value::opc) {
    file.write(opc_offset, keys.opc);
    flags |= holds_opc;
  }
  if (setting != telecom::value::algorithm) return;
  const bool only_for_gsm = keys.algorithm.starts_with("comp128") && key_file.id() == umts_keys;
  const std::string name = only_for_gsm ? "milenage" : keys.algorithm;
  const auto* algorithm = std::ranges::find(algorithms, name, &Algorithm::name);
  if (algorithm != std::end(algorithms)) flags = nibbles(high_nibble(flags), algorithm->number);
}

Bytes bits_of_setting(const File& key_file, std::string_view setting) {
  File mask{.content = Bytes(key_file.content.size())};
  if (is_for_tuak(key_file)) return mask.content;
  if (setting == telecom::value::ki) mask.write(ki_offset, Bytes(key_size, 0xFF));
  if (setting == telecom::value::opc) mask.write(opc_offset, Bytes(key_size, 0xFF));
  if (setting == telecom::value::algorithm) mask.content[0] = 0x0F;
  return mask.content;
}

void adopt_keys(Memory& memory) {
  if (find(memory, path::usim.child(umts_keys)) == nullptr) return;
  const auto umts = credentials_of(memory, path::usim, SecurityContext::umts);
  const auto for_gsm = credentials_of(memory, path::usim, SecurityContext::gsm);
  if (!umts || umts->tuak) return;
  const bool comp128 = for_gsm && for_gsm->keys.algorithm.starts_with("comp128");
  const std::string& algorithm = comp128 ? for_gsm->keys.algorithm : umts->keys.algorithm;
  memory.values.put(telecom::value::ki, umts->keys.ki);
  memory.values.put(telecom::value::opc, umts->keys.opc);
  memory.values.put(telecom::value::algorithm, to_bytes(algorithm));
}

}  // namespace softcard::uicc::sysmocom
