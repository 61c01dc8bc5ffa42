// The command `import`.
#include "profiles/catalog/import.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <set>

#include "card-core/image/image.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/script/recording_file.hpp"
#include "driver/system/messages.hpp"
#include "profiles/euicc/card/package/elements.hpp"

namespace softcard {
namespace {

/// On a terminal one line follows each file. A log gets a line for each directory.
class CopyDisplay {
 public:
  CopyDisplay() = default;
  CopyDisplay(const CopyDisplay&) = delete;
  ~CopyDisplay() { erase_line(); }

  void show(const importers::CopyProgress& progress) {
    if (is_terminal_) {
      erase_line();
      fmt::print(stderr, "softcard: reading {}; {} files so far", progress.directory,
                 progress.files);
    } else if (shown_.insert(progress.directory).second) {
      tell_user("reading " + progress.directory);
    }
    last_ = progress;
  }

  void finish() const {
    erase_line();
    tell_user(fmt::format("copied {} files with {} commands", last_.files, last_.commands));
  }

 private:
  void erase_line() const {
    if (is_terminal_) std::fputs("\r\033[K", stderr);
  }

  bool is_terminal_ = ::isatty(STDERR_FILENO) != 0;
  std::set<std::string> shown_;
  importers::CopyProgress last_;
};

Import import_from_reader(const std::string& reader, const Settings& settings) {
  const HeldCard held = hold_card(reader);
  CopyDisplay display;
  Import import =
      import_physical({*held.card, held.atr, held.protocol}, settings,
                      [&](const importers::CopyProgress& progress) { display.show(progress); });
  display.finish();
  return import;
}

Import import_from_file(const std::string& name, std::optional<unsigned> slot,
                        const Settings& settings) {
  InputFile file(name);
  constexpr std::size_t telling_size = 16;
  const bool is_package = euicc::package::is_package(file.start(telling_size));
  if (!is_package && is_recording(file))
    return import_recording(read_recording(std::move(file), slot, tell_user), settings);
  if (slot) throw UsageError("--slot chooses among the cards of a trace, and this is none");
  if (is_package)
    return import_package(file.start(euicc::package::largest_package + 1), file.name(), settings);
  LineReader lines = file.lines();
  return import_export(lines, settings);
}

}  // namespace

int execute(const ImportRequest& request) {
  if (request.files.size() != (request.reader ? 1 : 2))
    throw UsageError(request.reader ? "with --reader, name only the image to write"
                                    : "name an export or a recording, and then the image to write");
  const Settings settings = parse_settings(request.settings);
  const std::string& image = request.files.back();
  const Existing existing = request.force ? Existing::replace : Existing::keep;
  // A copy takes minutes, and may present codes.
  if (request.reader) check_image_can_be_written(image, existing);
  const Import import = request.reader
                            ? import_from_reader(*request.reader, settings)
                            : import_from_file(request.files.front(), request.slot, settings);
  create_image(image, import.memory, existing);
  for (const std::string& note : import.notes) tell_user(note);
  return EXIT_SUCCESS;
}

}  // namespace softcard
