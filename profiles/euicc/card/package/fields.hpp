// Reads the DER of a package, and refuses what is malformed.
#pragma once

#include "card-core/tlv.hpp"
#include "profiles/euicc/card/package/package.hpp"

namespace softcard::euicc::package {

/// The values of PEStatus.
enum class Status {
  pe_not_supported = 1,
  bad_values = 3,
  not_enough_memory = 4,
  invalid_request_format = 5,
  invalid_parameter = 6,
  template_not_supported = 9,
  feature_not_supported = 10,
  pin_code_missing = 11,
  unsupported_profile_version = 31,
};

/// Throws Failure.
[[noreturn]] void fail(Status status, const std::string& cause);

/// A field of the ASN.1 module, with its name there and the sizes that it may have.
struct Field {
  TlvTag tag;
  std::string_view name;
  std::size_t least = 0;
  std::size_t most = SIZE_MAX;

  /// Gives the value back if it has such a size.
  ByteView checked(ByteView value) const;
};

/// The fields of a SEQUENCE. They refer to the package's bytes.
class Fields {
 public:
  Fields(ByteView bytes, std::string_view name);

  std::optional<ByteView> find(const Field& field) const;
  ByteView get(const Field& field) const;
  Fields inside(const Field& field) const { return {get(field), field.name}; }

  /// These read an INTEGER from 0 to 32767.
  unsigned number(const Field& field) const;
  unsigned number_or(const Field& field, unsigned usual) const;

  auto begin() const { return objects_.begin(); }
  auto end() const { return objects_.end(); }
  std::size_t size() const { return objects_.size(); }

 private:
  TlvList objects_;
  std::string_view name_;
};

/// Reads an INTEGER from 0 to `most`.
unsigned number_in(ByteView value, std::string_view name, unsigned most);

}  // namespace softcard::euicc::package
