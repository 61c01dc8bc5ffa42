#include "driver/workbooks/package.hpp"

#include <zip.h>

#include <algorithm>
#include <array>

#include "softcard/error.hpp"

namespace softcard {
namespace {

constexpr std::size_t max_part = 64 << 20;
constexpr std::ptrdiff_t max_marks = 10'000'000;  // Each takes up to 64 bytes once it is parsed.

}  // namespace

Package::Package(const std::filesystem::path& path) : name_(path) {
  if (std::filesystem::file_size(path) > max_part)
    throw Error(name_ + " is larger than the limit of 64 MiB");
  zip_t* opened = zip_open(path.c_str(), ZIP_RDONLY, nullptr);
  if (opened == nullptr) throw Error(name_ + " is a damaged workbook, or has been cut off");
  archive_.reset(opened, zip_discard);
}

pugi::xml_document Package::part(const std::string& name) const {
  pugi::xml_document document;
  if (zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) < 0) return document;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(archive_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
  std::string text;
  std::array<char, 1 << 16> piece{};
  zip_int64_t count = -1;
  while (file && (count = zip_fread(file.get(), piece.data(), piece.size())) > 0) {
    text.append(piece.data(), count);
    if (text.size() > max_part)
      throw Error(name_ + " has a part that unpacks to more than the limit of 64 MiB");
  }
  if (std::ranges::count_if(text, [](char letter) { return letter == '<' || letter == '='; }) >
      max_marks)
    throw Error(name_ + " has a part with more than the limit of 10,000,000 tags and attributes");
  if (count < 0 || !document.load_buffer(text.data(), text.size(),
                                         pugi::parse_default | pugi::parse_ws_pcdata_single))
    throw Error(name_ + " is a damaged workbook: its part " + name + " cannot be read");
  return document;
}

std::string Package::make(const std::vector<std::pair<std::string, std::string>>& parts) {
  const auto require = [](bool succeeded) {
    if (!succeeded) throw Error("cannot make the workbook");
  };
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> whole(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  zip_t* archive = whole ? zip_open_from_source(whole.get(), ZIP_TRUNCATE, nullptr) : nullptr;
  require(archive != nullptr);
  zip_source_keep(whole.get());
  bool added = true;
  for (const auto& [name, text] : parts) {
    // With a fixed time, the same cards give the same file.
    const zip_int64_t index = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    added = added && index >= 0 && zip_file_set_dostime(archive, index, 0, 0x21, 0) == 0;
  }
  zip_stat_t status{};
  require(zip_close(archive) == 0 && added && zip_source_stat(whole.get(), &status) == 0 &&
          zip_source_open(whole.get()) == 0);
  std::string bytes(status.size, '\0');
  require(zip_source_read(whole.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

bool is_element(const pugi::xml_node& node, std::string_view name) {
  const std::string_view own = node.name();
  return own.substr(own.find(':') + 1) == name;
}

pugi::xml_node child_of(const pugi::xml_node& parent, std::string_view name) {
  return parent.find_child([&](const pugi::xml_node& child) { return is_element(child, name); });
}

}  // namespace softcard
