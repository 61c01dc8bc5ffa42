#pragma once

#include <map>
#include <string>

namespace softcard {

/// A family's words for telling an audience what has changed.
struct Vocabulary {
  // These say what the lines on the picture's plastic are.
  std::string holder = "Name";
  std::string number = "Card number";
  std::string identity = "Identity";

  /// These name what is worth telling although the picture does not show it. A key is the name of
  /// a setting, a decoded fact, a fact of the state, or a right that a session can gain. The key
  /// "FILE: fact" goes before "fact" in the file of that name. A secret has the label of its item
  /// in the picture, so that its arrival is told once.
  std::map<std::string, std::string> names;

  /// These name decoded facts that are told only if the secret in them has changed.
  std::map<std::string, std::string> secrets;
};

}  // namespace softcard
