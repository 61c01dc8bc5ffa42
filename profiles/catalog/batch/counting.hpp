#pragma once

#include "card-core/text/sheet.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {

/// A row for each of so many cards, whose numbers count up from those of the settings.
class CountedSheet final : public Sheet {
 public:
  /// Throws UsageError if the numbers do not last.
  CountedSheet(const Template& source, Settings given, std::size_t count);

  std::string name() const override { return "card"; }
  const Row& header() const override { return header_; }
  std::optional<Row> next() override;

 private:
  const Columns& family_;
  Settings first_;
  std::size_t count_;
  std::size_t made_ = 0;
  Row header_;
};

}  // namespace softcard
