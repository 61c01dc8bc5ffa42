#include "profiles/catalog/batch/batch.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <fstream>

#include "card-core/image/image.hpp"
#include "card-core/image/image_file.hpp"
#include "card-core/text/csv.hpp"
#include "card-core/text/values.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/signals.hpp"
#include "driver/workbooks/workbook.hpp"
#include "profiles/catalog/batch/counting.hpp"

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

using Rows = std::vector<std::vector<std::string>>;

/// Gives the rows whose images are still to be written, and notes the subscribers of the others.
/// Throws Error if any row is bad.
std::vector<std::size_t> check_rows(Batch& batch, const BatchRequest& request, Rows& subscribers) {
  std::vector<std::size_t> missing;
  Complaints bad(tell_user);
  Complaints notes(tell_user);
  for (std::size_t row = 0; row < batch.size(); ++row) {
    try {
      const Batch::Card card =
          batch.card(row, [&](const std::string& note) { notes.add(batch.where(row), note); });
      batch.refuse_duplicate(row, card);
      const fs::path path = image_path(request, card);
      if (fs::is_symlink(path)) throw Error(path.string() + " is a link; remove it");
      if (request.force || !fs::exists(path)) {
        missing.push_back(row);
      } else if (const Memory image = read_image(path); !batch.matches(card, image)) {
        throw Error(path.string() +
                    " exists, and is not this row's card; use --force to overwrite it");
      } else if (request.subscribers) {
        subscribers[row + 1] = batch.subscriber(card.name, image);
      }
    } catch (const Error& failure) {
      bad.add(batch.where(row), failure.what());
    }
    show_progress("checked", row + 1, batch.size());
  }
  notes.finish();
  bad.finish();
  if (bad.count() > 0)
    throw Error(
        fmt::format("{} of {} rows are bad; nothing was written", bad.count(), batch.size()));
  return missing;
}

sigset_t interruptions() {
  return signal_set({SIGINT, SIGTERM, SIGHUP});
}

// An interruption waits for the end of a set, so a set is kept short for cards that take long.
void write_images(const Batch& batch, const BatchRequest& request,
                  const std::vector<std::size_t>& rows, Rows& subscribers) {
  constexpr std::chrono::milliseconds time_for_a_set{250};
  ImagePress press(batch.model());
  for (std::size_t done = 0; done < rows.size();) {
    const BlockedSignals leaves_no_draft(interruptions());
    DraftSet drafts(request.out, request.force ? Existing::replace : Existing::keep);
    const auto end = std::chrono::steady_clock::now() + time_for_a_set;
    do {
      const Batch::Card card = batch.card(rows[done]);
      drafts.add(image_path(request, card), press.content_for(card.memory));
      if (request.subscribers)
        subscribers[rows[done] + 1] = batch.subscriber(card.name, card.memory);
      show_progress("written", ++done, rows.size());
    } while (done < rows.size() && std::chrono::steady_clock::now() < end);
    drafts.publish();
  }
}

std::string subscribers_file(const fs::path& path, const Rows& subscribers) {
  if (is_word(path.extension().string(), ".xlsx")) return workbook_of(subscribers);
  std::string text;
  for (const std::vector<std::string>& row : subscribers) text += csv_line(row);
  return text;
}

/// It may hold the only copy of other cards' keys. The same run again gives the same file.
void check_subscribers_file(const fs::path& path, const BatchRequest& request,
                            const Rows& subscribers) {
  const fs::path folder = fs::absolute(path).parent_path();
  if (!fs::is_directory(folder))
    throw Error("there is no folder " + folder.string() + " for the subscribers");
  if (!fs::exists(path)) return;
  if (request.table && fs::exists(*request.table) && fs::equivalent(path, *request.table))
    throw UsageError("--subscribers would overwrite DATA; name another file");
  if (request.force) return;
  const std::string wanted = subscribers_file(path, subscribers);
  std::string present(wanted.size() + 1, '\0');
  present.resize(
      std::ifstream(path, std::ios::binary).read(present.data(), std::ssize(present)).gcount());
  if (present != wanted)
    throw Error(path.string() +
                " exists, and is not the list of these cards; use --force to overwrite it");
}

}  // namespace

int execute(const BatchRequest& request) {
  if (!request.table && !request.count)
    throw UsageError("name a file with the cards' data, or give --count N");
  const Template source = open_template(request.source);
  const Settings common = parse_settings(request.settings);
  Batch batch(source, common, parse_settings(request.columns), tell_user);
  std::optional<LineReader> lines;
  std::unique_ptr<Sheet> sheet;
  if (!request.table) {
    sheet = std::make_unique<CountedSheet>(source, common, request.count.value_or(1));
  } else if (is_workbook(*request.table)) {
    sheet = open_workbook(*request.table, batch.expectation());
  } else {
    sheet = std::make_unique<CsvReader>(lines.emplace(*request.table, request.encoding),
                                        batch.expectation());
  }
  batch.read(*sheet, tell_user);
  if (lines && request.encoding.empty() && !lines->code_page().empty())
    tell_user(
        fmt::format("{} is not Unicode, and was read as {}; --encoding names another code page",
                    lines->name(), lines->code_page()));

  Rows subscribers(request.subscribers ? batch.size() + 1 : 1);
  subscribers[0] = batch.subscriber_columns();
  const std::vector<std::size_t> missing = check_rows(batch, request, subscribers);
  std::error_code error;
  fs::create_directories(request.out, error);
  if (error) fail_with_errno("cannot make the folder " + request.out, error.value());
  if (request.subscribers) check_subscribers_file(*request.subscribers, request, subscribers);

  write_images(batch, request, missing, subscribers);
  if (request.subscribers) {
    const BlockedSignals leaves_no_draft(interruptions());
    write_private_file(*request.subscribers,
                       to_bytes(subscribers_file(*request.subscribers, subscribers)));
  }
  const std::size_t kept = batch.size() - missing.size();
  tell_user(fmt::format("wrote {} of {} images to {}{}", missing.size(), batch.size(), request.out,
                        kept > 0 ? "; the others were there" : ""));
  return EXIT_SUCCESS;
}

}  // namespace softcard
