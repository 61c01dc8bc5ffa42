#pragma once

#include <memory>

#include "profiles/applications/card/served_application.hpp"

namespace softcard::applications {

/// The applications that a card has now: the tables and ARA-M in its memory, and the served
/// functions.
class Directory {
 public:
  struct Entry {
    Bytes aid;
    std::string label;
    bool is_default = false;
    std::shared_ptr<Application> application;
  };

  /// How far the tables' lists of answers have got.
  struct Turns {
    Bytes coded_tables;
    std::vector<std::vector<std::size_t>> of_tables;
  };

  /// Tables that are still the same go on where they were.
  void load(const Memory& memory);

  Turns turns() const;

  /// Does nothing if the tables have changed since.
  void return_to(const Turns& earlier);

  /// Adds an application of the chip's own. No table or function takes its place.
  void add_built_in(Entry entry);

  void serve(Bytes aid, Handler handler);
  void stop_serving(ByteView aid);

  const std::vector<Entry>& entries() const { return entries_; }

  /// These give null if there is none.
  const Entry* find(ByteView aid) const;
  const Entry* find_default() const;

 private:
  void load_tables(ByteView coded);
  void list_entries();

  bool has_ara_m_ = false;
  Bytes coded_tables_;
  std::vector<Entry> tables_;
  std::vector<Entry> built_in_;
  std::map<Bytes, std::shared_ptr<Application>> served_;
  std::vector<Entry> entries_;
};

}  // namespace softcard::applications
