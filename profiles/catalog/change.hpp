// Changes to a card that exists. A wrong one is thrown as an Error that names the cause.
#pragma once

#include <filesystem>

#include "profiles/kit/contact.hpp"
#include "profiles/kit/description/node.hpp"
#include "profiles/kit/message.hpp"
#include "profiles/kit/setting.hpp"
#include "profiles/kit/text/line_reader.hpp"
#include "profiles/kit/text/notes.hpp"

namespace softcard {

struct Change {
  std::optional<Node> description;  // It has no template.
  Settings settings;                // They are applied after the description.
  std::optional<ContactFile> contacts;
  std::string description_text;  // A card in another process gets the description as this text.
};

/// Reads a description, vCards, or a table of contacts.
Change read_change(LineReader& lines, const Warn& warn);

/// Makes the path absolute in each setting that names a file. A relative one counts from `folder`,
/// or else from the working folder.
Settings with_absolute_paths(Settings settings, const std::filesystem::path& folder = {});

/// Gives the card as it is after the change.
Memory changed(Memory memory, const Change& change, const Warn& warn = ignore_warning);

/// Stores a message, and gives the numbers of the records that it has taken.
std::vector<std::size_t> deliver(Memory& card, const ShortMessage& message);

/// A setting's name means the same in every family that has it, so no card is needed to ask.
bool setting_names_file(std::string_view name);

bool is_setting_of_any_family(std::string_view name);

}  // namespace softcard
