// Where a SIM keeps what its own commands depend on.
#pragma once

#include "card-core/memory.hpp"

namespace softcard::gsm {

namespace path {
inline const Path iccid{0x2FE2};
inline const Path df_gsm{0x7F20};
inline const Path imsi{0x7F20, 0x6F07};
inline const Path service_table{0x7F20, 0x6F38};
inline const Path spn{0x7F20, 0x6F46};
inline const Path acc{0x7F20, 0x6F78};
inline const Path loci{0x7F20, 0x6F7E};
inline const Path administrative_data{0x7F20, 0x6FAD};
inline const Path adn{0x7F10, 0x6F3A};
inline const Path sms{0x7F10, 0x6F3C};
inline const Path msisdn{0x7F10, 0x6F40};
inline const Path smsp{0x7F10, 0x6F42};
inline const Path bdn{0x7F10, 0x6F4D};
}  // namespace path

namespace value {
inline constexpr const char* phase = "phase";
inline constexpr const char* characteristics = "characteristics";
inline constexpr const char* memory = "memory";
inline constexpr const char* algorithm = "algorithm";
inline constexpr const char* ki = "ki";
inline constexpr const char* opc = "opc";
inline constexpr const char* strict = "strict";
}  // namespace value

namespace attribute {
/// The file is a way to write the key that this names. The key is not kept in the file, so nothing
/// that is done to the file can lay it open.
inline constexpr const char* key = "key";

/// A physical card's header, for the bytes that ours have no say in.
inline constexpr const char* header = "header";

/// Of an imported directory: our own header at that time. What has changed in it since then has
/// changed in the physical one.
inline constexpr const char* header_at_import = "header_at_import";
}  // namespace attribute

inline constexpr std::size_t key_size = 16;
inline constexpr std::uint8_t erased = 0xFF;

enum class Phase { one = 1, two = 2 };

Phase phase_of(const Memory& memory);

/// Whether the card refuses all that its standard refuses.
bool is_strict(const Memory& memory);

/// What a file takes from the card's memory.
std::size_t footprint(std::size_t content_size);
std::size_t used_memory(const Memory& memory);
std::size_t free_memory(const Memory& memory);

enum class Service { disable_chv1 = 1, adn = 2, fdn = 3, bdn = 31 };

/// Allocated and activated.
bool has_service(const Memory& memory, Service service);

/// The answers to SELECT, in the layout of the card's phase. `conditions` are the access bytes.
Bytes directory_header(const Memory& memory, const Path& path);
Bytes file_header(const Memory& memory, const Path& path, ByteView conditions);

}  // namespace softcard::gsm
