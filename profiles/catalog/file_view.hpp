#pragma once

#include "card-core/memory.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

struct OneFileView {
  FileView file;
  std::vector<FileView> children;  // These are the files directly in a directory.
};

/// Takes the file as `file_named` does. A link is decoded like the file that it stands for.
OneFileView view_of_file(const Memory& whole_card, std::string_view name, Secrets secrets);

}  // namespace softcard
