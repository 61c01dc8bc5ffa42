#include "ifd-handler/reader_config.hpp"

#include <charconv>
#include <stdexcept>

namespace softcard {
namespace {

constexpr unsigned max_timeout_ms = 3'600'000;

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), field.size() + 1));
  return field;
}

unsigned positive_number(std::string_view option, std::string_view text, unsigned most) {
  unsigned value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || value < 1 || value > most) {
    throw std::invalid_argument(std::string(option) + " must be a number from 1 to " +
                                std::to_string(most));
  }
  return value;
}

}  // namespace

ReaderConfig ReaderConfig::parse(std::string_view device_name) {
  // pcscd hands over a quoted name with its quotes.
  if (device_name.size() >= 2 && device_name.front() == '"' && device_name.back() == '"') {
    device_name = device_name.substr(1, device_name.size() - 2);
  }
  if (take_until(device_name, ':') != "unix" || !device_name.starts_with('/')) {
    throw std::invalid_argument("a reader's address looks like unix:/run/softcard:slots=4");
  }
  ReaderConfig config;
  config.folder = take_until(device_name, ':');
  while (!device_name.empty()) {
    std::string_view value = take_until(device_name, ':');
    const std::string_view option = take_until(value, '=');
    if (option == "slots") {
      config.slots = positive_number(option, value, max_slots);
    } else if (option == "timeout") {
      config.timeout = std::chrono::milliseconds(positive_number(option, value, max_timeout_ms));
    } else {
      throw std::invalid_argument("unknown option '" + std::string(option) +
                                  "'; the options are slots and timeout");
    }
  }
  return config;
}

std::string ReaderConfig::device_name() const {
  return "unix:" + folder + ":slots=" + std::to_string(slots) +
         ":timeout=" + std::to_string(timeout.count());
}

std::string ReaderConfig::socket_name(unsigned slot) {
  return "slot" + std::to_string(slot);
}

std::string ReaderConfig::socket_path(unsigned slot) const {
  return folder + '/' + socket_name(slot);
}

}  // namespace softcard
