#include "profiles/gsm/host/codings/services.hpp"

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"

namespace softcard::gsm {
namespace {

constexpr unsigned per_byte = 4;
constexpr unsigned allocated = 1;
constexpr unsigned activated = 2;

unsigned shift_of(unsigned number) {
  return 2 * ((number - 1) % per_byte);
}

}  // namespace

ServiceState service_state(ByteView table, unsigned number) {
  const std::size_t index = (number - 1) / per_byte;
  const unsigned bits = index < table.size() ? table[index] >> shift_of(number) : 0;
  if ((bits & allocated) == 0) return ServiceState::absent;
  return (bits & activated) != 0 ? ServiceState::active : ServiceState::inactive;
}

void set_service(Bytes& table, unsigned number, ServiceState state) {
  const std::size_t index = (number - 1) / per_byte;
  table.resize(std::max(table.size(), index + 1));
  const unsigned bits = (state != ServiceState::absent ? allocated : 0) |
                        (state == ServiceState::active ? activated : 0);
  table[index] = low_byte((table[index] & ~((allocated | activated) << shift_of(number))) |
                          bits << shift_of(number));
}

unsigned parse_service(std::string_view text) {
  if (text.find_first_not_of("0123456789") == text.npos)
    return low_byte(parse_number(text, 1, 255));
  const auto& names = service_names();
  const auto found =
      std::ranges::find_if(names, [&](std::string_view name) { return is_word(text, name); });
  if (found == names.end()) throw UsageError(unknown_name("service", text, names));
  return low_byte(found - names.begin() + 1);
}

const std::vector<std::string_view>& service_names() {
  static const std::vector<std::string_view> names{"chv1-disable",
                                                   "adn",
                                                   "fdn",
                                                   "sms",
                                                   "aoc",
                                                   "ccp",
                                                   "plmnsel",
                                                   "8",
                                                   "msisdn",
                                                   "ext1",
                                                   "ext2",
                                                   "smsp",
                                                   "lnd",
                                                   "cbmi",
                                                   "gid1",
                                                   "gid2",
                                                   "spn",
                                                   "sdn",
                                                   "ext3",
                                                   "20",
                                                   "vgcs",
                                                   "vbs",
                                                   "emlpp",
                                                   "aaem",
                                                   "cb-download",
                                                   "sms-download",
                                                   "menu-selection",
                                                   "call-control",
                                                   "proactive",
                                                   "cbmir",
                                                   "bdn",
                                                   "ext4",
                                                   "dck",
                                                   "cnl",
                                                   "smsr",
                                                   "nia",
                                                   "mo-sms-control",
                                                   "gprs",
                                                   "image",
                                                   "solsa",
                                                   "ussd-control",
                                                   "run-at",
                                                   "plmnwact",
                                                   "oplmnwact",
                                                   "hplmnwact",
                                                   "cpbcch",
                                                   "invscan",
                                                   "eccp",
                                                   "mexe",
                                                   "50",
                                                   "pnn",
                                                   "opl",
                                                   "mbdn",
                                                   "mwis",
                                                   "cfis",
                                                   "spdi",
                                                   "mms",
                                                   "ext8",
                                                   "mmsucp"};
  return names;
}

}  // namespace softcard::gsm
