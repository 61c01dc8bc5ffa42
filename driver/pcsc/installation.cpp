#include "driver/pcsc/installation.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <sstream>

#include "driver/pcsc/reader_conf.hpp"
#include "driver/system/platform.hpp"
#include "ifd-handler/wire/platform.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// Beside the program in a build tree, or below the prefix that it is installed to.
fs::path module_path(const char* name) {
  const fs::path folder = platform::program_path().parent_path();
  const fs::path installed =
      (folder / SOFTCARD_PREFIX_FROM_PROGRAM / SOFTCARD_MODULE_DIR / name).lexically_normal();
  for (const fs::path& candidate : {folder / SOFTCARD_MODULE_DIR / name, installed}) {
    if (::access(candidate.c_str(), R_OK) == 0) return candidate;
  }
  throw Error(installed.string() + " is missing; install softcard again");
}

ReaderConfig parse_reader(const std::string& device_name, const std::string& source) {
  try {
    return ReaderConfig::parse(device_name);
  } catch (const std::invalid_argument& failure) {
    throw Error("in " + source + ", " + failure.what());
  }
}

std::string spare_folder() {
  return fmt::format("/tmp/softcard-modem-{}", ::geteuid());
}

bool is_own_folder(const std::string& path) {
  struct stat status {};
  return ::lstat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode) &&
         status.st_uid == ::geteuid() && (status.st_mode & (S_IRWXG | S_IRWXO)) == 0;
}

}  // namespace

fs::path handler_library() {
  return module_path("libifd-softcard.so");
}

fs::path shim_library() {
  return module_path("libprivate-pcscd.so");
}

fs::path pcscd_program() {
  // An ordinary user's PATH lacks the sbin folders.
  std::istringstream folders(environment("PATH") + ":/usr/local/sbin:/usr/sbin:/sbin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    fs::path candidate = fs::path(folder) / "pcscd";
    if (candidate.is_absolute() && ::access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  throw Error("pcscd is not installed; on Debian, install the package pcscd");
}

bool reader_is_overridden() {
  return !environment(reader_variable).empty();
}

ReaderConfig configured_reader() {
  if (reader_is_overridden()) return parse_reader(environment(reader_variable), reader_variable);
  const std::optional<ReaderEntry> entry = own_entry();
  if (entry && !entry->device_name.empty()) return parse_reader(entry->device_name, entry->file);
  const ReaderConfig usual = ReaderConfig::parse(platform::default_reader);
  const bool is_set_up = usual.is_tcp() || ::access(usual.folder.c_str(), F_OK) == 0;
  return is_set_up || !is_own_folder(spare_folder()) ? usual
                                                     : ReaderConfig{.folder = spare_folder()};
}

void provide_slots_without_reader() {
  const ReaderConfig reader = configured_reader();
  if (!reader.is_tcp() && ::access(reader.folder.c_str(), F_OK) != 0)
    ::mkdir(spare_folder().c_str(), S_IRWXU);
}

void remove_slots_without_reader() {
  if (is_own_folder(spare_folder())) ::rmdir(spare_folder().c_str());
}

void check_slot_number(const ReaderConfig& reader, unsigned slot) {
  if (slot >= reader.slots)
    throw UsageError(fmt::format("the reader has the slots 0 to {}", reader.slots - 1));
}

void check_may_insert(const ReaderConfig& reader) {
  if (reader.is_tcp() || ::access(reader.folder.c_str(), R_OK | W_OK | X_OK) == 0) return;
  if (errno == ENOENT) {
    throw Error(
        "the softcard reader is not set up: there is no " + reader.folder +
        ". Install the package or run `sudo systemd-tmpfiles --create softcard.conf`; or use "
        "`softcard run`, which needs no set-up");
  }
  throw Error("you may not put cards into " + reader.folder +
              "; run `sudo usermod -aG plugdev $USER`, and log in again");
}

}  // namespace softcard
