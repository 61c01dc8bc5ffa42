#pragma once

#include "profiles/kit/description/node.hpp"
#include "profiles/kit/setting.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

/// A top-level key of a description that belongs to one family, such as a phone book.
struct Section {
  std::string_view name;

  /// Replaces what the card has. Throws Error.
  std::function<void(Memory&, const Node&)> write;

  /// May be missing.
  std::function<Node(const Memory&)> read;

  /// Another application's copy of the file that this writes, if it now has other content.
  std::function<std::optional<Path>(const Memory&)> other_copy = [](const Memory&) {
    return std::nullopt;
  };
};

/// What a description may say about a family's cards.
struct Schema {
  /// In the order in which they are applied.
  std::vector<Setting> settings{atr_setting()};
  std::vector<Section> sections;

  /// The settings for the tries that a card's codes have left. They are applied last.
  std::vector<Setting> (*counters)(const Memory& memory) = code_counters;

  /// What unwritten bytes read as.
  std::uint8_t fill = 0xFF;

  /// The values that `export` need not mask.
  std::vector<std::string_view> public_values;

  /// Whether a directory's attributes may hold keys.
  bool directories_hold_secrets = false;

  /// Applies one entry of the `files` section. Throws Error. Without it, an entry takes the keys
  /// that every card has.
  void (*describe_file)(Memory& memory, const Path& path, const Node& entry) = nullptr;

  /// The family's own keys of that entry, for a file as it is.
  Node (*file_keys)(const Memory& memory, const Path& path,
                    Secrets secrets) = [](const Memory&, const Path&, Secrets) { return Node(); };

  /// Whether `finish` would give the file this attribute, so that `export` need not.
  bool (*is_derived)(const Memory& memory, const Path& path, std::string_view attribute) =
      [](const Memory&, const Path&, std::string_view) { return false; };

  /// Runs after each description. Throws UsageError for a card that cannot be.
  void (*finish)(Memory& memory) = [](Memory&) {};
};

}  // namespace softcard
