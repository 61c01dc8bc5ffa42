#pragma once

#include <filesystem>
#include <functional>
#include <future>
#include <vector>

#include "card-core/image/image.hpp"
#include "driver/commands/batch/plan.hpp"

namespace softcard {

struct NewImage {
  std::filesystem::path path;
  Existing existing;
  Memory card;
  Bytes content;
  std::function<void()> add_to_list = [] {};
};

/// Makes a plan's images, a few at a time. SQLite takes as long to lay one out as the kernel takes
/// to write it, so another thread lays out the next ones while the caller writes.
class ImageQueue {
 public:
  /// `list` may be null. Only the caller's thread uses it, or the plan.
  ImageQueue(const Batch& batch, const Plan& plan, KeyList* list);

  /// Gives none after the last.
  std::vector<NewImage> take();

 private:
  std::vector<NewImage> next_cards();
  void start_laying_out(std::vector<NewImage> images);

  const Plan& plan_;
  KeyList* const list_;
  std::size_t next_job_ = 0;
  ImageBuilder builder_;
  std::future<std::vector<NewImage>> laid_out_;  // It ends first, and waits for the thread.
};

}  // namespace softcard
