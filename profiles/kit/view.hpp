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

struct ContactView {
  std::size_t record = 0;
  std::string name;
  std::string number;
};

/// The parts of a long message count as one.
struct MessageView {
  std::vector<std::size_t> records;
  std::string status;
  bool incoming = true;
  std::string party;
  std::string time;
  std::string service_centre;
  std::string text;
  bool complete = true;  // No part is missing.
};

struct NetworkView {
  std::string list;  // Such as "preferred".
  std::string mcc;
  std::string mnc;
  std::vector<std::string> technologies;
};

struct ServiceView {
  std::string application;  // "sim" or "usim"
  unsigned number = 0;
  std::string name;  // May be empty.
  bool active = false;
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

  // Only on a SIM or a USIM
  std::vector<ContactView> contacts;
  std::vector<ContactView> fixed_dialling;
  std::vector<MessageView> messages;
  std::vector<NetworkView> networks;
  std::vector<ServiceView> services;
};

}  // namespace softcard
