// TS 33.102 annex C: the last bits of an SQN choose one of several counters.
#pragma once

#include "card-core/memory.hpp"

namespace softcard::uicc {

inline constexpr std::size_t sqn_size = 6;

/// Those of one application. They are the card's, unless it has a sysmocom file of its own for
/// them.
class SequenceNumbers {
 public:
  SequenceNumbers(const Memory& memory, const Path& application);

  std::uint64_t highest() const;

  /// As if this one had been accepted for every counter.
  void set(Memory& memory, std::uint64_t sqn);

  /// Stores the number if it is fresh (C.2).
  bool accept(Memory& memory, std::uint64_t sqn);

 private:
  void store(Memory& memory) const;

  std::optional<Path> file_;
  unsigned index_bits_ = 5;
  bool checks_ = true;
  std::optional<std::uint64_t> largest_step_ = 1 << 28;  // Both in steps of SEQ.
  std::optional<std::uint64_t> age_limit_;
  std::vector<std::uint64_t> numbers_;
};

}  // namespace softcard::uicc
