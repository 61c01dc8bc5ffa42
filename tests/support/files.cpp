#include "tests/support/files.hpp"

#include <unistd.h>

#include <fstream>
#include <sstream>

namespace softcard::test {

std::string read_file(const fs::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

void write_file(const fs::path& path, const std::string& content) {
  std::ofstream(path, std::ios::binary) << content;
}

TempFolder::TempFolder() {
  std::string name = "/tmp/softcard-test-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make a folder in /tmp");
  path_ = fs::canonical(name);  // On a Mac, /tmp is a link.
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace softcard::test
