#include <fmt/format.h>

#include "card-core/bit_table.hpp"
#include "card-core/bytes.hpp"
#include "card-core/crypto/primitives.hpp"
#include "card-core/text/values.hpp"
#include "profiles/telecom/card/ota/keys.hpp"
#include "profiles/telecom/card/ota/packet.hpp"
#include "profiles/telecom/card/service_table.hpp"
#include "profiles/telecom/host/tools.hpp"

namespace softcard::telecom {
namespace {

constexpr std::size_t longest_des_key = 24;
constexpr std::size_t longest_aes_key = 32;

bool uses_aes(const Memory& memory) {
  return memory.values.find(ota::value::aes) != nullptr;
}

/// A phone passes packets to the card only if its service table asks for that.
void activate_download_service(Memory& memory, const StandardFiles& files) {
  constexpr unsigned in_sim = 26;
  constexpr unsigned in_usim = 28;
  if (memory.files.find(path::service_table) != nullptr)
    set_service(memory.files.edit(path::service_table).content, in_sim, ServiceState::active);
  const std::optional<Path>& usim = files.usim();
  if (!usim) return;
  const Path table = usim->child(path::service_table.id());
  if (memory.files.find(table) == nullptr) return;
  Bytes& services = memory.files.edit(table).content;
  if (in_usim <= 8 * services.size()) set_bit(services, in_usim - 1);
}

/// A key has 16, 24 or 32 bytes. A message about any other length names the next one below it.
Bytes parse_ota_key(std::string_view text) {
  constexpr std::size_t step = 8;
  if (is_word(text, "random")) return crypto::random_bytes(key_size);
  const std::size_t given_size = std::ranges::count_if(text, is_hex_digit) / 2;
  return parse_hex(text, std::clamp(given_size / step * step, key_size, longest_aes_key));
}

Setting ota_key_setting(const std::string& name, unsigned set, std::string help,
                        const StandardFiles& files) {
  const auto write = [name, set, &files](Memory& memory, std::string_view text) {
    if (is_word(text, none)) {
      memory.values.erase(name);
      return;
    }
    const Bytes key = parse_ota_key(text);
    if (key.size() > longest_des_key && !ota::key_set(memory, set).is_aes)
      throw UsageError("has 32 bytes, which only AES takes; give ota_algorithm=aes");
    if (!ota::has_keys(memory)) activate_download_service(memory, files);
    memory.values.put(name, key);
  };
  return {.name = name,
          .help = std::move(help),
          .secret = true,
          .write = write,
          .read = hex_reader(name)};
}

void write_ota_algorithm(Memory& memory, std::string_view text) {
  const bool wants_aes = !is_word(text, none) && parse_choice(text, {"3des", "aes"}) == 1;
  for (unsigned set = 1; set <= ota::key_sets; ++set) {
    const ota::KeySet keys = ota::key_set(memory, set);
    if (!wants_aes && std::max(keys.kic.size(), keys.kid.size()) > longest_des_key)
      throw UsageError(fmt::format("key set {} has 32 bytes, which only AES takes", set));
    memory.values.erase(ota::value::other_algorithm(set));
  }
  memory.values.erase(ota::value::aes);
  if (wants_aes) memory.values.put(ota::value::aes, {});
}

std::optional<std::string> read_ota_algorithm(const Memory& memory) {
  if (uses_aes(memory)) return "aes";
  if (ota::has_keys(memory)) return "3des";
  return std::nullopt;
}

std::optional<std::string> read_ota_minimum(const Memory& memory) {
  const bool matters = ota::has_keys(memory) || memory.values.find(ota::value::minimum) != nullptr;
  if (!matters) return std::nullopt;
  return byte_to_hex(ota::minimum_security(memory));
}

void write_ota_minimum(Memory& memory, std::string_view text) {
  memory.values.erase(ota::value::minimum);
  if (is_word(text, none)) return;
  const std::uint8_t level = parse_hex_byte(text, 0, 0x1E);
  if (ota::Level::of(level).protection.checksum == ota::Checksum::signature)
    throw UsageError("asks for a digital signature, which the card cannot check");
  if (level != ota::minimum_security(memory)) memory.values.put(ota::value::minimum, {level});
}

}  // namespace

std::vector<Setting> ota_settings(const StandardFiles& files) {
  std::vector<Setting> all{
      {.name = "ota_algorithm",
       .help = "Of the keys for packets over the air: 3des or aes",
       .write = write_ota_algorithm,
       .read = read_ota_algorithm,
       .storage = stored_as(ota::value::aes)},
      {.name = ota::value::minimum,
       .help = "The least security of a packet, as the SPI's first byte: 02 a checksum, 16 also "
               "cipher and counter",
       .write = write_ota_minimum,
       .read = read_ota_minimum}};
  const std::string form = "32, 48 or 64 hex digits, random, or none. Sets 2 to 15 are named alike";
  for (unsigned set = 1; set <= ota::key_sets; ++set) {
    Setting kic = ota_key_setting(ota::value::kic(set), set,
                                  "Cipher key for packets over the air: " + form, files);
    Setting kid =
        ota_key_setting(ota::value::kid(set), set, "Checksum key for them: " + form, files);
    kic.is_listed = set == 1;
    kid.is_listed = set == 1;
    all.push_back(std::move(kic));
    all.push_back(std::move(kid));
  }
  return all;
}

}  // namespace softcard::telecom
