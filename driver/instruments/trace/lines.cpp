#include <fmt/format.h>

#include <array>
#include <ctime>

#include "driver/instruments/trace/formats.hpp"

namespace softcard::trace {
namespace {

/// Gives the time to the millisecond. `convert` is localtime_r() or gmtime_r().
std::string stamp_of(const Exchange& exchange, const char* form,
                     std::tm* (*convert)(const std::time_t*, std::tm*)) {
  const auto milliseconds =
      std::chrono::floor<std::chrono::milliseconds>(exchange.time).time_since_epoch().count();
  const std::time_t seconds = milliseconds / 1000;
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), form, convert(&seconds, &parts));
  return fmt::format("{}.{:03}", text.data(), milliseconds % 1000);
}

}  // namespace

std::string time_of_day(const Exchange& exchange) {
  return stamp_of(exchange, "%H:%M:%S", ::localtime_r);
}

std::string text_line(const Exchange& exchange) {
  std::string line = fmt::format("{} slot {}  ", time_of_day(exchange), exchange.slot);
  if (exchange.kind == Exchange::Kind::power_off) return line + exchange.name() + '\n';
  const std::string answer = exchange.answer.bytes.empty() ? "-" : exchange.answer.hex();
  line += fmt::format("{:<17} {:<14}  {} -> {}  {}", exchange.name(), exchange.file(),
                      exchange.command.hex(), answer, exchange.meaning());
  if (!exchange.tolerated_rule.empty())
    line += fmt::format("  [kindness: strict refuses it. {}]", exchange.tolerated_rule);
  return line + '\n';
}

Json json_fields(const Exchange& exchange, const std::string& time) {
  return {{"time", time},
          {"slot", exchange.slot},
          {"name", exchange.name()},
          {"file", exchange.file()},
          {"command", exchange.command.hex()},
          {"answer", exchange.answer.hex()},
          {"meaning", exchange.meaning()}};
}

Json json_record(const Exchange& exchange) {
  Json record = json_fields(exchange, stamp_of(exchange, "%Y-%m-%dT%H:%M:%S", ::gmtime_r) + 'Z');
  if (!exchange.tolerated_rule.empty()) record["kindness"] = exchange.tolerated_rule;
  return record;
}

Json json_for_page(const Exchange& exchange) {
  Json record = json_fields(exchange, time_of_day(exchange));
  record["meaning"] = exchange.plain_meaning();
  record["kindness"] = exchange.tolerated_rule;
  record["changed"] = exchange.changed;
  record["succeeded"] = exchange.has_succeeded();
  return record;
}

std::string json_line(const Exchange& exchange) {
  return json::line(json_record(exchange));
}

}  // namespace softcard::trace
