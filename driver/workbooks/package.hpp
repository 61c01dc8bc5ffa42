#pragma once

#include <pugixml.hpp>

#include <filesystem>
#include <memory>
#include <vector>

struct zip;

namespace softcard {

/// A zip file of XML parts, as Office writes them. Failures are thrown as Error.
class Package {
 public:
  explicit Package(const std::filesystem::path& path);

  /// Empty if there is no such part.
  pugi::xml_document part(const std::string& name) const;

  /// The bytes of a package with these parts, by their names.
  static std::string make(const std::vector<std::pair<std::string, std::string>>& parts);

 private:
  std::string name_;
  std::shared_ptr<zip> archive_;
};

/// Some programs give every element a prefix, so these go by the name after it.
bool is_element(const pugi::xml_node& node, std::string_view name);
pugi::xml_node child_of(const pugi::xml_node& parent, std::string_view name);

}  // namespace softcard
