#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

#include "card-core/image/image.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/batch/image_queue.hpp"
#include "driver/commands/batch/plan.hpp"
#include "driver/commands/commands.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/signals.hpp"
#include "profiles/kit/text/csv.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

void show_progress(const char* step, std::size_t done, std::size_t total) {
  static const bool on_terminal = ::isatty(STDERR_FILENO) != 0;
  if (!on_terminal || (done % 20 != 0 && done != total)) return;
  constexpr const char* erase_line = "\r\033[K";
  const std::string text =
      done == total ? erase_line : fmt::format("\r{} {} of {}\r", step, done, total);
  std::fputs(text.c_str(), stderr);
}

/// The folder for the images. If this has made it, and it stays empty, it is removed again.
class OutputFolder {
 public:
  explicit OutputFolder(const std::string& path) : path_(path) {
    std::error_code error;
    is_new_ = fs::create_directories(path, error);
    if (error) fail_with_errno("cannot make the folder " + path, error.value());
  }
  OutputFolder(const OutputFolder&) = delete;

  ~OutputFolder() {
    if (is_new_) ::rmdir(path_.c_str());
  }

 private:
  const std::string path_;
  bool is_new_ = false;
};

/// Holds off Ctrl-C and its like for as long as it lasts.
class HeldInterruptions {
 public:
  static bool is_one_pending() {
    sigset_t pending;
    ::sigpending(&pending);
    return std::ranges::any_of(signals, [&](int signal) {
      struct sigaction action {};
      ::sigaction(signal, nullptr, &action);
      return sigismember(&pending, signal) == 1 && action.sa_handler != SIG_IGN;
    });
  }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP};

  BlockedSignals blocked_{signal_set({signals[0], signals[1], signals[2]})};
};

// An interruption waits for the end of a set, so a set is kept short for cards that take long.
void write_images(const Batch& batch, const Plan& plan, DraftSet& drafts, KeyList* list) {
  constexpr std::chrono::milliseconds time_for_a_set{250};
  const std::size_t total = plan.jobs().size();
  ImageQueue queue(batch, plan, list);
  for (std::size_t done = 0; done < total;) {
    if (HeldInterruptions::is_one_pending()) throw Error("the batch was interrupted");
    const auto end = std::chrono::steady_clock::now() + time_for_a_set;
    do {
      for (const NewImage& image : queue.take()) {
        drafts.add(image.path, image.content, image.existing, image.add_to_list);
        ++done;
        show_progress("written", done, total);
      }
    } while (done < total && std::chrono::steady_clock::now() < end);
    drafts.publish();
  }
}

/// However it ends, the list's file says only what is true of the images. After a kill it may lack
/// some of them, which the next run adds.
void carry_out(const Batch& batch, const Plan& plan, DraftSet& drafts, KeyList* list) {
  const bool has_file = list != nullptr && !list->is_stream();
  if (has_file) list->save_without(plan.outdated_rows());
  try {
    write_images(batch, plan, drafts, list);
  } catch (const std::exception& failure) {
    std::string message = failure.what();
    try {
      if (has_file) list->save();
    } catch (const Error& of_list) {
      message += fmt::format("\n{}", of_list.what());
    }
    throw Error(message + "\nthe images that were written stay; run the batch again to finish it");
  }
  if (has_file) list->save();
}

/// Gives null if no list is asked for.
std::unique_ptr<ListFormat> format_of_list(const Batch& batch, const BatchRequest& request) {
  if (!request.subscribers) return nullptr;
  if (!request.network) return table_format(*request.subscribers, batch);
  return network_format(*request.subscribers, batch, network_named(*request.network));
}

/// Gives the number of images that it has written.
std::size_t make_cards(const Batch& batch, const BatchRequest& request) {
  std::unique_ptr<ListFormat> format = format_of_list(batch, request);
  const std::size_t total = batch.table().size();
  std::vector<std::string> names =
      batch.check_rows(tell_user, [&](std::size_t done) { show_progress("checked", done, total); });

  // These end in the reverse order, so that an interruption takes effect when all is tidy.
  std::optional<HeldInterruptions> interruptions;
  const OutputFolder folder(request.out);
  std::optional<KeyList> list;
  if (request.subscribers) list.emplace(*request.subscribers, std::move(format), request.force);
  if (list) list->reserve_rows(names);
  std::optional<DraftSet> drafts;
  drafts.emplace(request.out,
                 [&] { tell_user("waiting for another batch that writes to " + request.out); });

  KeyList* const list_if_any = list ? &*list : nullptr;
  Plan plan(batch, request.out, list_if_any, request.force);
  for (std::size_t row = 0; row < total; ++row) {
    plan.add(row, std::exchange(names[row], ""));
    show_progress("looked for", row + 1, total);
  }
  plan.finish();
  interruptions.emplace();
  carry_out(batch, plan, *drafts, list_if_any);
  drafts.reset();
  if (list && list->is_stream()) {
    interruptions.reset();  // A pipe may never get a reader.
    list->save();
  }
  if (list) list->tell_of_others(tell_user);
  return plan.jobs().size();
}

void check_list_name(const BatchRequest& request) {
  if (request.subscribers == "") throw UsageError("--subscribers needs the name of a file, or -");
  std::error_code ignored;
  if (request.table && request.subscribers &&
      fs::equivalent(*request.subscribers, *request.table, ignored))
    throw UsageError("--subscribers would overwrite DATA; name another file");
}

}  // namespace

int execute(const BatchRequest& request) {
  if (!request.table && !request.count)
    throw UsageError("name a file with the cards' data, or give --count N");
  check_list_name(request);
  Template source = open_template(request.source);
  Settings common = parse_settings(request.settings);
  Batch batch(std::move(source), std::move(common), parse_settings(request.columns), tell_user);
  std::optional<LineReader> lines;
  std::unique_ptr<Sheet> sheet;
  if (!request.table) {
    sheet = batch.counted_sheet(request.count.value_or(1));
  } else if (is_workbook(*request.table)) {
    sheet = open_workbook(*request.table, batch.expectation());
  } else {
    lines.emplace(*request.table, request.encoding);
    sheet = std::make_unique<CsvReader>(*lines, batch.expectation());
  }
  batch.read(*sheet, tell_user);
  if (lines && lines->has_guessed())
    tell_user(guessed_code_page_note(lines->name(), lines->code_page(),
                                     "--encoding names another code page"));

  const std::size_t total = batch.table().size();
  const std::size_t written = make_cards(batch, request);
  tell_user(fmt::format("wrote {} of {} images to {}{}", written, total, request.out,
                        written < total ? "; the others were there" : ""));
  return EXIT_SUCCESS;
}

}  // namespace softcard
