#include <fmt/chrono.h>
#include <nlohmann/json.hpp>

#include "driver/instruments/trace/formats.hpp"

namespace softcard::trace {
namespace {

long milliseconds_of(const Exchange& exchange) {
  return static_cast<long>(
      std::chrono::duration_cast<std::chrono::milliseconds>(exchange.time.time_since_epoch())
          .count() %
      1000);
}

}  // namespace

std::string time_of_day(const Exchange& exchange) {
  return fmt::format("{:%H:%M:%S}.{:03}",
                     fmt::localtime(std::chrono::system_clock::to_time_t(exchange.time)),
                     milliseconds_of(exchange));
}

std::string text_line(const Exchange& exchange) {
  const std::string start = fmt::format("{} slot {}  ", time_of_day(exchange), exchange.slot);
  if (exchange.kind == Exchange::Kind::power_off) return start + exchange.name() + '\n';
  return fmt::format("{}{:<17} {:<14}  {} -> {}  {}\n", start, exchange.name(), exchange.file(),
                     exchange.command.hex(),
                     exchange.answer.bytes.empty() ? "-" : exchange.answer.hex(),
                     exchange.meaning());
}

std::string json_line(const Exchange& exchange) {
  const std::string time = fmt::format(
      "{:%FT%T}.{:03}Z", fmt::gmtime(std::chrono::system_clock::to_time_t(exchange.time)),
      milliseconds_of(exchange));
  return nlohmann::ordered_json{{"time", time},
                                {"slot", exchange.slot},
                                {"name", exchange.name()},
                                {"file", exchange.file()},
                                {"command", exchange.command.hex()},
                                {"answer", exchange.answer.hex()},
                                {"meaning", exchange.meaning()}}
             .dump() +
         '\n';
}

}  // namespace softcard::trace
