#include <fmt/format.h>

#include "card-core/bit_table.hpp"
#include "card-core/bytes.hpp"
#include "card-core/crypto/primitives.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/ota/keys.hpp"
#include "profiles/gsm/card/ota/packet.hpp"
#include "profiles/gsm/card/service_table.hpp"
#include "profiles/gsm/host/family.hpp"

namespace softcard::gsm {
namespace {

using Reading = std::optional<std::string>;

constexpr std::size_t longest_des_key = 24;

bool uses_aes(const Memory& memory) {
  return memory.values.find(ota::value::aes) != nullptr;
}

/// A phone passes packets to the card only if its service table asks for that.
void announce_downloads(Memory& memory, const Neighbour& neighbour) {
  constexpr unsigned of_sim = 26;
  constexpr unsigned of_neighbour = 28;
  if (memory.files.find(path::service_table) != nullptr)
    set_service(memory.files.edit(path::service_table).content, of_sim, ServiceState::active);
  const Path table = neighbour.directory.value_or(Path()).child(path::service_table.id());
  if (!neighbour.directory || memory.files.find(table) == nullptr) return;
  Bytes& services = memory.files.edit(table).content;
  if (of_neighbour <= 8 * services.size()) set_bit(services, of_neighbour - 1);
}

Setting ota_key_setting(const std::string& name, std::string help, bool is_listed,
                        const Neighbour& neighbour) {
  return {.name = name,
          .help = std::move(help),
          .secret = true,
          .write =
              [name, neighbour](Memory& memory, std::string_view text) {
                if (is_word(text, none) || trimmed(text).empty()) return memory.values.erase(name);
                const Bytes key =
                    is_word(text, "random")
                        ? crypto::random_bytes(key_size)
                        : parse_hex(text, std::clamp<std::size_t>(
                                              std::ranges::count_if(text,
                                                                    [](unsigned char digit) {
                                                                      return std::isxdigit(digit);
                                                                    }) /
                                                  16 * 8,
                                              key_size, 32));
                if (key.size() > longest_des_key && !uses_aes(memory))
                  throw UsageError("has 32 bytes, which only AES takes; give ota_algorithm=aes");
                if (!ota::has_keys(memory)) announce_downloads(memory, neighbour);
                memory.values.put(name, key);
              },
          .read =
              [name](const Memory& memory) {
                const Bytes* key = memory.values.find(name);
                return key != nullptr ? Reading(to_hex(*key)) : Reading();
              },
          .is_listed = is_listed};
}

void write_ota_algorithm(Memory& memory, std::string_view text) {
  if (!is_word(text, none) && parse_choice(text, {"3des", "aes"}) == 1)
    return memory.values.put(ota::value::aes, {});
  for (unsigned set = 1; uses_aes(memory) && set <= ota::key_sets; ++set) {
    const ota::KeySet keys = ota::key_set(memory, set);
    if (std::max(keys.kic.size(), keys.kid.size()) > longest_des_key)
      throw UsageError(fmt::format("key set {} has 32 bytes, which only AES takes", set));
  }
  memory.values.erase(ota::value::aes);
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

std::vector<Setting> ota_settings(const Neighbour& neighbour) {
  std::vector<Setting> all{
      {"ota_algorithm", "Of the keys for packets over the air: 3des or aes", false,
       write_ota_algorithm,
       [](const Memory& memory) {
         return uses_aes(memory)        ? Reading("aes")
                : ota::has_keys(memory) ? Reading("3des")
                                        : Reading();
       }},
      {"ota_minimum",
       "The least security of a packet, as the SPI's first byte: 02 a checksum, 16 also cipher and "
       "counter",
       false, write_ota_minimum, [](const Memory& memory) {
         const bool matters =
             ota::has_keys(memory) || memory.values.find(ota::value::minimum) != nullptr;
         return matters ? Reading(byte_to_hex(ota::minimum_security(memory))) : Reading();
       }}};
  for (unsigned set = 1; set <= ota::key_sets; ++set) {
    const std::string_view form =
        "32, 48 or 64 hex digits, random, or none. Sets 2 to 15 are named alike";
    all.push_back(ota_key_setting(ota::value::kic(set),
                                  fmt::format("Cipher key for packets over the air: {}", form),
                                  set == 1, neighbour));
    all.push_back(ota_key_setting(
        ota::value::kid(set), fmt::format("Checksum key for them: {}", form), set == 1, neighbour));
  }
  return all;
}

}  // namespace softcard::gsm
