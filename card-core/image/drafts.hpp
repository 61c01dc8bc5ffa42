// Writes files of mode 0600 so that each is either whole and on disk, or not there. Failures are
// thrown as Error.
#pragma once

#include <deque>
#include <filesystem>

#include "softcard/bytes.hpp"

namespace softcard {

enum class Existing { keep, replace };

void write_image_file(const std::filesystem::path& path, ByteView content, Existing existing);

/// The same for a file that holds secrets and is no image. It replaces one that is there.
void write_private_file(const std::filesystem::path& path, ByteView content);

/// Images for one folder that share a flush, which takes far longer than writing one of them.
/// Those that were not published are removed with this object, or else by the next one.
class DraftSet {
 public:
  DraftSet(const std::filesystem::path& folder, Existing existing);
  DraftSet(const DraftSet&) = delete;
  ~DraftSet();

  void add(const std::filesystem::path& path, ByteView content);

  /// Only once they are on disk do they get their names.
  void publish();

 private:
  const std::filesystem::path folder_;
  const std::filesystem::path own_folder_;
  const Existing existing_;
  int lock_ = -1;
  std::deque<std::pair<std::filesystem::path, std::filesystem::path>>
      drafts_;  // Each with its name to be.
};

}  // namespace softcard
