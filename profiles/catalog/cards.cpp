#include "softcard/cards.hpp"

#include "card-core/image/image.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {

std::unique_ptr<Card> make_card(std::string_view template_name, const Settings& settings) {
  return play(Nvm(Template::open(std::string(template_name)).build(settings)));
}

void make_image(const std::filesystem::path& image, std::string_view template_name,
                const Settings& settings) {
  create_image(image, Template::open(std::string(template_name)).build(settings), Existing::keep);
}

std::unique_ptr<Card> open_card(const std::filesystem::path& image) {
  HeldImage held = hold_image(image);
  return play(Nvm(std::move(held.memory), std::move(held.store)));
}

}  // namespace softcard
