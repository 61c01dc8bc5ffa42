#include "profiles/catalog/batch.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "card-core/image/image.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/signals.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

void show_progress(const char* step, std::size_t done, std::size_t total) {
  static const bool on_terminal = ::isatty(STDERR_FILENO) != 0;
  if (!on_terminal || (done % 20 != 0 && done != total)) return;
  std::fputs(done == total ? "\r\033[K" : fmt::format("\r{} {} of {}\r", step, done, total).c_str(),
             stderr);
}

fs::path image_path(const BatchRequest& request, const Batch::Card& card) {
  return fs::path(request.out) / (card.name + ".card");
}

/// Gives the rows whose images are still to be written. Throws Error if any row is bad.
std::vector<std::size_t> check_rows(Batch& batch, const BatchRequest& request) {
  std::vector<std::size_t> missing;
  std::size_t bad = 0;
  for (std::size_t row = 0; row < batch.size(); ++row) {
    try {
      const Batch::Card card = batch.card(row);
      batch.refuse_duplicate(row, card);
      const fs::path path = image_path(request, card);
      if (fs::is_symlink(path)) throw Error(path.string() + " is a link; remove it");
      if (request.force || !fs::exists(path)) {
        missing.push_back(row);
      } else if (!batch.matches(card, read_image(path))) {
        throw Error(path.string() +
                    " exists, and is not this row's card; use --force to overwrite it");
      }
    } catch (const Error& failure) {
      tell_user(batch.where(row) + ": " + failure.what());
      ++bad;
    }
    show_progress("checked", row + 1, batch.size());
  }
  if (bad > 0)
    throw Error(fmt::format("{} of {} rows are bad; nothing was written", bad, batch.size()));
  return missing;
}

}  // namespace

int execute(const BatchRequest& request) {
  Template source = open_template(request.source);
  source.build({});  // So that a fault in a description is not told for every row.
  LineReader lines(request.table, request.encoding);
  Batch batch(std::move(source), lines, parse_settings(request.settings));
  for (const std::string& note : batch.notes()) tell_user(note);
  if (request.encoding.empty() && !lines.code_page().empty()) {
    tell_user(
        fmt::format("{} is not Unicode, and was read as {}; --encoding names another code page",
                    lines.name(), lines.code_page()));
  }
  const std::vector<std::size_t> missing = check_rows(batch, request);

  std::error_code error;
  fs::create_directories(request.out, error);
  if (error) fail_with_errno("cannot make the folder " + request.out, error.value());
  for (std::size_t done = 0; done < missing.size(); ++done) {
    const Batch::Card card = batch.card(missing[done]);
    const BlockedSignals leaves_no_draft(signal_set({SIGINT, SIGTERM, SIGHUP}));
    create_image(image_path(request, card), card.memory,
                 request.force ? Existing::replace : Existing::keep);
    show_progress("written", done + 1, missing.size());
  }
  const std::size_t kept = batch.size() - missing.size();
  tell_user(fmt::format("wrote {} of {} images to {}{}", missing.size(), batch.size(), request.out,
                        kept > 0 ? "; the others were there" : ""));
  return EXIT_SUCCESS;
}

}  // namespace softcard
