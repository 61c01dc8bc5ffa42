#pragma once

#include "card-core/text/sheet.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {

/// Which of a template's settings and columns the headings of a table mean.
class Headings {
 public:
  /// `said` is the user's word: a setting, or "ignore", for a heading. Throws UsageError.
  Headings(const Template& source, const Memory& fresh, const Settings& said);

  /// The column that names each image.
  const std::string& identity() const { return identity_; }

  /// It refers to this object.
  Sheet::Expectation expectation() const;

  /// A name for each column, which is empty for one that is ignored. Throws Error.
  std::vector<std::string> columns_of(const Sheet& sheet, const Sheet::Row& first,
                                      const Warn& warn) const;

 private:
  std::string meaning_of(const std::string& heading) const;

  const Columns& family_;
  std::string identity_;
  std::map<std::string, std::string> known_;  // Both by their letters and digits.
  std::map<std::string, std::string> said_;
};

}  // namespace softcard
