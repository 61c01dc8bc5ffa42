// An image as a file of the operating system: what can be checked and locked without
// opening it as a database.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <mutex>

#include "softcard/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard {

inline constexpr std::uint32_t image_application_id = 0x53435244;  // "SCRD"
inline constexpr std::uint32_t image_format = 1;

class AlreadyInserted : public Error {
 public:
  using Error::Error;
};

/// Every failure is an Error that names the file as the user gave it.
class ImageFile {
 public:
  enum class Use { read, write };

  /// Opens a regular file. For writing it takes the hold, which one process has at a time.
  ImageFile(const std::filesystem::path& path, Use use);
  ImageFile(ImageFile&&) = default;
  ~ImageFile();

  /// To be held for each transaction. Closing any descriptor of a file drops all of the process's
  /// POSIX locks on it, SQLite's too, so no other ImageFile closes meanwhile.
  std::unique_lock<std::mutex> keep_locks() const { return std::unique_lock(*closing_); }

  const std::string& name() const { return name_; }
  const std::filesystem::path& real_path() const { return real_path_; }

  /// That it is an image, of a format that this release reads and within the size limit.
  void check_kind() const;

  /// That it is as long as its header says.
  void check_length() const;

  /// False once the file was deleted, or another took its name.
  bool still_in_place() const;

 private:
  Bytes header() const;
  std::uintmax_t size() const;
  void take_hold(std::FILE* file) const;

  std::string name_;
  std::filesystem::path real_path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::shared_ptr<std::mutex> closing_;  // The same for all that have this file open.
};

inline std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

}  // namespace softcard
