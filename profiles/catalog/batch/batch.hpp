#pragma once

#include "profiles/catalog/batch/headings.hpp"
#include "profiles/catalog/batch/mould.hpp"

namespace softcard {

/// The cards that a table asks for.
class Batch {
 public:
  struct Card {
    std::string name;   // Safe as the name of a file.
    Settings settings;  // As the row gives them.
    Memory memory;
  };

  /// `common` is for each row that does not say otherwise, and `said` is for Headings.
  Batch(Template source, Settings common, const Settings& said, const Warn& warn);

  Sheet::Expectation expectation() const { return headings_.expectation(); }

  /// Reads the whole table, which must outlive this object. Throws Error.
  void read(Sheet& sheet, const Warn& warn);

  /// What all cards start from.
  const Memory& model() const { return fresh_; }

  std::size_t size() const { return rows_.size(); }
  std::string where(std::size_t row) const;

  /// Throws Error with the row's fault.
  Card card(std::size_t row, const Warn& warn = ignore_warning) const;

  /// Throws Error for a card that shares its name or its IMSI with an earlier one.
  void refuse_duplicate(std::size_t row, const Card& card);

  /// Whether an image is the row's card, apart from what is left to chance.
  bool matches(const Card& card, const Memory& image) const;

  /// What a network or an issuer must know of each card: the names, and a card's values for them.
  std::vector<std::string> subscriber_columns() const;
  std::vector<std::string> subscriber(const std::string& name, const Memory& memory) const;

 private:
  struct Row {
    std::size_t line;
    std::vector<std::string> cells;  // One for each of `used_`.
    std::string fault;
  };

  struct Column {
    std::string name;
    std::size_t position;
  };

  const Setting* setting(const std::string& name) const;
  bool has_column(std::string_view name) const;
  bool is_no_card(const Sheet::Row& row) const;
  Row kept(Sheet::Row row) const;
  void warn_of_defaults(const Warn& warn) const;
  Card build(const Row& row, const Warn& warn) const;

  Template source_;
  Mould mould_{source_};
  Memory plain_;  // Of the built-in template.
  Memory fresh_;  // Of the source.
  Settings common_;
  Headings headings_;
  const Sheet* sheet_ = nullptr;
  std::vector<Column> used_;
  std::vector<Row> rows_;
  std::map<std::string, std::size_t> seen_;
};

}  // namespace softcard
