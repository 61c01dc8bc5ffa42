// libFuzzer's entry points. FUZZ_TARGET names the target. With FUZZ_SEEDS, a target for a card
// family first writes its seeds into that folder.
#include <functional>
#include <map>

#include "card-core/bytes.hpp"
#include "softcard/error.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace {

using namespace softcard;

std::function<void(ByteView)>& target() {
  static std::function<void(ByteView)> chosen;
  return chosen;
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const std::map<std::string, void (*)(ByteView)> parsers{{"wire", fuzz::wire},
                                                          {"vpcd", fuzz::vpcd},
                                                          {"pinpad", fuzz::pin_pad},
                                                          {"image", fuzz::image},
                                                          {"description", fuzz::description},
                                                          {"csv", fuzz::csv},
                                                          {"script", fuzz::script},
                                                          {"workbook", fuzz::workbook},
                                                          {"contacts", fuzz::contacts},
                                                          {"capture", fuzz::capture},
                                                          {"import", fuzz::import},
                                                          {"recording", fuzz::recorded_card},
                                                          {"copy", fuzz::copied_card},
                                                          {"bound", fuzz::bound_package},
                                                          {"package", fuzz::profile_package},
                                                          {"export", fuzz::used_card_export},
                                                          {"modem", fuzz::at_commands},
                                                          {"smdp", fuzz::smdp_requests},
                                                          {"ota", fuzz::packets},
                                                          {"control", fuzz::control_requests},
                                                          {"page", fuzz::page_requests},
                                                          {"served", fuzz::served_answers},
                                                          {"words", fuzz::words_on_bent_card},
                                                          {"system", fuzz::system_files},
                                                          {"keylist", fuzz::key_list},
                                                          {"keys", fuzz::credentials}};
  const char* given = std::getenv("FUZZ_TARGET");
  const std::string name = given != nullptr ? given : "";
  target() = [name](ByteView input) { fuzz::commands(name, input); };
  if (parsers.contains(name)) target() = parsers.at(name);
  const std::vector<Bytes> seeds = fuzz::command_seeds(name);
  fuzz::require(parsers.contains(name) || !seeds.empty(), "FUZZ_TARGET names a target");
  const char* folder = std::getenv("FUZZ_SEEDS");
  for (std::size_t i = 0; folder != nullptr && i < seeds.size(); ++i) {
    test::write_file(std::filesystem::path(folder) / ("seed-" + std::to_string(i)),
                     to_text(seeds[i]));
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    target()({data, size});
  } catch (const Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
