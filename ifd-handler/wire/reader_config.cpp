#include "ifd-handler/wire/reader_config.hpp"

#include <charconv>
#include <stdexcept>

#include "ifd-handler/wire/fields.hpp"

namespace softcard {
namespace {

constexpr unsigned max_timeout_ms = 3'600'000;

/// Each slot takes one port for its card, and another for its control socket.
constexpr unsigned max_first_port = 65536 - 2 * ReaderConfig::max_slots;

unsigned positive_number(std::string_view option, std::string_view text, unsigned most) {
  unsigned value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < 1 || value > most) {
    throw std::invalid_argument(std::string(option) + " must be a number from 1 to " +
                                std::to_string(most));
  }
  return value;
}

void set_option(ReaderConfig& config, std::string_view option, std::string_view value) {
  if (option == "slots") {
    config.slots = positive_number(option, value, ReaderConfig::max_slots);
  } else if (option == "timeout") {
    config.timeout = std::chrono::milliseconds(positive_number(option, value, max_timeout_ms));
  } else if (option == "mode") {
    if (value != "events" && value != "poll")
      throw std::invalid_argument("mode must be events or poll");
    config.polled = value == "poll";
  } else if (option == "pinpad") {
    if (value != "on" && value != "off") throw std::invalid_argument("pinpad must be on or off");
    config.pinpad = value == "on";
  } else {
    throw std::invalid_argument("unknown option '" + std::string(option) +
                                "'; the options are slots, timeout, mode and pinpad");
  }
}

}  // namespace

ReaderConfig ReaderConfig::parse(std::string_view device_name) {
  // pcscd hands over a quoted name with its quotes.
  if (device_name.size() >= 2 && device_name.front() == '"' && device_name.back() == '"') {
    device_name = device_name.substr(1, device_name.size() - 2);
  }
  // The reader's own name stands for the default reader.
  if (device_name.starts_with("softcard")) return {};
  ReaderConfig config;
  const std::string_view transport = take_until(device_name, ':');
  if (transport == "unix" && device_name.starts_with('/')) {
    config.folder = take_until(device_name, ':');
  } else if (transport == "tcp") {
    config.folder.clear();
    config.port = static_cast<std::uint16_t>(
        positive_number("the port", take_until(device_name, ':'), max_first_port));
  } else {
    throw std::invalid_argument(
        "a reader's address looks like unix:/run/softcard:slots=4 or tcp:24727");
  }
  while (!device_name.empty()) {
    std::string_view value = take_until(device_name, ':');
    const std::string_view option = take_until(value, '=');
    set_option(config, option, value);
  }
  return config;
}

std::string ReaderConfig::device_name() const {
  std::string name = is_tcp() ? "tcp:" + std::to_string(port) : "unix:" + folder;
  name += ":slots=" + std::to_string(slots);
  name += ":timeout=" + std::to_string(timeout.count());
  if (polled) name += ":mode=poll";
  if (pinpad) name += ":pinpad=on";
  return name;
}

std::string ReaderConfig::socket_name(unsigned slot) {
  return "slot" + std::to_string(slot);
}

SocketAddress ReaderConfig::address(unsigned slot) const {
  if (is_tcp()) return {loopback, static_cast<std::uint16_t>(port + slot)};
  return {folder + '/' + socket_name(slot)};
}

SocketAddress ReaderConfig::control_address(unsigned slot) const {
  return is_tcp() ? address(max_slots + slot) : SocketAddress{address(slot).place + ".control"};
}

}  // namespace softcard
