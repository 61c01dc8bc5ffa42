// The parts of a `Family` that the SIM and the UICC share.
#pragma once

#include "profiles/kit/description/files.hpp"
#include "profiles/kit/family.hpp"
#include "profiles/telecom/host/files/standard_files.hpp"

namespace softcard::telecom {

// settings.cpp
/// `further` are the family's own settings that are not kept in a standard file.
std::vector<Setting> settings(const StandardFiles& files, std::vector<Setting> further = {});
std::vector<Derivation> derivations();

// ota/settings.cpp
std::vector<Setting> ota_settings(const StandardFiles& files);

// sections.cpp
std::vector<Section> sections(const StandardFiles& files);

// describe.cpp
/// `further` has the keys that the family reads by itself.
void describe_file(const StandardFiles& files, Memory& memory, const Path& path, const Node& entry,
                   FileRules further);
Node file_keys(const Memory& memory, const Path& path, Secrets secrets);
void finish(Memory& memory);
std::vector<std::string_view> public_values();

// secrecy.cpp
Secrecy secrecy(const Command& command, const Memory& memory, const Path& current,
                const StandardFiles& files);

// view.cpp
void complete_view(CardView& view, const Memory& memory, Secrets secrets,
                   const StandardFiles& files);

// messages.cpp
std::vector<std::size_t> store_message(Memory& memory, const ShortMessage& message,
                                       const StandardFiles& files);
std::vector<MessageView> messages_of(const Memory& memory, const StandardFiles& files);

// columns.cpp
Columns columns();

// column_bases.cpp
void settle_base(WholeColumn& column, const Warn& warn);

// personalize.cpp
/// How a family's files are made by commands.
struct FileMaker {
  const StandardFiles& files;

  Bytes (*creation_fcp)(const Memory& memory, const Path& path);

  /// Whether other files are made by what this one holds.
  bool (*comes_first)(const Path& path) = [](const Path&) { return false; };

  /// Runs before a file is resized.
  void (*allow_resizing)(ScriptWriter& script, const Path& path) = [](ScriptWriter&, const Path&) {
  };

  /// Fills the current file, if it has a structure that a SIM lacks.
  void (*write_other)(ScriptWriter& script, const File& wanted) = [](ScriptWriter&, const File&) {};
};

Settings blank_settings(const Memory& target, Scheme scheme);
void personalize(ScriptWriter& script, const Memory& target, Scheme scheme, const FileMaker& maker);

}  // namespace softcard::telecom
