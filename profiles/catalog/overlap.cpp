#include "profiles/catalog/overlap.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "profiles/kit/description/files.hpp"
#include "profiles/kit/description/raw.hpp"

namespace softcard {
namespace {

using Said = std::map<const Setting*, std::optional<std::string>>;

bool has_open_digits(const Node& node) {
  return node.text.find(open_digit) != std::string::npos ||
         std::ranges::any_of(node.children, has_open_digits);
}

void close_digits(Node& node, char digit) {
  std::ranges::replace(node.text, open_digit, digit);
  for (Node& child : node.children) close_digits(child, digit);
}

const Node* data_of(const Node& entry) {
  if (entry.kind != Node::Kind::map) return nullptr;
  for (const char* key : {"data", "text", "from"}) {
    if (const Node* data = entry.find(key)) return data;
  }
  return nullptr;
}

bool leaves_digits_open(const Node& entry) {
  const Node* data = data_of(entry);
  return data != nullptr && is_word(data->key, "data") && has_open_digits(*data);
}

void apply_closed(const Schema& schema, Memory& memory, Node entry, char digit) {
  for (Node& key : entry.children) {
    if (is_word(key.key, "data")) close_digits(key, digit);
  }
  apply_file_entry(schema, memory, entry);
}

/// Runs a setting on the card for a moment. `look` sees what it has touched.
template <class Look>
void try_setting(const Setting& setting, const std::string& value, Memory& memory, Look look) {
  try {
    setting.write(memory, value);
    look();
  } catch (const UsageError&) {
    // It has no place on this card, and so touches nothing.
  }
  memory.undo_changes();
}

void fill_open_digits(Memory& memory, const OpenDigits& open, const Said& said) {
  Memory filled = memory;
  for (const auto& [setting, value] : said) {
    try {
      if (value && setting->in_files) setting->write(filled, *value);
    } catch (const UsageError&) {
      // If it was given, settle() finds that it is not on the card.
    }
  }
  for (const auto& [path, mask] : open) {
    const File* source = filled.files.find(path);
    if (source == nullptr || source->content.size() != mask.size()) continue;
    Bytes& content = memory.files.edit(path).content;
    for (std::size_t i = 0; i < mask.size(); ++i)
      content[i] = low_byte((content[i] & ~mask[i]) | (source->content[i] & mask[i]));
  }
}

}  // namespace

Overlap::Overlap(const Schema& schema, const Node& description, const Memory& memory)
    : schema_(schema), description_(description) {
  if (description.find("files") == nullptr && description.find("values") == nullptr &&
      description.find("codes") == nullptr)
    return;
  for (const Setting& setting : schema.settings) said_[&setting] = setting.read(memory);
}

void Overlap::apply_files(Memory& memory) const {
  // A record of another length would cut through what stands at its end. settle() puts it back.
  for (const auto& [setting, value] : said_) {
    const Node* given = value && setting->in_files && description_.find("settings") != nullptr
                            ? description_.at("settings").find(setting->name)
                            : nullptr;
    const Node* rival = given != nullptr ? rival_of(*setting, *given, memory) : nullptr;
    if (rival != nullptr && rival->kind == Node::Kind::map &&
        rival->find("record_length") != nullptr && !setting->secret)
      setting->write(memory, none);
  }
  OpenDigits open;
  for (const Node& entry : description_.entries_of("files")) {
    if (!leaves_digits_open(entry)) {
      apply_file_entry(schema_, memory, entry);
      continue;
    }
    apply_closed(schema_, memory, entry, '0');
    const Path path = Path::parse(entry.key);
    const Bytes with_zeros = memory.file(path).content;
    apply_closed(schema_, memory, entry, 'F');
    open[path] = exclusive_or(with_zeros, memory.file(path).content);
  }
  if (!open.empty()) fill_open_digits(memory, open, said_);
}

/// The entry under `files`, `values` or `codes` that is about something that the setting writes.
const Node* Overlap::rival_of(const Setting& setting, const Node& given, Memory& memory) const {
  std::set<Path> files;
  std::set<std::string> names;
  memory.keep_changes();
  try_setting(setting, given.scalar(), memory, [&] {
    for (const auto& [path, file] : memory.files.originals()) files.insert(path);
    for (const auto& [name, value] : memory.values.originals()) names.insert(name);
    for (const auto& [name, code] : memory.codes.originals()) names.insert(name);
  });
  const Node* found = nullptr;
  for (const Node& entry : description_.entries_of("files")) {
    if (!setting.in_files || !files.contains(entry.blamed([&] { return Path::parse(entry.key); })))
      continue;
    if (found == nullptr || (data_of(*found) == nullptr && data_of(entry) != nullptr))
      found = &entry;
  }
  for (const char* section : {"values", "codes"}) {
    for (const Node& entry : description_.entries_of(section)) {
      if (found == nullptr && names.contains(entry.key)) found = &entry;
    }
  }
  return found;
}

bool Overlap::settle(Memory& memory, const Warn& warn) const {
  const Node* settings = description_.find("settings");
  if (settings == nullptr) return false;
  bool changed = false;
  for (const auto& [setting, said] : said_) {
    const Node* given = settings->find(setting->name);
    if (given != nullptr && !setting->names_file)
      changed |= give_back(*setting, *given, memory, warn);
  }
  return changed;
}

bool Overlap::give_back(const Setting& setting, const Node& given, Memory& memory,
                        const Warn& warn) const {
  const std::optional<std::string>& said = said_.at(&setting);
  const std::optional<std::string> now = setting.read(memory);
  const bool cannot_be_read =
      setting.in_files && !said && !is_word(given.scalar(), none) && !given.scalar().empty();
  if (now == said && !cannot_be_read) return false;
  const Node* rival = rival_of(setting, given, memory);
  const Node* data = rival != nullptr ? data_of(*rival) : nullptr;
  const bool data_holds = data != nullptr && now && !leaves_digits_open(*rival);
  const std::string place = fmt::format("{}:{}: {}", given.file, given.line, setting.name);
  if (rival != nullptr && (now || (cannot_be_read && data != nullptr))) {
    warn(fmt::format("{} contradicts {}:{}, which is about {}. {} holds; keep only one of them",
                     place, rival->file, (data != nullptr ? data : rival)->line, rival->key,
                     data_holds ? "The file's data" : "The setting"));
  }
  if (data_holds || (cannot_be_read && rival == nullptr)) return false;
  try {
    setting.write(memory, said.value_or(given.scalar()));
    return true;
  } catch (const UsageError& failure) {
    warn(fmt::format("{} is not on the card: it {}", place, failure.what()));
    return false;
  }
}

// A setting gives the digits that it puts right again after they have been spoilt. The first byte
// of a file may say how the rest is laid out, so the two are spoilt one after the other.
OpenDigits digits_of_settings(const std::vector<const Setting*>& settings, Memory memory) {
  OpenDigits open;
  Said said;
  memory.keep_changes();
  for (const Setting* setting : settings) {
    const std::optional<std::string> value = said[setting] = setting->read(memory);
    if (!value || !setting->in_files) continue;
    std::vector<Path> touched;
    try_setting(*setting, *value, memory, [&] {
      for (const auto& [path, file] : memory.files.originals()) touched.push_back(path);
    });
    for (const Path& path : touched) {
      const Bytes right = memory.file(path).content;
      Bytes& mask = open.try_emplace(path, right.size()).first->second;
      for (const auto& [from, to] :
           {std::pair<std::size_t, std::size_t>{0, std::min<std::size_t>(1, right.size())},
            {1, right.size()}}) {
        for (std::size_t i = from; i < to; ++i) memory.files.edit(path).content[i] ^= 0xFF;
        try_setting(*setting, *value, memory, [&, from = from, to = to] {
          const Bytes restored = equal_digits(right, memory.file(path).content);
          for (std::size_t i = from; i < to; ++i) mask[i] |= restored[i];
        });
      }
    }
  }

  // Only those stay open that come out right when all are open at once.
  Memory trial = memory;
  for (const auto& [path, mask] : open) {
    for (std::size_t i = 0; i < mask.size(); ++i) trial.files.edit(path).content[i] |= mask[i];
  }
  fill_open_digits(trial, open, said);
  std::erase_if(open, [&](const auto& file) {
    return trial.file(file.first).content != memory.file(file.first).content;
  });
  return open;
}

}  // namespace softcard
