#pragma once

#include "profiles/family.hpp"
#include "softcard/cards.hpp"

namespace softcard {

/// A description that ships with the program.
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

  const std::string& name() const { return name_; }
  const std::string& summary() const { return layers_.back().at("summary").scalar(); }
  const Family& family() const { return *family_; }

  /// The settings that this template takes.
  const std::vector<Default>& defaults() const { return defaults_; }

  /// The memory of a fresh card. Throws UsageError for a wrong setting.
  Memory build(const Settings& settings) const;

 private:
  Template() = default;

  const Setting& setting_named(std::string_view name) const;
  void apply_settings(Memory& memory, const Node& layer) const;
  void apply_files(Memory& memory, const Node& layer) const;

  std::string name_;
  const Family* family_ = nullptr;
  std::vector<Node> layers_;  // Its own description last, after those that it builds on.
  std::vector<Default> defaults_;
};

}  // namespace softcard
