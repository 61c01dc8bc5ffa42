// A profile package. Whatever installs must run, be shown, and come back from its own package.
#include "profiles/euicc/card/package/package.hpp"

#include "card-core/image/entries.hpp"
#include "card-core/instructions.hpp"
#include "driver/reports/text.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/euicc/host/package/packer.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "tests/fuzz/targets.hpp"

namespace softcard::fuzz {
namespace {

void talk_to_profile(const Memory& memory) {
  const Bytes challenge = join(Bytes{16}, Bytes(16), Bytes{16}, Bytes(16));
  const std::unique_ptr<Card> card = powered_card(Nvm(memory));
  for (const auto& [path, file] : memory.files) {
    const ByteView aid = file.attribute(uicc::attribute::aid);
    if (!aid.empty() && aid.size() <= uicc::longest_aid) {
      card->transmit(make_apdu({0, ins::select, 0x04, 0x04}, aid));
      card->transmit(make_apdu({0, ins::internal_authenticate, 0, 0x81}, challenge));
    }
    card->transmit(make_apdu({0, ins::select, 0x08, 0x04}, path.ids_to_select()));
    card->transmit(Bytes{0, ins::verify, 0, 0x81});
    card->transmit(Bytes{0, ins::read_binary, 0, 0, 1});
    card->transmit(Bytes{0, ins::read_record, 1, 4, low_byte(file.record_length)});
  }
}

}  // namespace

void profile_package(ByteView input) {
  namespace package = euicc::package;
  package::profile_type(input);
  Memory memory;
  try {
    memory = package::unpack(input);
  } catch (const package::Failure&) {
    return;
  } catch (const Error&) {
    require(false, "a refusal has a status");
  }
  require(!memory.touched(), "its changes are kept");
  const Entries entries = to_entries(memory);
  surely([&] { return from_entries(entries); });
  talk_to_profile(memory);
  text::card(view_of(memory, Secrets::shown), false);
  const Bytes again = package::pack(memory, ignore_warning);
  const Memory twin = surely([&] { return package::unpack(again); });
  require(to_entries(twin) == entries, "a card comes back from its package");
}

}  // namespace softcard::fuzz
