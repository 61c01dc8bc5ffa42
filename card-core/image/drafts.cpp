#include "card-core/image/drafts.hpp"

#include <sys/file.h>
#include <sys/stat.h>

#include <optional>

#include "card-core/image/image_file.hpp"
#include "card-core/image/platform.hpp"
#include "card-core/system_error.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

enum class Flush { now, later };

/// Into a new file in that folder, whose path it gives.
fs::path write_draft(const fs::path& folder, ByteView content, Flush flush,
                     const fs::path& purpose) {
  std::string path = folder / ".softcard-XXXXXX";
  const int file = ::mkostemp(path.data(), O_CLOEXEC);
  if (file < 0) fail_with_errno("cannot write " + purpose.string());
  // Only a strange umask needs this, and exFAT or a shared folder may refuse it.
  ::fchmod(file, S_IRUSR | S_IWUSR);
  ssize_t count = 0;
  while (!content.empty() && (count = ::write(file, content.data(), content.size())) > 0)
    content = content.subspan(count);
  const bool is_written = content.empty() && (flush == Flush::now ? platform::flush_to_disk(file)
                                                                  : platform::start_flush(file));
  const int error = errno;
  if (::close(file) == 0 && is_written) return path;
  const int cause = is_written ? errno : error;
  ::unlink(path.c_str());
  fail_with_errno("cannot write " + purpose.string(), cause);
}

void give_name(const fs::path& draft, const fs::path& name, Existing existing) {
  if (existing == Existing::keep ? platform::rename_to_new(draft.c_str(), name.c_str())
                                 : ::rename(draft.c_str(), name.c_str()) == 0)
    return;
  const int error = errno;
  ::unlink(draft.c_str());
  if (error == EEXIST) throw Error(name.string() + " already exists; use --force to overwrite it");
  fail_with_errno("cannot write " + name.string(), error);
}

/// An image that is to be replaced is held meanwhile, so that none is replaced while it is
/// inserted.
std::optional<ImageFile> hold_predecessor(const fs::path& path, Existing existing) {
  std::error_code ignored;
  if (!fs::exists(fs::symlink_status(path, ignored))) return std::nullopt;
  if (existing == Existing::keep)
    throw Error(path.string() + " already exists; use --force to overwrite it");
  return ImageFile(path, ImageFile::Use::write);
}

void name_image(const fs::path& draft, const fs::path& name, Existing existing) {
  // SQLite would play the journal of an earlier image into this one.
  ::unlink((name.string() + "-journal").c_str());
  give_name(draft, name, existing);
}

void sync_folder(const fs::path& folder) {
  const int file = ::open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return;
  platform::flush_to_disk(file);  // Some file systems cannot, and need not.
  ::close(file);
}

}  // namespace

void write_image_file(const fs::path& path, ByteView content, Existing existing) {
  const std::optional<ImageFile> old = hold_predecessor(path, existing);
  const fs::path target = old ? old->real_path() : path;
  name_image(write_draft(folder_of(target), content, Flush::now, path), target, existing);
  sync_folder(folder_of(target));
}

void write_private_file(const fs::path& path, ByteView content) {
  give_name(write_draft(folder_of(path), content, Flush::now, path), path, Existing::replace);
  sync_folder(folder_of(path));
}

DraftSet::DraftSet(const fs::path& folder, Existing existing)
    : folder_(folder), own_folder_(folder / ".softcard-drafts"), existing_(existing) {
  // Another set removes the folder at its end, perhaps while this one waits for it.
  for (struct stat locked{}; locked.st_nlink == 0;) {
    if (lock_ >= 0) ::close(lock_);
    if (::mkdir(own_folder_.c_str(), S_IRWXU) != 0 && errno != EEXIST)
      fail_with_errno("cannot write in " + folder.string());
    lock_ = ::open(own_folder_.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (lock_ < 0 && errno != ENOENT) fail_with_errno("cannot open " + own_folder_.string());
    ::fchmod(lock_, S_IRWXU);
    ::flock(lock_, LOCK_EX);
    if (::fstat(lock_, &locked) != 0 || !fs::exists(own_folder_)) locked.st_nlink = 0;
  }
}

DraftSet::~DraftSet() {
  std::error_code ignored;
  fs::remove_all(own_folder_, ignored);
  ::close(lock_);
}

void DraftSet::add(const fs::path& path, ByteView content) {
  drafts_.emplace_back(write_draft(own_folder_, content, Flush::later, path), path);
}

void DraftSet::publish() {
  if (!platform::finish_flushes(lock_)) fail_with_errno("cannot write in " + folder_.string());
  for (; !drafts_.empty(); drafts_.pop_front()) {
    const auto& [draft, name] = drafts_.front();
    const std::optional<ImageFile> old = hold_predecessor(name, existing_);
    name_image(draft, name, existing_);
  }
  sync_folder(folder_);
}

}  // namespace softcard
