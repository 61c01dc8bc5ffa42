#include <yaml-cpp/emitter.h>

#include <algorithm>

#include "profiles/kit/description/node.hpp"

namespace softcard {
namespace {

void emit(YAML::Emitter& out, const Node& node) {
  if (node.kind == Node::Kind::scalar) {
    out << node.text;
    return;
  }
  const bool is_map = node.kind == Node::Kind::map;
  out << (is_map ? YAML::BeginMap : YAML::BeginSeq);
  for (const Node& child : node.children) {
    if (is_map) out << YAML::Key << child.key << YAML::Value;
    emit(out, child);
  }
  out << (is_map ? YAML::EndMap : YAML::EndSeq);
}

}  // namespace

// One fact on each line, so that a change is a small diff.
std::string Node::to_yaml() const {
  std::string yaml;
  for (const Node& child : children) {
    YAML::Emitter out;
    emit(out, {.kind = Kind::map, .children = {child}});
    yaml += (yaml.empty() ? "" : "\n") + std::string(out.c_str()) + '\n';
  }
  return yaml;
}

}  // namespace softcard
