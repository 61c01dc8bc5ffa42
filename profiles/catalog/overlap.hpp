// Where a description's settings and its raw data are about the same bytes.
#pragma once

#include "card-core/text/complaints.hpp"
#include "profiles/kit/schema.hpp"

namespace softcard {

/// For each file, a mask of the digits that the settings give.
using OpenDigits = std::map<Path, Bytes>;

/// Follows the application of one description, from just after its settings.
class Overlap {
 public:
  Overlap(const Schema& schema, const Node& description, const Memory& memory);

  /// Applies the section `files`, and fills its open digits from the settings.
  void apply_files(Memory& memory) const;

  /// Gives back each setting that the rest has undone, or warns of it. True if the card changed.
  bool settle(Memory& memory, const Warn& warn) const;

 private:
  bool give_back(const Setting& setting, const Node& given, Memory& memory, const Warn& warn) const;
  const Node* rival_of(const Setting& setting, const Node& given, Memory& memory) const;

  const Schema& schema_;
  const Node& description_;
  std::map<const Setting*, std::optional<std::string>> said_;
};

/// For `export`: the digits of a card's files that these of its settings would fill.
OpenDigits digits_of_settings(const std::vector<const Setting*>& settings, Memory memory);

}  // namespace softcard
