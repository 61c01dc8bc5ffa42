#pragma once

#include <set>
#include <utility>

#include "card-core/image/entries.hpp"
#include "profiles/catalog/families.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/described.hpp"

namespace softcard::fuzz {

/// A card that is used for one input after the other. Taking back the few rows that an input has
/// changed is many times faster than copying the card.
class Subject {
 public:
  explicit Subject(const std::string& description)
      : Subject(surely([&] { return test::described(description); })) {}

  explicit Subject(Memory original)
      : original_(std::move(original)), card_(powered_card(Nvm(original_))) {
    card_->nvm().before_write = [this] {
      const Memory& memory = card_->memory();
      for (const auto& [path, file] : memory.files.originals()) files_.insert(path);
      for (const auto& [name, code] : memory.codes.originals()) codes_.insert(name);
      for (const auto& [name, value] : memory.values.originals()) values_.insert(name);
      for (const auto& [name, part] : memory.parts) {
        if (part.touched()) parts_.insert(name);
      }
    };
  }
  Subject(const Subject&) = delete;

  const Memory& original() const { return original_; }
  bool is_changed() const { return !files_.empty() || !codes_.empty() || !values_.empty(); }

  const Memory& memory() const { return card_->memory(); }

  /// Gives the entries in which the card now differs from the original.
  Changes changes() {
    compared_.become(memory());
    Changes made = changes_made(compared_);
    compared_.undo_changes();
    return made;
  }

  /// As it was made, and just reset.
  LocalCard& fresh() {
    Memory& memory = card_->nvm().memory();
    take_back(memory.files, original_.files, files_);
    take_back(memory.codes, original_.codes, codes_);
    take_back(memory.values, original_.values, values_);
    for (const std::string& name : std::exchange(parts_, {})) {
      const Memory* part = original_.find_part(name);
      memory.put_part(name, part != nullptr ? *part : Memory());
    }
    memory.keep_changes();
    card_->reset();
    return *card_;
  }

 private:
  template <class Key, class Row>
  static void take_back(Table<Key, Row>& table, const Table<Key, Row>& original,
                        std::set<Key>& keys) {
    for (const Key& key : std::exchange(keys, {})) {
      if (const Row* row = original.find(key)) {
        table.put(key, *row);
      } else {
        table.erase(key);
      }
    }
  }

  const Memory original_;
  Memory compared_ = original_;
  std::unique_ptr<LocalCard> card_;
  std::set<Path> files_;
  std::set<std::string> codes_;
  std::set<std::string> values_;
  std::set<std::string> parts_;
};

}  // namespace softcard::fuzz
