#include "profiles/catalog/batch/counting.hpp"

namespace softcard {

CountedSheet::CountedSheet(const Template& source, Settings given, std::size_t count)
    : family_(source.family().columns), first_(std::move(given)), count_(count) {
  for (const Template::Default& item : source.defaults())
    first_.emplace(item.setting->name, item.value);
  try {
    for (const auto& [name, value] : family_.count_up(first_, count - 1))
      header_.cells.push_back(name);
  } catch (const UsageError& failure) {
    throw UsageError(std::string("--count: ") + failure.what());
  }
}

std::optional<Sheet::Row> CountedSheet::next() {
  if (made_ == count_) return std::nullopt;
  Row row{.line = made_ + 1};
  for (auto& [name, value] : family_.count_up(first_, made_++))
    row.cells.push_back(std::move(value));
  return row;
}

}  // namespace softcard
