#include "driver/pcsc/installation.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <sstream>

#include "driver/system/platform.hpp"
#include "driver/system/shell.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

/// A module lies beside the program in a build tree, or below the prefix that it is installed to.
fs::path module_path(const char* name) {
  const fs::path folder = platform::program_path().parent_path();
  const fs::path installed =
      (folder / SOFTCARD_PREFIX_FROM_PROGRAM / SOFTCARD_MODULE_DIR / name).lexically_normal();
  for (const fs::path& candidate : {folder / SOFTCARD_MODULE_DIR / name, installed}) {
    if (::access(candidate.c_str(), R_OK) == 0) return candidate;
  }
  throw Error(installed.string() + " is missing; install softcard again");
}

}  // namespace

fs::path handler_library() {
  return module_path("libifd-softcard.so");
}

fs::path shim_library() {
  return module_path("libprivate-pcscd.so");
}

std::string next_step(const char* step) {
  const fs::path prefix = platform::program_path().parent_path() / SOFTCARD_PREFIX_FROM_PROGRAM;
  const fs::path script = (prefix / "share/softcard/install-reader.sh").lexically_normal();
  // A build folder has no such script.
  const bool is_installed = ::access(script.c_str(), X_OK) == 0;
  const std::string word = as_shell_word(is_installed ? script : script.filename());
  return fmt::format(fmt::runtime(step), fmt::arg("script", word));
}

fs::path pcscd_program() {
  // An ordinary user's PATH lacks the sbin folders.
  const char* path = std::getenv("PATH");
  std::istringstream folders(std::string(path != nullptr ? path : "") +
                             ":/usr/local/sbin:/usr/sbin:/sbin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    fs::path candidate = fs::path(folder) / "pcscd";
    if (candidate.is_absolute() && ::access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  throw Error("pcscd is not installed; on Debian, install the package pcscd");
}

}  // namespace softcard
