#pragma once

#include "profiles/kit/description/node.hpp"
#include "profiles/kit/setting.hpp"
#include "profiles/kit/text/notes.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

/// A top-level key of a description that belongs to one family, such as a phone book.
struct Section {
  std::string_view name;

  /// Replaces what the card has. Throws Error.
  std::function<void(Memory&, const Node&)> write;

  /// A section that `export` never writes has none.
  std::function<Node(const Memory&)> read;

  /// Gives another application's copy of the file that this writes, if it now has other content.
  std::function<std::optional<Path>(const Memory&)> other_copy = [](const Memory&) {
    return std::nullopt;
  };

  /// Gives what `read` does, with its secrets masked. A section that holds no secret has none.
  std::function<Node(const Memory&)> read_masked;

  /// Warns of likely slips in what `write` has taken. It may be empty.
  std::function<void(const Node&, const Warn&)> review;

  /// Takes from the card what `read` gives, for `export`. Without it, `write` gets an empty node.
  std::function<void(Memory&)> take_away;

  /// A section whose warnings come up as it is written has this in place of `write` and `review`.
  std::function<void(Memory&, const Node&, const Warn&)> write_and_warn;
};

/// What a description may say about a family's cards.
struct Schema {
  /// They are applied in this order.
  std::vector<Setting> settings{atr_setting()};
  std::vector<Derivation> derivations;
  std::vector<Section> sections;

  /// Gives the settings for the tries that a card's codes have left. They are applied last.
  std::vector<Setting> (*counters)(const Memory& memory) = code_counters;

  /// Unwritten bytes read as this.
  std::uint8_t fill = 0xFF;

  /// `export` need not mask these values.
  std::vector<std::string_view> public_values;

  /// Whether a directory's attributes may hold keys.
  bool directories_hold_secrets = false;

  /// Applies one entry of the `files` section. Throws Error. Without it, an entry takes the keys
  /// that every card has.
  void (*describe_file)(Memory& memory, const Path& path, const Node& entry) = nullptr;

  /// Gives the family's own keys of that entry, for a file as it is.
  Node (*file_keys)(const Memory& memory, const Path& path,
                    Secrets secrets) = [](const Memory&, const Path&, Secrets) { return Node(); };

  /// Whether `finish` would give the file this attribute, so that `export` need not.
  bool (*is_derived)(const Memory& memory, const Path& path, std::string_view attribute) =
      [](const Memory&, const Path&, std::string_view) { return false; };

  /// Runs after each description. Throws UsageError for a card that cannot be.
  void (*finish)(Memory& memory) = [](Memory&) {};

  /// Runs after a description that has changed a card, and did not make a new one.
  void (*after_change)(Memory& memory, const Memory& before,
                       const Node& description) = [](Memory&, const Memory&, const Node&) {};
};

}  // namespace softcard
