#include "driver/pcsc/machine_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <sstream>

#include "card-core/text/unicode.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/system/pcsc_service.hpp"
#include "driver/system/platform.hpp"
#include "driver/system/shell.hpp"

namespace softcard {
namespace {

std::string report_section(const char* subject, const std::function<std::string()>& find_out) {
  std::istringstream lines;
  try {
    lines.str(find_out());
  } catch (const std::exception& failure) {
    lines.str(failure.what());
  }
  std::string text = fmt::format("\n== {}\n", subject);
  for (std::string line; std::getline(lines, line);) {
    std::ranges::replace(line, '\t', ' ');
    text += printable(line) + '\n';
  }
  return text;
}

}  // namespace

std::string machine_report() {
  std::string report = report_section("softcard", [] {
    return fmt::format("{} at {}\n{}", SOFTCARD_VERSION, platform::program_path().string(),
                       configured_reader().device_name());
  });
  report +=
      report_section("readers", [] { return fmt::format("{}", fmt::join(reader_names(), "\n")); });
  for (const platform::Question& question : platform::questions())
    report +=
        report_section(question.subject, [&] { return run_in_shell(question.command).output; });
  return report;
}

}  // namespace softcard
