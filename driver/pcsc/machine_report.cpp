#include "driver/pcsc/machine_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <functional>
#include <sstream>

#include "card-core/text/unicode.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/system/platform.hpp"

namespace softcard {
namespace {

std::string output_of(const std::string& command) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> pipe(
      ::popen(("(" + command + ") 2>&1 </dev/null").c_str(), "r"), ::pclose);
  std::string output;
  std::array<char, 4096> piece{};
  while (pipe && std::fgets(piece.data(), piece.size(), pipe.get()) != nullptr)
    output += piece.data();
  return output;
}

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
    report += report_section(question.subject, [&] { return output_of(question.command); });
  return report;
}

}  // namespace softcard
