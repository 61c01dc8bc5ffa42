#include "driver/reports/difference_words.hpp"

#include <fmt/format.h>

namespace softcard {
namespace {

std::string file_title(const Difference::FileName& file) {
  if (file.name.empty()) return file.path.text();
  return fmt::format("{} ({})", file.path.text(), file.name);
}

std::string part_title(const Difference& difference) {
  switch (difference.kind) {
    case Difference::Kind::raw_access: return "access";
    case Difference::Kind::raw_record: return fmt::format("record {}", difference.position);
    case Difference::Kind::raw_bytes: return fmt::format("bytes from {:04X}", difference.position);
    default: return difference.property;
  }
}

std::string size_text(const FileShape& shape) {
  if (shape.record_length == 0) return fmt::format("{} bytes", shape.size);
  return fmt::format("{} x {} bytes", shape.size / shape.record_length, shape.record_length);
}

std::optional<std::string> shape_text(const std::optional<FileShape>& shape) {
  if (!shape) return std::nullopt;
  if (shape->is_directory()) return "directory";
  return fmt::format("{}, {}", name_of(shape->structure), size_text(*shape));
}

}  // namespace

DifferenceWords exact_words(const Difference& difference) {
  std::string owner = difference.profile ? "profile " + *difference.profile + ": " : "";
  if (difference.kind == Difference::Kind::shape) {
    return {.what = owner + file_title(difference.file.value()),
            .before = shape_text(difference.shape_before),
            .after = shape_text(difference.shape_after)};
  }
  if (difference.file) owner += file_title(*difference.file) + ": ";
  if (difference.code) owner += *difference.code + ": ";
  return {.what = owner + part_title(difference),
          .before = difference.before,
          .after = difference.after,
          .secret = difference.secret};
}

}  // namespace softcard
