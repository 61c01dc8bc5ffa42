#include "profiles/catalog/differences.hpp"

#include <functional>

namespace softcard {
namespace {

/// Gives the keys of the rows that differ, and of those that only one table has.
template <class Key, class Row, class Equal = std::equal_to<>>
std::vector<Key> differing_keys(const Table<Key, Row>& one, const Table<Key, Row>& other,
                                Equal are_equal = {}) {
  std::vector<Key> keys;
  for (const auto& [key, row] : one) {
    const Row* counterpart = other.find(key);
    if (counterpart == nullptr || !are_equal(row, *counterpart)) keys.push_back(key);
  }
  for (const auto& [key, row] : other) {
    if (one.find(key) == nullptr) keys.push_back(key);
  }
  return keys;
}

/// A host never sees a file's name.
bool are_equal_but_for_name(File one, const File& other) {
  one.name = other.name;
  return one == other;
}

std::string differing_part(const File* one, const File* other) {
  if (one == nullptr || other == nullptr) return "the presence";
  if (one->content != other->content) return "the content";
  if (one->access != other->access) return "the access conditions";
  return "the header";
}

}  // namespace

std::vector<std::string> differences(const Memory& one, const Memory& other) {
  std::vector<std::string> found;
  for (const Path& path : differing_keys(one.files, other.files, are_equal_but_for_name))
    found.push_back(differing_part(one.files.find(path), other.files.find(path)) + " of " +
                    path.text());
  for (const std::string& name : differing_keys(one.codes, other.codes))
    found.push_back("code " + name);
  for (const std::string& name : differing_keys(one.values, other.values))
    found.push_back("value " + name);
  for (const auto& [name, part] : one.parts) {
    const Memory* counterpart = other.find_part(name);
    if (counterpart == nullptr) continue;  // The value with its record differs.
    for (const std::string& inside : differences(part, *counterpart))
      found.push_back(inside + " in part " + name);
  }
  return found;
}

}  // namespace softcard
