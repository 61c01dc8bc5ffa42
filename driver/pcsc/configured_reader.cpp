#include "driver/pcsc/configured_reader.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <stdexcept>

#include "driver/pcsc/reader_conf.hpp"
#include "driver/system/pcsc_service.hpp"
#include "ifd-handler/wire/bundle.hpp"
#include "softcard/error.hpp"

namespace softcard {

namespace {

std::string environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

ReaderConfig parse_reader(const std::string& device_name, const std::string& source) {
  try {
    return ReaderConfig::parse(device_name);
  } catch (const std::invalid_argument& failure) {
    throw Error("in " + source + ", " + failure.what());
  }
}

std::string fallback_folder() {
  return fmt::format("/tmp/softcard-modem-{}", ::geteuid());
}

bool is_set_up(const ReaderConfig& reader) {
  return reader.is_tcp() || ::access(reader.folder.c_str(), F_OK) == 0;
}

bool is_own_folder(const std::string& path) {
  struct stat status {};
  return ::lstat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode) &&
         status.st_uid == ::geteuid() && (status.st_mode & (S_IRWXG | S_IRWXO)) == 0;
}

}  // namespace

bool reader_is_overridden() {
  return !environment_value(reader_variable).empty();
}

ReaderConfig configured_reader() {
  if (reader_is_overridden())
    return parse_reader(environment_value(reader_variable), reader_variable);
  const std::optional<ReaderEntry> entry = own_entry();
  if (entry && !entry->device_name.empty()) return parse_reader(entry->device_name, entry->file);
  if (const char* bundle = platform::service.bundle)
    return parse_reader(Bundle::read(bundle).device_name, bundle);
  ReaderConfig usual;
  if (is_set_up(usual) || !is_own_folder(fallback_folder())) return usual;
  return {.folder = fallback_folder()};
}

bool reader_is_installed() {
  if (reader_is_overridden()) return is_set_up(configured_reader());
  const char* bundle = platform::service.bundle;
  return own_entry() || (bundle != nullptr && ::access(bundle, F_OK) == 0);
}

void provide_slots_without_reader() {
  if (!is_set_up(configured_reader())) ::mkdir(fallback_folder().c_str(), S_IRWXU);
}

void remove_slots_without_reader() {
  if (is_own_folder(fallback_folder())) ::rmdir(fallback_folder().c_str());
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
