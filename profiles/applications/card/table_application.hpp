#pragma once

#include <map>
#include <set>

#include "profiles/applications/card/application.hpp"
#include "profiles/applications/card/table.hpp"

namespace softcard::applications {

/// Answers by the first row of a table that matches.
class TableApplication final : public Application {
 public:
  explicit TableApplication(Table table);

  Response select(const Call& call) override;
  std::optional<Response> select_unknown(const Call& call) override;
  Response process(const Call& call) override;
  std::string command_name(const Command& command, const Session& session) const override;

  const std::vector<std::size_t>& turns() const { return turns_; }

  /// It takes only what turns() has given for the same table.
  void return_to(std::vector<std::size_t> turns) { turns_ = std::move(turns); }

 private:
  std::optional<std::size_t> first_match(const Command& command, const Session& session) const;
  std::optional<Response> answer_by_row(const Call& call);

  const Table table_;

  // Each row is listed under the bytes that its commands start with, so that a command is compared
  // with only a few.
  std::map<std::string, std::vector<std::size_t>, std::less<>> rows_by_start_;
  std::set<std::size_t> start_sizes_;

  // Each row has the place of its next answer here. This outlasts a reset, as a counter of tries
  // does, because pcscd powers an idle card down whenever it likes.
  std::vector<std::size_t> turns_;
};

}  // namespace softcard::applications
