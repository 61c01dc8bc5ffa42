#pragma once

#include "card-core/text/csv.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {

/// The cards that a table asks for.
class Batch {
 public:
  struct Card {
    std::string name;   // Safe as the name of a file.
    Settings settings;  // As the row gives them.
    Memory memory;
  };

  /// Reads the whole table. `common` is for each row that does not say otherwise. Throws Error.
  Batch(Template source, LineReader& lines, Settings common = {});

  std::size_t size() const { return rows_.size(); }
  std::string where(std::size_t row) const;
  const std::vector<std::string>& notes() const { return notes_; }

  /// Throws Error with the row's fault.
  Card card(std::size_t row) const;

  /// Throws Error for a card that shares its name or its IMSI with an earlier one.
  void refuse_duplicate(std::size_t row, const Card& card);

  /// Whether an image is the row's card, apart from what is left to chance.
  bool matches(const Card& card, const Memory& image) const;

 private:
  const Setting* setting(const std::string& name) const;
  bool is_column(const std::string& name) const;
  void take_header(const CsvReader::Row& header);
  Settings cells_of(const CsvReader::Row& row) const;

  Template source_;
  Memory plain_;  // Of the built-in template.
  Memory fresh_;  // Of the source.
  Settings common_;
  std::string file_;
  std::string identity_;
  std::vector<std::string> columns_;  // Empty for one that is ignored.
  std::vector<CsvReader::Row> rows_;
  std::vector<std::string> notes_;
  std::map<std::string, std::size_t> seen_;
};

}  // namespace softcard
