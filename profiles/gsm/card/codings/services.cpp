#include "profiles/gsm/card/codings/services.hpp"

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"

namespace softcard::gsm {

unsigned parse_service(std::string_view text) {
  if (is_digits(text)) return low_byte(parse_number(text, 1, 255));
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
