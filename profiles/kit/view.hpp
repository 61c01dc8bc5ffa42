// A card as people want to see it, in words that fit every family. Texts are UTF-8, and may hold
// whatever a client wrote to the card.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "card-core/file.hpp"

namespace softcard {

enum class Secrets { masked, shown };

inline constexpr const char* masked_text = "********";

struct Fact {
  std::string label;
  std::string value;

  bool operator==(const Fact&) const = default;
};

using Facts = std::vector<Fact>;

struct CodeView {
  std::string name;
  unsigned tries_left = 0;
  unsigned max_tries = 0;
  bool enabled = true;
};

struct FileView {
  Path path;
  std::string name;
  Structure structure = Structure::directory;
  std::size_t size = 0;
  std::size_t record_length = 0;
  bool active = true;
  Facts access;
  std::optional<Bytes> content;  // Nothing for a directory, or if it is masked.
  Facts decoded;
  bool explained = false;  // `decoded` says all that the content does.
};

struct CardView {
  std::string made_from;
  std::string family;
  Facts settings;
  Facts state;  // What is true of the card now, such as its free memory.
  std::vector<std::string> life_cycle;
  std::string stage;  // One of those.
  std::vector<CodeView> codes;
  std::vector<FileView> files;  // A directory comes directly before what is in it.
};

}  // namespace softcard
