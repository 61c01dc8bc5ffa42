#include "driver/script/step.hpp"

#include "ifd-handler/wire/wire.hpp"
#include "softcard/error.hpp"

namespace softcard {

void check_apdu_size(ByteView apdu) {
  if (apdu.size() > wire::max_payload) throw UsageError("an APDU has at most 65,548 bytes");
}

Step::Send command_step(Bytes apdu, Step::Fetch fetch) {
  check_apdu_size(apdu);
  if (apdu.size() < 4)
    throw UsageError(
        "an APDU has at least 4 bytes; on a command line, put quotes around one with spaces");
  return {.apdu = std::move(apdu), .fetch = fetch};
}

Steps recorded(Bytes apdu, ByteView answer, const std::string& where) {
  Steps steps{{command_step(std::move(apdu)), where}};
  if (answer.size() >= 2)
    steps.push_back({Step::Expect{Pattern("* " + to_hex(answer.last(2)))}, where});
  return steps;
}

}  // namespace softcard
