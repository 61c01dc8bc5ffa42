#include "driver/pcsc/diagnosis.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "driver/pcsc/bundle_checks.hpp"
#include "driver/pcsc/cable.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/context.hpp"
#include "driver/pcsc/installation.hpp"
#include "driver/pcsc/polkit.hpp"
#include "driver/pcsc/slot_names.hpp"
#include "driver/pcsc/slot_watch.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/pcsc_service.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/wire/bundle.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

using platform::service;

constexpr const char* step_to_read_log = "read the log in `softcard doctor --report`";

class EchoCard final : public Card {
  Bytes reset() override { return {0x3B, 0x00}; }
  void power_off() override {}
  Bytes transmit(ByteView command) override { return {command.begin(), command.end()}; }
};

/// PC/SC codes a version as 0xMMmmbbbb.
std::string version_text(std::uint32_t version) {
  const std::uint32_t major_number = version >> 24;
  const std::uint32_t minor_number = (version >> 16) & 0xFF;
  const std::uint32_t build_number = version & 0xFFFF;
  return fmt::format("{}.{}.{}", major_number, minor_number, build_number);
}

Error refusal_by_polkit() {
  const std::string reader = SlotNames(configured_reader(), reader_entries(), {}).friendly_name();
  return Error(polkit_advice(reader) +
               "\npcscd also turns clients away while it has its limit, which is 200 by default");
}

std::string check_installed() {
  return service.program != nullptr ? pcscd_program().string() : "part of the system";
}

std::string check_configured() {
  if (reader_is_overridden()) return fmt::format("by {}", reader_variable);
  if (service.bundle != nullptr) return check_bundle();
  const ReaderEntry entry = own_entry().value_or(ReaderEntry());
  const std::string& library = entry.library;
  if (library.empty()) {
    throw Error(
        "the handler is not configured in /etc/reader.conf.d/softcard; install the softcard "
        "package, or copy share/softcard/reader.conf there");
  }
  if (!std::filesystem::exists(library)) {
    throw Error(
        fmt::format("{} names {}, which is gone, so pcscd cannot start; remove that file, or "
                    "install softcard again",
                    entry.file, library));
  }
  if (library.ends_with(".so") && ::dlopen(library.c_str(), RTLD_LAZY) == nullptr) {
    throw Error(fmt::format("the handler does not load ({}); install softcard again", ::dlerror()));
  }
  return fmt::format("{}, {}", library, configured_reader().device_name());
}

std::string check_running() {
  try {
    return fmt::format("{} readers", reader_names().size());
  } catch (const NotAllowed&) {
    throw refusal_by_polkit();
  } catch (const Error& failure) {
    throw Error(fmt::format("{}; {}", failure.what(), service.step_to_start));
  }
}

bool has_own_bundle() {
  return service.bundle != nullptr && !reader_is_overridden();
}

bool needs_usb_device() {
  return has_own_bundle() && Bundle::read(service.bundle).names_usb_device();
}

std::string step_to_load() {
  if (!has_own_bundle() || needs_usb_device()) return service.step_to_load;
  return next_step(
      "plug in any USB device, which may start the service. If that does not help, this macOS does "
      "not read /etc/reader.conf: choose a device with `sudo {script}`");
}

std::string check_loaded() {
  if (CableHold(configured_reader()).is_unplugged())
    throw Error("the reader is unplugged; `softcard plug` brings it back");
  const std::size_t slots = SlotNames::of(configured_reader()).shown();
  if (slots != configured_reader().slots) {
    throw Error(
        fmt::format("{} shows {} slots in place of {}, so it was not restarted or has not loaded "
                    "the handler; {}",
                    service.name, slots, configured_reader().slots, step_to_load()));
  }
  return fmt::format("{} slots", slots);
}

std::string check_version() {
  const std::optional<std::uint32_t> loaded =
      handler_version(SlotNames::of(configured_reader())[0]);
  if (loaded && *loaded != SOFTCARD_VERSION_NUMBER) {
    throw Error(fmt::format("{} has the handler of softcard {}, and this program is {}; {}",
                            service.name, version_text(*loaded),
                            version_text(SOFTCARD_VERSION_NUMBER),
                            next_step(service.step_to_upgrade)));
  }
  return loaded ? version_text(*loaded) : "not told; the first slot may be in exclusive use";
}

std::string check_permission() {
  check_may_insert(configured_reader());
  return "you may insert cards";
}

std::string reach_test_card(unsigned slot) {
  const std::string reader = SlotNames::of(configured_reader())[slot];
  // The card echoes the command, whose last two bytes then read as the status word 9000.
  const Bytes command{0x00, 0xEE, 0x90, 0x00};
  try {
    await_cards({reader}, std::chrono::seconds(5));
    if (connect_reader(reader)->transmit(command) != command)
      throw Error("the answer was changed on its way");
  } catch (const NotAllowed&) {
    throw refusal_by_polkit();
  } catch (const Error& failure) {
    throw Error(
        fmt::format("{}; {}, and {}", failure.what(), service.step_to_load, step_to_read_log));
  }
  return fmt::format("a test card in '{}' answered", reader);
}

std::string check_apdu(const WithCardInserted& with_card_inserted) {
  std::string outcome;
  try {
    with_card_inserted(std::make_shared<EchoCard>(),
                       [&](unsigned slot) { outcome = reach_test_card(slot); });
  } catch (const CardNotShown&) {
    throw Error(fmt::format("the handler has connected, but {} does not show the card; {}",
                            service.name, step_to_read_log));
  }
  return outcome;
}

struct Check {
  const char* name;
  std::function<std::string()> run;
};

Finding finding_of(const Check& check) {
  try {
    return {.check = check.name, .sound = true, .detail = check.run()};
  } catch (const std::exception& failure) {
    return {.check = check.name, .sound = false, .detail = failure.what()};
  }
}

enum class Depth { quick, thorough };

/// The Mac's tools take their time, and a reader that the service shows has its device.
std::vector<Check> reader_checks(Depth depth) {
  std::vector<Check> checks{{"pcscd installed", check_installed},
                            {"handler configured", check_configured}};
  if (has_own_bundle()) {
    const bool is_shown = reader_is_shown();
    if (!is_shown || depth == Depth::thorough) checks.push_back({"signature", check_signature});
    if (!is_shown && needs_usb_device()) checks.push_back({"USB device", check_usb_device});
  }
  checks.push_back({"pcscd running", check_running});
  checks.push_back({"handler loaded", check_loaded});
  checks.push_back({"version", check_version});
  return checks;
}

std::vector<Finding> diagnose_reader(Depth depth) {
  std::vector<Finding> findings;
  for (const Check& check : reader_checks(depth)) {
    findings.push_back(finding_of(check));
    if (!findings.back().sound) break;
  }
  return findings;
}

}  // namespace

std::vector<Finding> diagnose(const WithCardInserted& with_card_inserted) {
  std::vector<Finding> findings = diagnose_reader(Depth::thorough);
  const bool reader_works = findings.back().sound;
  findings.push_back(finding_of({"permission", check_permission}));
  if (reader_works && findings.back().sound)
    findings.push_back(finding_of({"APDU", [&] { return check_apdu(with_card_inserted); }}));
  return findings;
}

void require_handler(const Descriptor& listener, const SocketAddress& address) {
  if (poll_until(readable(listener), Clock::now() + std::chrono::seconds(10))) return;
  throw Error(fmt::format("the handler is loaded, but has not connected to {} in 10 seconds; {}",
                          address.text(), next_step(service.step_to_connect)));
}

bool reader_is_shown() try {
  return SlotNames::of(configured_reader()).shown() > 0;
} catch (const Error&) {
  return false;  // The configuration is wrong, which a check will say.
}

std::optional<std::string> reader_fault() {
  const Finding last = diagnose_reader(Depth::quick).back();
  return last.sound ? std::nullopt : std::optional(last.detail);
}

void warn_of_reader_faults() {
  if (const std::optional<std::string> fault = reader_fault())
    tell_user("programs may not see the card: " + *fault);
}

}  // namespace softcard
