#include "profiles/catalog/differences.hpp"

namespace softcard {
namespace {

template <class Rows, class Same, class Name>
void compare(const Rows& one, const Rows& other, std::vector<std::string>& found, Same same,
             Name name) {
  for (const auto& [key, row] : one) {
    if (other.find(key) == nullptr || !same(row, other.at(key))) found.push_back(name(key));
  }
  for (const auto& [key, row] : other) {
    if (one.find(key) == nullptr) found.push_back(name(key));
  }
}

}  // namespace

std::vector<std::string> differences(const Memory& one, const Memory& other) {
  std::vector<std::string> found;
  const auto same_file = [](File left, const File& right) {
    left.name = right.name;
    return left == right;
  };
  compare(one.files, other.files, found, same_file, [&](const Path& path) {
    const File* left = one.files.find(path);
    const File* right = other.files.find(path);
    if (left == nullptr || right == nullptr) return "the presence of " + path.text();
    const char* header_part =
        left->access != right->access ? "the access conditions of " : "the header of ";
    return (left->content != right->content ? "the content of " : header_part) + path.text();
  });
  compare(one.codes, other.codes, found, std::equal_to(),
          [](const std::string& name) { return "code " + name; });
  compare(one.values, other.values, found, std::equal_to(),
          [](const std::string& name) { return "value " + name; });
  return found;
}

}  // namespace softcard
