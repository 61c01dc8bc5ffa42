// Where a SIM and a UICC keep what their own commands depend on.
#pragma once

#include "card-core/en726/chv.hpp"
#include "card-core/memory.hpp"

namespace softcard::telecom {

namespace path {
inline const Path iccid{0x2FE2};
inline const Path df_gsm{0x7F20};
inline const Path imsi{0x7F20, 0x6F07};
inline const Path service_table{0x7F20, 0x6F38};
inline const Path spn{0x7F20, 0x6F46};
inline const Path loci{0x7F20, 0x6F7E};
inline const Path administrative_data{0x7F20, 0x6FAD};
inline const Path df_telecom{0x7F10};
inline const Path adn{0x7F10, 0x6F3A};
inline const Path fdn{0x7F10, 0x6F3B};
inline const Path sms{0x7F10, 0x6F3C};
inline const Path smsp{0x7F10, 0x6F42};
inline const Path ext1{0x7F10, 0x6F4A};
inline const Path ext2{0x7F10, 0x6F4B};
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

/// A UICC that comes of a profile package has the header's profileType here.
inline constexpr const char* profile_type = "profile_type";
}  // namespace value

namespace attribute {
/// The file is a way to write the key that this names. The key is not kept in the file, so nothing
/// that is done to the file can lay it open.
inline constexpr const char* key = "key";

/// No CHANGE PIN is taken for a code that has this.
inline constexpr const char* unchangeable = "unchangeable";

/// A PIN with this is unblocked by the code that it names, or by none if it is empty.
inline constexpr const char* unblocked_by = "unblocked_by";

/// Whether a PIN may be disabled. Without it, only PIN1 and the Universal PIN may.
inline constexpr const char* may_be_disabled = "may_be_disabled";

/// This is a physical card's header, for the bytes that ours have no say in.
inline constexpr const char* header = "header";

/// An imported directory keeps our own header of that time. What has changed in it since then has
/// changed in the physical one.
inline constexpr const char* header_at_import = "header_at_import";
}  // namespace attribute

/// The class of GSM 11.11, which a UICC has too.
inline constexpr std::uint8_t gsm_class = 0xA0;

/// The class of the commands that TS 102 221 adds to those of ISO 7816-4.
inline constexpr std::uint8_t uicc_class = 0x80;

inline constexpr std::size_t key_size = 16;
inline constexpr std::uint8_t erased = 0xFF;

enum class Phase { one = 1, two = 2 };

Phase phase_of(const Memory& memory);

/// Whether the card refuses all that its standard refuses.
bool is_strict(const Memory& memory);

/// Gives what a file takes from the card's memory.
std::size_t footprint(std::size_t content_size);
std::size_t used_memory(const Memory& memory);
std::size_t free_memory(const Memory& memory);

/// Gives the same names, unless the PIN's attribute names another code to unblock it.
en726::ChvNames with_own_unblock_code(const Memory& memory, en726::ChvNames names);

enum class Service { disable_chv1 = 1, adn = 2, fdn = 3, bdn = 31 };

/// Whether the SIM's table has the service allocated and activated.
bool has_service(const Memory& memory, Service service);

}  // namespace softcard::telecom
