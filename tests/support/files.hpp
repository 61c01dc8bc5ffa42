#pragma once

#include <filesystem>
#include <string>

namespace softcard::test {

namespace fs = std::filesystem;

inline const fs::path source_dir = SOFTCARD_SOURCE_DIR;
inline const fs::path example_descriptions = source_dir / "examples/descriptions";
inline const fs::path build_dir = SOFTCARD_BUILD_DIR;

std::string read_file(const fs::path& path);
void write_file(const fs::path& path, const std::string& content);

class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  ~TempFolder();

  const fs::path& path() const { return path_; }
  fs::path operator/(const std::string& name) const { return path_ / name; }

 private:
  fs::path path_;
};

}  // namespace softcard::test
