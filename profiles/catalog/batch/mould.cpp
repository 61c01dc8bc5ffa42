#include "profiles/catalog/batch/mould.hpp"

#include "card-core/text/values.hpp"
#include "profiles/catalog/differences.hpp"

namespace softcard {

// Two cards show what is left to chance. The settings cover it if they can turn one into the other.
Mould::Mould(const Template& source) : source_(source) {
  Memory one = source.build({});
  const Memory other = source.build({});
  Settings of_other;
  for (const auto& [setting, value] : source.defaults()) {
    if (!is_word(value, "random")) continue;
    const std::optional<std::string> drawn = setting->read ? setting->read(other) : std::nullopt;
    if (!drawn || drawn == setting->read(one)) return;
    drawn_[setting->name] = value;
    of_other[setting->name] = *drawn;
  }
  source.apply(one, of_other);
  if (differences(one, other).empty()) model_ = other;
}

Memory Mould::build(Settings settings) const {
  if (!model_) return source_.build(settings);
  Memory memory = *model_;
  settings.insert(drawn_.begin(), drawn_.end());
  source_.apply(memory, settings);
  return memory;
}

}  // namespace softcard
