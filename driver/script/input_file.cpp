#include "driver/script/input_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "card-core/system_error.hpp"
#include "driver/script/capture.hpp"

namespace softcard {
namespace {

using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

void check_script_size(std::size_t size, const std::string& name) {
  if (size > LineReader::max_size) throw Error(name + " is larger than the limit of 64 MiB");
}

OpenFile temporary_copy(std::FILE* source, const std::string& name) {
  OpenFile copy(std::tmpfile(), std::fclose);
  if (!copy) fail_with_errno("cannot keep a copy of " + name);
  std::array<char, 1 << 16> piece{};
  std::size_t size = 0;
  while (std::feof(source) == 0) {
    const std::size_t count = std::fread(piece.data(), 1, piece.size(), source);
    if (std::ferror(source) != 0) fail_with_errno("cannot read " + name);
    size += count;
    check_script_size(size, name);
    if (std::fwrite(piece.data(), 1, count, copy.get()) != count || std::fflush(copy.get()) != 0)
      fail_with_errno("cannot keep a copy of " + name);
  }
  return copy;
}

/// What comes through a pipe is copied to a file without a name.
OpenFile open_to_read_again(const std::filesystem::path& path, const std::string& name) {
  if (path == "-") return temporary_copy(stdin, name);
  OpenFile file(std::fopen(path.c_str(), "re"), std::fclose);
  if (!file) fail_with_errno("cannot open " + name);
  struct stat status {};
  const bool is_regular = ::fstat(::fileno(file.get()), &status) == 0 && S_ISREG(status.st_mode);
  if (!is_regular) return temporary_copy(file.get(), name);
  check_script_size(status.st_size, name);
  return file;
}

}  // namespace

InputFile::InputFile(const std::filesystem::path& path)
    : name_(path == "-" ? "standard input" : path), file_(open_to_read_again(path, name_)) {}

bool InputFile::is_capture() const {
  return softcard::is_capture(start(capture_start_size));
}

Bytes InputFile::start(std::size_t most) const {
  Bytes bytes(most);
  const ssize_t count = ::pread(::fileno(file_.get()), bytes.data(), bytes.size(), 0);
  bytes.resize(std::max<ssize_t>(count, 0));
  return bytes;
}

std::FILE* InputFile::from_start() const {
  if (std::fseek(file_.get(), 0, SEEK_SET) != 0) fail_with_errno("cannot read " + name_);
  return file_.get();
}

}  // namespace softcard
