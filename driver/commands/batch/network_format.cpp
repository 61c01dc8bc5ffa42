// A key list as a network loads it. A row with a single cell is a line that is kept as it is.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "card-core/text/values.hpp"
#include "driver/commands/batch/list_format.hpp"
#include "driver/commands/batch/list_output.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/kit/text/line_reader.hpp"

namespace softcard {
namespace {

/// The values of one kind that a network takes only once.
struct TakenNumbers {
  std::unordered_set<std::string> by_others;
  std::unordered_set<std::string> by_batch;
};

class NetworkFormat final : public ListFormat {
 public:
  NetworkFormat(std::string list_name, const Network& network)
      : list_name_(std::move(list_name)),
        network_(network),
        opening_(network.opening),
        closing_(network.closing) {}

  const Network* network() const override { return &network_; }

  void read(const std::filesystem::path& path, const TakeRow& take) override {
    LineReader lines(std::filesystem::absolute(path));
    lines.keep_bytes();
    const std::string_view last = network_.closing.substr(0, network_.closing.find('\n'));
    opening_.clear();
    while (const std::optional<std::string> line = lines.next()) {
      if (!last.empty() && *line == last) {
        closing_ = *line + '\n' + lines.rest();
        return;
      }
      take_line(*line, lines.line_number(), take);
    }
    if (!last.empty()) throw Error(fmt::format("it is no whole list for {}", network_.name));
  }

  Settings values_in(const Cells& row) const override {
    if (row.size() != network_.cell_count) return {};
    const Subscriber listed = network_.read(row);
    Settings values{{"imsi", listed.imsi}, {"ki", listed.ki}};
    if (!listed.opc.empty()) values["opc"] = listed.opc;
    return values;
  }

  // The network may be ahead of the card, and must not use a sequence number twice.
  Cells updated(Cells row, const std::string& card, const Memory& memory) const override {
    Subscriber subscriber = subscriber_of(card, memory);
    if (!row.empty()) subscriber.sqn = std::max(subscriber.sqn, network_.read(row).sqn);
    row.resize(network_.cell_count);
    network_.write(subscriber, row);
    return row;
  }

  ContentSource content(const std::function<RowSource()>& open_rows) const override {
    const auto line_of = [this](const Cells& row) {
      if (row.size() == 1) return row[0] + '\n';
      return fmt::format("{}{}{}\n", network_.line_start, fmt::join(row, ","), network_.line_end);
    };
    return text_content(open_rows(), line_of, opening_, closing_);
  }

  void count_in(const Cells& row) override {
    const Subscriber other = network_.read(row);
    imsis_.by_others.insert(other.imsi);
    if (network_.needs_unique_msisdn) msisdns_.by_others.insert(other.msisdn);
  }

  void admit(const Cells& row, const std::string& card, const Memory& memory,
             const Warn& warn) override {
    const Subscriber subscriber = subscriber_of(card, memory);
    network_.check(subscriber, warn);
    take_number(imsis_, "imsi", subscriber.imsi);
    if (network_.needs_unique_msisdn && !subscriber.msisdn.empty())
      take_number(msisdns_, "msisdn", subscriber.msisdn);
    if (row.empty()) return;
    const Subscriber before = network_.read(row);
    const Subscriber after = network_.read(updated(row, card, memory));
    if (before.msisdn != after.msisdn) warn(list_name_ + " gets the card's msisdn");
    if (before.gsm_algorithm != after.gsm_algorithm ||
        before.umts_algorithm != after.umts_algorithm)
      warn(list_name_ + " gets the card's algorithm");
  }

 private:
  void take_line(const std::string& line, std::size_t number, const TakeRow& take) const try {
    if (!network_.is_subscriber(line)) {
      take(std::nullopt, {line});
      return;
    }
    const Cells cells = cells_in(trimmed(line));
    take(network_.read(cells).name, cells);
  } catch (const UsageError& failure) {
    throw Error(
        fmt::format("line {} is no subscriber for {}: {}", number, network_.name, failure.what()));
  }

  Cells cells_in(std::string_view line) const {
    if (!line.ends_with(network_.line_end))
      throw UsageError(fmt::format("it must end in {}", network_.line_end));
    line.remove_suffix(network_.line_end.size());
    line.remove_prefix(network_.line_start.size());
    Cells cells(1);
    for (const char letter : line) {
      if (letter == ',') {
        cells.emplace_back();
      } else {
        cells.back() += letter;
      }
    }
    if (cells.size() != network_.cell_count)
      throw UsageError(fmt::format("it must have {} values", network_.cell_count));
    for (std::string& cell : cells) cell = std::string(trimmed(cell));
    return cells;
  }

  void take_number(TakenNumbers& taken, std::string_view setting, const std::string& number) const {
    if (taken.by_others.contains(number))
      throw Error(
          fmt::format("{0}: {1} has it for another card, and {2} takes it only once; give this "
                      "card another {0}",
                      setting, list_name_, network_.name));
    if (!taken.by_batch.insert(number).second)
      throw Error(fmt::format("{}: an earlier card has the same one, and {} takes it only once",
                              setting, network_.name));
  }

  const std::string list_name_;
  const Network& network_;
  std::string opening_;  // That of a file which was read is among its rows.
  std::string closing_;
  TakenNumbers imsis_;
  TakenNumbers msisdns_;
};

}  // namespace

std::unique_ptr<ListFormat> network_format(const std::string& list_name, const Batch& batch,
                                           const Network& network) {
  const Template& source = batch.source();
  if (names_a_workbook(list_name))
    throw UsageError(fmt::format("{} loads no workbook; name another file", network.name));
  if (is_euicc(batch.model()))
    throw Error("a network's subscribers are profiles, not eUICCs; make a batch of those");
  if (!source.family().is_sim)
    throw Error(fmt::format("{} is no SIM or USIM, so {} has no use for it; leave out --for",
                            source.name(), network.name));
  if (network.needs_usim && !has_usim(batch.model()))
    throw Error(fmt::format("{} needs a USIM, which {} lacks; use a template such as usim",
                            network.name, source.name()));
  return std::make_unique<NetworkFormat>(list_name, network);
}

}  // namespace softcard
