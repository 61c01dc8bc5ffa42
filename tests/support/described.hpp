#pragma once

#include "profiles/catalog/templates.hpp"

namespace softcard::test {

/// The memory of the card that this description makes.
inline Memory described(const std::string& yaml) {
  return Template::described_by(Node::from_yaml(yaml, "card.yaml")).build({});
}

}  // namespace softcard::test
