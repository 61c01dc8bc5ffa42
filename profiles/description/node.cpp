#include "profiles/description/node.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "profiles/text/values.hpp"

namespace softcard {
namespace {

const std::vector<Node>& children_of_kind(const Node& node, Node::Kind kind,
                                          std::string_view form) {
  const bool nothing = node.kind == Node::Kind::scalar && node.text.empty();
  if (node.kind != kind && !nothing) {
    node.fail(fmt::format("{} must be {}", node.key.empty() ? "this" : node.key, form));
  }
  return node.children;
}

}  // namespace

void Node::fail(const std::string& problem) const {
  throw Error(fmt::format("{}:{}: {}", file, line, problem));
}

const std::vector<Node>& Node::entries() const {
  return children_of_kind(*this, Kind::map, "lines of 'key: value'");
}

const std::vector<Node>& Node::items() const {
  return children_of_kind(*this, Kind::list, "a list, with '- ' before each item");
}

const Node* Node::find(std::string_view wanted) const {
  const std::string name = canonical(wanted);
  for (const Node& entry : entries()) {
    if (canonical(entry.key) == name) return &entry;
  }
  return nullptr;
}

const Node& Node::at(std::string_view wanted) const {
  const Node* entry = find(wanted);
  if (entry == nullptr) fail(fmt::format("add '{}: ...' here", wanted));
  return *entry;
}

void Node::allow_only(const std::vector<std::string_view>& keys) const {
  for (const Node& entry : entries()) {
    if (std::ranges::find(keys, canonical(entry.key)) == keys.end()) {
      entry.fail(unknown_name("key", entry.key, keys));
    }
  }
}

const std::string& Node::scalar() const {
  if (kind != Kind::scalar) fail((key.empty() ? "this" : key) + " must be a single value");
  return text;
}

}  // namespace softcard
