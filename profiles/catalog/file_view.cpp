#include "profiles/catalog/file_view.hpp"

#include <algorithm>

#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/kit/file_names.hpp"

namespace softcard {

OneFileView view_of_file(const Memory& whole_card, std::string_view name, Secrets secrets) {
  const Memory& memory = active_memory_of(whole_card);
  const Path path = file_named(memory, name);
  const CardView card = view_of(memory, secrets);
  const auto view_at = [&](const Path& wanted) -> const FileView& {
    return *std::ranges::find(card.files, wanted, &FileView::path);
  };
  OneFileView view{.file = view_at(path)};
  if (const Path real = memory.resolved(path); real != path && view.file.content) {
    const FileView& target = view_at(real);
    view.file.decoded.insert(view.file.decoded.end(), target.decoded.begin(), target.decoded.end());
    view.file.explained = target.explained;
  }
  for (const Memory::FileEntry* child : memory.children(path))
    view.children.push_back(view_at(child->first));
  return view;
}

}  // namespace softcard
