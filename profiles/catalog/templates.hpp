#pragma once

#include <memory>
#include <mutex>

#include "profiles/catalog/export_marks.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/kit/text/notes.hpp"

namespace softcard {

/// A description that cards are made from: one that is built in, or a user's on top of one.
class Template {
 public:
  struct Default {
    const Setting* setting;
    std::string value;
  };

  static std::vector<std::string_view> names();
  static bool exists(std::string_view name);

  /// Throws UsageError, with the nearest name.
  static Template named(std::string_view name);

  /// Takes a template's name, or the path of a description. Throws Error.
  static Template open(const std::string& source);
  static bool is_description(const std::filesystem::path& path);

  /// Throws Error.
  static Template described_by(Node description);

  /// These are those of the built-in template.
  const std::string& name() const { return name_; }
  const std::string& summary() const { return summary_; }
  const Family& family() const { return *family_; }

  /// Gives what a description that is not Unicode was read as, and else nothing.
  const std::string& code_page() const { return code_page_; }

  /// Gives the settings that this template takes.
  const std::vector<Default>& defaults() const { return defaults_; }

  /// These are null if it takes none of that name.
  const Setting* find_setting(std::string_view name) const;
  const Derivation* find_derivation(std::string_view name) const;

  /// Gives the value that the user's description gives a setting, if it gives one.
  std::optional<std::string> described_value(std::string_view setting) const;

  /// Gives advice for a message.
  std::string where_settings_are_listed() const {
    return "`softcard templates " + name_ + "` lists the settings";
  }

  /// Gives the settings and the counters, each with its value on a fresh card.
  std::vector<std::pair<Setting, std::string>> listed() const;

  /// Whether this card, made from this template, has such a setting or counter.
  bool takes(const Memory& memory, std::string_view setting) const;

  /// Gives the memory of a fresh card. Throws UsageError for a wrong setting.
  Memory build(const Settings& settings, const Warn& warn = ignore_warning) const;

  /// Changes the settings of a card that was made from this template.
  void apply(Memory& memory, const Settings& settings, const Warn& warn = ignore_warning) const;

  /// Applies a description that has no template, and then the settings. Throws Error.
  void apply(Memory& memory, const Node& changes, const Settings& settings, const Warn& warn) const;

  /// Gives only the warnings of `build` about the values that these settings have led to.
  void warn_of_values(const Memory& memory, const Settings& settings, const Warn& warn) const {
    warn_of_values(memory, settings, description_ ? &*description_ : nullptr, warn);
  }

 private:
  struct AppliedLayers {
    std::vector<Default> defaults;  // No description has changed these.
    std::once_flag once;
    Memory memory;
  };

  Template() = default;

  static Template read_built_in(const std::string& name, std::string_view yaml);

  const Setting& setting_named(const std::string& name) const;
  std::vector<std::string> secrets() const;
  std::size_t index_of(std::string_view setting) const;
  void check_keys(const Node& description) const;
  void write_settings(Memory& memory, const Settings& settings) const;
  void warn_of_values(const Memory& memory, const Settings& settings, const Node* description,
                      const Warn& warn) const;
  void set_counter(Memory& memory, std::string_view name, std::string_view value) const;
  Memory apply_layers() const;
  Memory fresh_layers() const;
  void apply_files(Memory& memory, const Node& layer) const;
  void apply_description(Memory& memory, const Node& description, const Warn& warn) const;

  std::string name_;
  std::string summary_;
  std::string code_page_;
  ExportMarks marks_;
  const Family* family_ = nullptr;
  std::vector<std::shared_ptr<const Node>> layers_;  // Its own comes after those that it builds on.
  std::shared_ptr<AppliedLayers> applied_;           // All copies of a template share it.
  std::optional<Node> description_;
  std::vector<Default> defaults_;
};

/// Throws UsageError for a profile package, where a card was to be named.
void refuse_package(const std::string& path);

}  // namespace softcard
