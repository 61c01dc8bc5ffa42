#include "profiles/applications/host/ara_m/ara_m.hpp"
#include "profiles/applications/host/view.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/selection.hpp"

namespace softcard {
namespace {

void take_contents(CardView& view, CardView of_profile) {
  view.phone_books = std::move(of_profile.phone_books);
  view.contacts = std::move(of_profile.contacts);
  view.fixed_dialling = std::move(of_profile.fixed_dialling);
  view.messages = std::move(of_profile.messages);
  view.networks = std::move(of_profile.networks);
  view.services = std::move(of_profile.services);
}

}  // namespace

CardView view_of(const Memory& memory, Secrets secrets) {
  const Family& family = family_of(memory);
  CardView view{.made_from = memory.text(value_name::made_from),
                .family = std::string(family.name)};
  for (const Setting& setting : family.schema.settings) {
    const std::optional<std::string> value = setting.read(memory);
    if (!value) continue;
    const bool masked = setting.secret && secrets == Secrets::masked;
    view.settings.push_back({setting.name, masked ? masked_text : *value});
  }
  for (const auto& [name, code] : memory.codes) {
    view.codes.push_back({.name = name,
                          .tries_left = code.tries_left,
                          .max_tries = code.max_tries,
                          .enabled = code.enabled});
  }
  for (const auto& [path, file] : memory.files) {
    view.files.push_back({.path = path,
                          .name = file.name,
                          .structure = file.structure,
                          .size = file.content.size(),
                          .record_length = file.record_length,
                          .active = file.active});
    if (!file.is_directory()) view.files.back().content = file.content;
  }
  view.applications = applications::views_of(memory, secrets);
  if (std::optional<ApplicationView> ara_m = applications::ara_m::view_of(memory))
    view.applications.push_back(std::move(*ara_m));
  if (family.complete_view != nullptr) family.complete_view(view, memory, secrets);
  const Memory& active = active_memory_of(memory);
  if (&active != &memory) take_contents(view, view_of(active, secrets));
  return view;
}

}  // namespace softcard
