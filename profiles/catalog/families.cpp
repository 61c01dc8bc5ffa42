#include "profiles/catalog/families.hpp"

#include "profiles/cardos/host/family.hpp"
#include "profiles/catalog/profiles/section.hpp"
#include "profiles/custom/host/family.hpp"
#include "profiles/euicc/host/family.hpp"
#include "profiles/geomem/host/family.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/uicc/host/family.hpp"
#include "softcard/error.hpp"

namespace softcard {

const std::vector<const Family*>& families() {
  static const Family euicc = euicc::make_family(profiles_section());
  static const std::vector<const Family*> all{
      &cardos::family(), &custom::family(), &euicc,
      &geomem::family(), &gsm::family(),    &uicc::family(),
  };
  return all;
}

const Family& family_named(std::string_view name) {
  for (const Family* family : families()) {
    if (family->name == name) return *family;
  }
  throw Error("the card family '" + std::string(name) + "' needs a newer softcard");
}

const Family& family_of(const Memory& memory) {
  return family_named(memory.text(value_name::family));
}

std::unique_ptr<LocalCard> powered_card(Nvm nvm) {
  const Family& family = family_of(nvm.memory());
  std::unique_ptr<LocalCard> card = family.make_card(std::move(nvm));
  card->reset();
  return card;
}

}  // namespace softcard
