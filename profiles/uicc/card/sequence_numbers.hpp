// TS 33.102 annex C: the last bits of an SQN choose one of several counters.
#pragma once

#include "card-core/memory.hpp"

namespace softcard::uicc {

inline constexpr std::size_t sqn_size = 6;
inline constexpr std::uint64_t highest_sqn = 0xFFFF'FFFF'FFFF;

/// The sequence numbers of one application. They are the card's, unless the application has a
/// sysmocom file for them, or a profile package has given it some of its own.
class SequenceNumbers {
 public:
  /// The card's own are kept in this value, and those in a file from this offset on.
  static constexpr const char* value_name = "sqn";
  static constexpr std::size_t numbers_offset = 2 + 2 * sqn_size;

  SequenceNumbers(const Memory& memory, const Path& application);

  /// Gives the name of the value that an application's own are kept in.
  static std::string value_name_of(FileId application);

  const std::string& value() const { return value_; }
  const std::vector<std::uint64_t>& numbers() const { return numbers_; }
  std::optional<std::uint64_t> largest_step() const { return largest_step_; }
  std::optional<std::uint64_t> age_limit() const { return age_limit_; }
  const std::optional<Path>& file() const { return file_; }
  std::size_t stored_size() const { return numbers_.size() * sqn_size; }

  std::uint64_t highest() const;

  /// Makes it as if this number had been accepted for every counter.
  void set(Memory& memory, std::uint64_t sqn);

  /// Stores the number if it is fresh (C.2).
  bool accept(Memory& memory, std::uint64_t sqn);

 private:
  void read_limits(ByteView file);
  void take_parameters(const Memory& memory, const Path& application);
  bool is_fresh(std::uint64_t sqn) const;
  void store(Memory& memory) const;

  std::optional<Path> file_;
  std::string value_ = value_name;
  unsigned index_bits_ = 5;
  bool checks_ = true;
  std::optional<std::uint64_t> largest_step_;  // Both limits count steps of SEQ.
  std::optional<std::uint64_t> age_limit_;
  std::vector<std::uint64_t> numbers_;
};

}  // namespace softcard::uicc
