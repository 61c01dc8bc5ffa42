#include "profiles/applications/card/directory.hpp"

#include "profiles/applications/card/ara_m/ara_m.hpp"
#include "profiles/applications/card/ara_m/storage.hpp"
#include "profiles/applications/card/table_application.hpp"

namespace softcard::applications {
namespace {

TableApplication& table_of(const Directory::Entry& entry) {
  return dynamic_cast<TableApplication&>(*entry.application);
}

}  // namespace

void Directory::load(const Memory& memory) {
  has_ara_m_ = ara_m::is_installed(memory);
  const ByteView coded = coded_tables_in(memory);
  if (!std::ranges::equal(coded, coded_tables_)) load_tables(coded);
  list_entries();
}

void Directory::load_tables(ByteView coded) {
  coded_tables_ = to_bytes(coded);
  tables_.clear();
  for (Table& table : decode_tables(coded)) {
    Entry entry{.aid = table.aid, .label = label_of(table), .is_default = table.is_default};
    entry.application = std::make_shared<TableApplication>(std::move(table));
    tables_.push_back(std::move(entry));
  }
}

Directory::Turns Directory::turns() const {
  Turns now{coded_tables_};
  for (const Entry& table : tables_) now.of_tables.push_back(table_of(table).turns());
  return now;
}

void Directory::return_to(const Turns& earlier) {
  if (earlier.coded_tables != coded_tables_) return;
  for (std::size_t i = 0; i < tables_.size(); ++i)
    table_of(tables_[i]).return_to(earlier.of_tables[i]);
}

void Directory::add_built_in(Entry entry) {
  built_in_.push_back(std::move(entry));
  list_entries();
}

void Directory::serve(Bytes aid, Handler handler) {
  served_[std::move(aid)] = std::make_shared<ServedApplication>(std::move(handler));
  list_entries();
}

void Directory::stop_serving(ByteView aid) {
  served_.erase(to_bytes(aid));
  list_entries();
}

const Directory::Entry* Directory::find(ByteView aid) const {
  const auto has_it = [&](const Entry& entry) { return std::ranges::equal(entry.aid, aid); };
  const auto found = std::ranges::find_if(entries_, has_it);
  return found != entries_.end() ? &*found : nullptr;
}

const Directory::Entry* Directory::find_default() const {
  const auto found = std::ranges::find_if(entries_, &Entry::is_default);
  return found != entries_.end() ? &*found : nullptr;
}

// A function takes the place, and the name, of an application with its AID.
void Directory::list_entries() {
  entries_ = tables_;
  if (has_ara_m_) {
    entries_.push_back(
        {.aid = ara_m::own_aid, .label = ara_m::label, .application = ara_m::make_application()});
  }
  for (const auto& [aid, application] : served_) {
    const auto stored = std::ranges::find(entries_, aid, &Entry::aid);
    if (stored != entries_.end()) {
      stored->application = application;
    } else {
      entries_.push_back({.aid = aid, .label = to_hex(aid), .application = application});
    }
  }
  for (const Entry& entry : built_in_) {
    std::erase_if(entries_, [&](const Entry& other) { return other.aid == entry.aid; });
    entries_.push_back(entry);
  }
}

}  // namespace softcard::applications
