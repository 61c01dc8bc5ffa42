#include "driver/pcsc/reader_conf.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <utility>

#include "driver/system/pcsc_service.hpp"

namespace softcard {
namespace {

void add_entries(std::vector<ReaderEntry>& entries, const std::string& file) {
  std::ifstream lines(file);
  ReaderEntry entry{.file = file};
  for (std::string line; std::getline(lines, line);) {
    std::string key;
    std::string value;
    std::istringstream(line) >> key >> std::quoted(value, '"', '\0');
    if (key == "FRIENDLYNAME") entry.friendly_name = value;
    if (key == "LIBPATH") entry.library = value;
    // A CHANNELID stands in for a DEVICENAME that the entry lacks.
    const bool lacks_device = entry.device_name.empty() && !entry.library.empty();
    if (key == "DEVICENAME" || (key == "CHANNELID" && lacks_device)) entry.device_name = value;
    const bool is_complete =
        !entry.friendly_name.empty() && !entry.library.empty() && !entry.device_name.empty();
    if (is_complete) entries.push_back(std::exchange(entry, {.file = file}));
  }
  if (!entry.library.empty()) entries.push_back(entry);
}

}  // namespace

std::vector<ReaderEntry> reader_entries() {
  std::vector<ReaderEntry> entries;
  std::error_code is_no_folder;
  for (const auto& file :
       std::filesystem::directory_iterator(platform::service.all_readers, is_no_folder)) {
    if (!file.path().filename().string().starts_with('.') && !file.is_symlink())
      add_entries(entries, file.path());
  }
  if (is_no_folder) add_entries(entries, platform::service.all_readers);
  return entries;
}

std::vector<ReaderEntry> reader_entries(const ReaderConfig& reader) {
  std::vector<ReaderEntry> entries;
  // A private pcscd has its configuration beside the folder of its slots.
  if (reader.folder.ends_with("/slots")) add_entries(entries, reader.folder + "/../reader.conf");
  return entries.empty() ? reader_entries() : entries;
}

// On macOS the file is shared with other readers.
std::optional<ReaderEntry> own_entry() {
  std::optional<ReaderEntry> elsewhere;
  for (const ReaderEntry& entry : reader_entries()) {
    const bool says_softcard =
        (entry.library + entry.friendly_name).find("softcard") != std::string::npos;
    const bool is_own_file = entry.file.ends_with("/softcard");
    if (is_own_file) return entry;
    if (says_softcard && !elsewhere) elsewhere = entry;
  }
  return elsewhere;
}

bool is_entry_of(const ReaderEntry& entry, const ReaderConfig& reader) {
  try {
    return ReaderConfig::parse(entry.device_name).address(0).text() == reader.address(0).text();
  } catch (const std::invalid_argument&) {
    return false;
  }
}

}  // namespace softcard
