#include "card-core/text/complaints.hpp"

#include <fmt/format.h>

#include <utility>

namespace softcard {
namespace {

constexpr std::size_t most_of_a_kind = 20;
constexpr std::size_t most_kinds = 10;

}  // namespace

void Complaints::add(const std::string& place, const std::string& message, std::string kind) {
  ++count_;
  std::string summary = kind.empty() ? "like this: " + message : kind;
  if (kind.empty()) {
    kind = message;
    std::erase_if(kind, [](char letter) { return letter >= '0' && letter <= '9'; });
  }
  if (kinds_.size() >= most_kinds && !kinds_.contains(kind)) summary = kind = "of other kinds";
  Kind& known = kinds_.try_emplace(kind, Kind{0, std::move(summary)}).first->second;
  if (++known.count <= most_of_a_kind) tell_(place.empty() ? message : place + ": " + message);
}

void Complaints::finish() {
  for (const auto& [name, kind] : std::exchange(kinds_, {})) {
    if (kind.count > most_of_a_kind)
      tell_(fmt::format("and {} more {}", kind.count - most_of_a_kind, kind.summary));
  }
}

}  // namespace softcard
