// The objects in a DF (2.3), and the search for them.
#pragma once

#include "profiles/cardos/card/model/files.hpp"

namespace softcard::cardos {

/// The object class byte, less its component number.
enum class Kind : std::uint8_t { test = 0x00, auth = 0x08, sm = 0x10, pso = 0x20 };

struct Address {
  Kind kind = Kind::test;
  std::uint8_t id = 0;
  std::uint8_t component = 0;

  /// Nothing for a class or an id that table 2.3.1-2 or -3 does not allow.
  static std::optional<Address> parse(std::uint8_t object_class, std::uint8_t id);
  std::uint8_t object_class() const { return static_cast<std::uint8_t>(kind) | component; }
  bool operator==(const Address&) const = default;
};

enum class Algorithm : std::uint8_t {
  des_ecb = 0x00,
  des_cbc = 0x01,
  des3_cbc = 0x03,
  rsa = 0x08,
  rsa2_pure = 0x0A,
  rsa_pure = 0x0C,
  logical = 0x7F,
  mac = 0x80,
  imac = 0x81,
  mac3 = 0x82,
  imac3 = 0x83,
  pin = 0x87,
  rsa_sig = 0x88,
  dsa = 0x89,
  rsa2_pure_sig = 0x8A,
  rsa_pure_sig = 0x8C,
  rsa_sig_sha1 = 0xC8,
  dsa_sha1 = 0xC9,
  rsa_pure_sig_sha1 = 0xCC,
  sha1 = 0xCF,
};

/// The tt bits: which way a key may be used.
enum class Usage : std::uint8_t {
  verify_or_encipher = 1,
  sign_or_decipher = 2,  // Also to check a PIN, and for command-SM.
};

namespace object_ac {
enum Position : std::size_t { use = 0, change = 1, unblock = 2, generate = 6, count = 8 };
}

namespace object_sm {
enum Position : std::size_t {
  use_in = 0,
  change = 2,
  unblock = 4,
  use_out = 14,
  count = 16,
  none = count
};
}

/// A basic security object (2.3.1).
struct Object {
  static constexpr std::uint8_t unlimited = 0xFF;

  Address address;
  std::uint8_t options = 0;
  std::uint8_t flags = 0;
  Algorithm algorithm = Algorithm::pin;
  std::uint8_t error_counter = 0;
  std::uint8_t uses_left = unlimited;
  std::uint8_t dek = 0xFF;
  std::uint8_t uses_of_right = 0;
  std::uint8_t min_length = 0;
  Bytes access = Bytes(object_ac::count, never);
  Bytes sm = Bytes(object_sm::count, SmKeys::no_sm);
  Bytes data;
  std::size_t room = 0;  // The length as installed. A PIN may since have become shorter.

  bool keeps_right_on_failure() const { return (options & 0x80) != 0; }
  bool sm_needs_random() const { return (options & 0x80) != 0; }
  bool generate_bit_enabled() const { return (options & 0x40) != 0; }
  bool component_follows() const { return (options & 0x20) != 0; }
  bool passed_on() const { return (options & 0x08) == 0; }
  unsigned usages() const { return options & 0x03; }

  static constexpr std::uint8_t generate_bit = 0x20;
  bool death_bit() const { return (flags & 0x80) != 0; }
  bool granted_on_selection() const { return (flags & 0x40) != 0; }
  bool awaits_generation() const { return generate_bit_enabled() && (flags & generate_bit) != 0; }
  std::uint8_t max_tries() const { return low_nibble(flags); }

  bool pure_reset_retry() const { return (error_counter & 0x80) != 0; }
  bool counts_before_test() const { return (error_counter & 0x40) != 0; }
  bool refills_tries() const { return (error_counter & 0x20) == 0; }
  bool terminate_bit() const { return (error_counter & 0x10) != 0; }
  std::uint8_t tries_left() const { return low_nibble(error_counter); }
  void set_tries_left(unsigned tries) {
    error_counter = nibbles(high_nibble(error_counter), tries);
  }

  bool out_of_tries() const { return max_tries() != 0 && tries_left() == 0; }
  bool usable() const { return !out_of_tries() && uses_left != 0 && !awaits_generation(); }

  /// The eight bytes of tag 85.
  Bytes parameters() const;
  void set_parameters(ByteView bytes);

  /// The data field of PUT DATA_OCI (3.28.4).
  static Result<Object> from_oci(ByteView oci);
  Bytes to_oci() const;
};

/// The ids of the objects that commands use when they name none (3.24).
struct Environment {
  enum Component : std::size_t { checksum, signature, hash, cipher, test, authentication, count };
  std::array<std::uint8_t, count> ids{};
};

/// A security environment object (3.28.5).
struct StoredEnvironment {
  static constexpr std::uint8_t default_id = 1;

  std::uint8_t id = 0;
  Right restore = never;
  Environment environment;

  static Result<StoredEnvironment> from_seci(ByteView seci);
  Bytes to_seci() const;
};

void put_object(File& directory, const Object& object);
void put_environment(File& directory, const StoredEnvironment& stored);
std::optional<Object> object_in(const File& directory, const Address& address);
std::vector<Object> objects_in(const File& directory, std::optional<Kind> kind = std::nullopt);
std::vector<StoredEnvironment> environments_in(const File& directory);

std::size_t object_count(const File& directory);

/// Of the DF's body. Negative if its objects do not fit.
std::ptrdiff_t free_body(const File& directory);

/// An object, and the DF that it was found in.
struct Found {
  Path directory;
  Object object;
};

/// Backtracking (2.3.2): the nearest DF, from `start` up, that has this attribute.
std::optional<Path> nearest_holder(const Memory& memory, Path start, std::string_view attribute);
Result<Found> find_object(const Memory& memory, const Path& start, const Address& address);
Result<StoredEnvironment> find_environment(const Memory& memory, const Path& start,
                                           std::uint8_t id);

}  // namespace softcard::cardos
