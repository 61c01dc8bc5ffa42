#pragma once

#include <functional>

#include "card-core/local_card.hpp"
#include "profiles/kit/dialect.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

/// What is known of a card beyond its answers: its kind, and its files' names and meanings.
class KnownCard {
 public:
  struct Sight {
    Memory memory;
    Path current;
  };

  /// Without `look`, it takes the card for the template of its kind. It asks the card nothing yet.
  explicit KnownCard(Card& card, std::function<Sight()> look = {},
                     Secrets secrets = Secrets::shown);

  /// To be called before the others, and again after commands that it was not told of.
  void refresh();

  /// The card may lack these files, and have others.
  bool is_guess() const { return !look_; }
  const Memory& memory() const { return memory_; }
  const Dialect& dialect() const { return *dialect_; }

  const std::optional<Path>& current() const { return current_; }
  void set_current(std::optional<Path> path) { current_ = std::move(path); }

  /// Null if it is not known.
  const File* current_file() const;

  /// Where a SELECT with this id or AID leads from the current file.
  std::optional<Path> destination(ByteView id) const;

  /// The nearest file of this name in or below the directory. pySim's "EF.IMSI" will do.
  std::optional<Path> find(std::string_view name, const Path& within) const;

  /// Notes what the card has given as the content of a file. Gives that in words, or else in hex.
  std::vector<std::string> learn(const Path& path, const std::map<std::size_t, Bytes>& records);

 private:
  Card& card_;
  std::function<Sight()> look_;
  const Secrets secrets_;
  const Dialect* dialect_ = nullptr;
  Memory memory_;
  std::optional<Path> current_;
};

/// A line for each record that is not empty. A file without records is record 0.
std::vector<std::string> in_hex(const std::map<std::size_t, Bytes>& records);

}  // namespace softcard
