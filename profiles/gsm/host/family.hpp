#pragma once

#include "profiles/gsm/card/layout.hpp"
#include "profiles/gsm/host/neighbour.hpp"
#include "profiles/kit/description/files.hpp"
#include "profiles/kit/family.hpp"

namespace softcard::gsm {

/// The SIM of GSM 11.11, in phase 1 and phase 2+.
const Family& family();

// settings.cpp and sections.cpp
std::vector<Setting> settings(const Neighbour& neighbour);
std::vector<Section> sections(const Neighbour& neighbour);

// ota_settings.cpp
std::vector<Setting> ota_settings(const Neighbour& neighbour);

// describe.cpp. A family that builds on the SIM reads its further keys itself.
void describe_file(Memory& memory, const Path& path, const Node& entry);
void describe_file(Memory& memory, const Path& path, const Node& entry, FileRules further);
Node file_keys(const Memory& memory, const Path& path, Secrets secrets);
void finish(Memory& memory);
std::vector<std::string_view> public_values();

// dialect.cpp
Dialect dialect();
Secrecy secrecy(const Command& command, const Memory& memory, const Path& current,
                const Neighbour& neighbour);

// view.cpp
void complete_view(CardView& view, const Memory& memory, Secrets secrets,
                   const Neighbour& neighbour);

// messages.cpp
std::vector<std::size_t> store_message(Memory& memory, const ShortMessage& message,
                                       const Neighbour& neighbour);
std::vector<MessageView> messages_of(const Memory& memory, const Neighbour& neighbour);

// phone_book.cpp
void store_contacts(Memory& memory, const std::vector<Contact>& contacts, const Warn& warn);
void change_contact(Memory& memory, std::size_t record, const Contact& contact);

// columns.cpp
Columns columns();

// personalize.cpp
Settings blank_settings(const Memory& target);
void personalize(ScriptWriter& script, const Memory& target, Scheme scheme);

/// How a family that builds on the SIM makes its files.
struct FileMaker {
  Bytes (*creation_fcp)(const Memory& memory, const Path& path);
  /// Whether other files are made by what this one holds.
  bool (*comes_first)(const Path& path) = [](const Path&) { return false; };
  void (*allow_resizing)(ScriptWriter& script, const Path& path) = [](ScriptWriter&, const Path&) {
  };

  /// Fills the current file, if it has a structure that a SIM lacks.
  void (*write_other)(ScriptWriter& script, const File& wanted) = [](ScriptWriter&, const File&) {};
};

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme, const FileMaker& maker);

}  // namespace softcard::gsm
