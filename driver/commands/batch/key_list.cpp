#include "driver/commands/batch/key_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <unordered_set>
#include <utility>

#include "card-core/image/drafts.hpp"
#include "card-core/image/image_file.hpp"
#include "driver/commands/batch/list_output.hpp"
#include "driver/system/messages.hpp"
#include "profiles/kit/small_file.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

/// A link stays one, also if it leads to no file yet.
fs::path behind_links(fs::path path) {
  constexpr int most_links = 40;
  for (int i = 0; i < most_links; ++i) {
    if (!fs::is_symlink(path)) break;
    path = folder_of(path) / fs::read_symlink(path);
  }
  return path;
}

}  // namespace

KeyList::KeyList(const std::string& name, std::unique_ptr<ListFormat> format, bool force)
    : name_(name), format_(std::move(format)) {
  if (names_a_stream(name)) return;
  path_ = behind_links(name);
  if (fs::is_directory(path_)) throw Error(name + " is a folder; name a file for the subscribers");
  if (!fs::is_directory(folder_of(path_)))
    throw Error("there is no folder " + fs::absolute(folder_of(path_)).string() +
                " for the subscribers");
  lock_.emplace(folder_of(path_) / (".softcard-" + path_.filename().string() + ".lock"),
                [&] { tell_user("waiting for another batch that writes " + name); });
  if (!fs::exists(path_) || fs::file_size(path_) == 0) return;
  refuse_other_format();
  read(force);
}

void KeyList::refuse_other_format() const {
  constexpr std::size_t enough_to_tell = 1024;
  const std::string start = start_of_file(path_, enough_to_tell).value_or("");
  for (const Network* network : networks()) {
    if (network != format_->network() && start.find(network->signature) != start.npos)
      throw Error(fmt::format("{0} is a list for {1}; give --for {1}, or name another file", name_,
                              network->name));
  }
}

void KeyList::read(bool force) try {
  format_->read(path_, [&](const std::optional<std::string>& card, const PackedRows::Cells& row) {
    if (card) row_of_card_[*card] = rows_.size();
    is_other_card_.push_back(card.has_value());
    rows_.push_back(row);
  });
} catch (const NoHeader&) {
  if (!force) throw Error(name_ + " exists, and is no list of subscribers; name another file");
  keep_a_copy();
} catch (const Error& failure) {
  throw Error(fmt::format("{} exists, and cannot be added to; name another file\n{}", name_,
                          failure.what()));
}

void KeyList::reserve_rows(const std::vector<std::string>& cards) {
  for (const std::string& card : cards) {
    const auto [place, is_new] = row_of_card_.emplace(card, rows_.size());
    if (is_new) rows_.push_back({});
    is_other_card_.resize(rows_.size());
    is_other_card_[place->second] = false;
  }
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (is_other_card_[row]) format_->count_in(rows_[row]);
  }
}

void KeyList::admit(const std::string& card, const Memory& memory, const Warn& warn) {
  format_->admit(rows_[row_of_card_.at(card)], card, memory, warn);
}

Settings KeyList::values_of(const std::string& card) const {
  return format_->values_in(rows_[row_of_card_.at(card)]);
}

PackedRows::Cells KeyList::row_for(const std::string& card, const Memory& memory) const {
  return format_->updated(rows_[row_of_card_.at(card)], card, memory);
}

void KeyList::put(const std::string& card, const PackedRows::Cells& row) {
  PackedRows::Cells before = rows_[row_of_card_.at(card)];
  before.resize(row.size());
  if (before == row) return;
  rows_.replace(row_of_card_.at(card), row);
  has_changed_ = true;
}

void KeyList::save_without(const std::vector<std::string>& cards) {
  if (cards.empty() || is_stream()) return;
  std::vector<bool> left_out(rows_.size());
  for (const std::string& card : cards) left_out[row_of_card_.at(card)] = true;
  write(left_out);
  has_changed_ = true;
}

void KeyList::save() {
  if (has_changed_) write(std::vector<bool>(rows_.size()));
  has_changed_ = false;
}

void KeyList::tell_of_others(const Warn& warn) const {
  const auto others = std::ranges::count(is_other_card_, true);
  if (others == 0) return;
  warn(fmt::format("{} also lists {} other {}", name_, others, others == 1 ? "card" : "cards"));
  std::unordered_set<std::string> imsis;
  std::size_t repeats = 0;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const Settings values = format_->values_in(rows_[row]);
    if (!values.contains("imsi")) continue;
    const bool is_new = imsis.insert(values.at("imsi")).second;
    if (!is_new) ++repeats;
  }
  if (repeats > 0)
    warn(fmt::format("{} of the cards in {} have the imsi of another, and a network takes only one",
                     repeats, name_));
}

/// The result refers to `left_out`.
RowSource KeyList::rows_except(const std::vector<bool>& left_out) const {
  return [&, next = std::size_t{0}]() mutable -> std::optional<PackedRows::Cells> {
    while (next < rows_.size()) {
      const std::size_t row = next++;
      PackedRows::Cells cells = rows_[row];
      if (!cells.empty() && !left_out[row]) return cells;
    }
    return std::nullopt;
  };
}

void KeyList::copy_file() const {
  const fs::path copy = back_up(path_, name_, lock_.value());
  tell_user(fmt::format("what {} has held until now stays in {}", name_,
                        copy.lexically_normal().string()));
}

void KeyList::write(const std::vector<bool>& left_out) {
  if (wants_copy_) copy_file();
  wants_copy_ = false;
  const ContentSource content = format_->content([&] { return rows_except(left_out); });
  if (lock_) {
    write_private_file(path_, content, *lock_);
  } else {
    write_to_stream(name_, content);
  }
}

}  // namespace softcard
