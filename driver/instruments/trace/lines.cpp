#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <ctime>

#include "driver/instruments/trace/formats.hpp"

namespace softcard::trace {
namespace {

/// To the millisecond. `convert` is localtime_r() or gmtime_r().
std::string stamp_of(const Exchange& exchange, const char* form,
                     std::tm* (*convert)(const std::time_t*, std::tm*)) {
  const auto count =
      std::chrono::floor<std::chrono::milliseconds>(exchange.time).time_since_epoch().count();
  const std::time_t seconds = count / 1000;
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), form, convert(&seconds, &parts));
  return fmt::format("{}.{:03}", text.data(), count % 1000);
}

}  // namespace

std::string time_of_day(const Exchange& exchange) {
  return stamp_of(exchange, "%H:%M:%S", ::localtime_r);
}

std::string text_line(const Exchange& exchange) {
  const std::string start = fmt::format("{} slot {}  ", time_of_day(exchange), exchange.slot);
  if (exchange.kind == Exchange::Kind::power_off) return start + exchange.name() + '\n';
  return fmt::format("{}{:<17} {:<14}  {} -> {}  {}{}\n", start, exchange.name(), exchange.file(),
                     exchange.command.hex(),
                     exchange.answer.bytes.empty() ? "-" : exchange.answer.hex(),
                     exchange.meaning(),
                     exchange.kindness.empty()
                         ? ""
                         : fmt::format("  [kindness: strict refuses it. {}]", exchange.kindness));
}

std::string json_line(const Exchange& exchange) {
  const std::string time = stamp_of(exchange, "%Y-%m-%dT%H:%M:%S", ::gmtime_r) + 'Z';
  nlohmann::ordered_json line{{"time", time},
                              {"slot", exchange.slot},
                              {"name", exchange.name()},
                              {"file", exchange.file()},
                              {"command", exchange.command.hex()},
                              {"answer", exchange.answer.hex()},
                              {"meaning", exchange.meaning()}};
  if (!exchange.kindness.empty()) line["kindness"] = exchange.kindness;
  return line.dump() + '\n';
}

}  // namespace softcard::trace
