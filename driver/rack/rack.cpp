#include "driver/rack/rack.hpp"

#include "driver/rack/card_source.hpp"
#include "driver/system/messages.hpp"
#include "driver/web/site.hpp"

namespace softcard {

Rack::Rack(ReaderConfig reader, const InstrumentOptions& options)
    : instruments_(options),
      site_(options.web
                ? std::make_unique<web::Site>(std::move(reader), instruments_, options.scripts)
                : nullptr) {}

Rack::~Rack() {
  instruments_.end_delays();
}

std::string Rack::address() const {
  return site_ ? site_->address() : "";
}

void Rack::insert(SlotSocket socket, const std::string& name, std::shared_ptr<Card> card,
                  std::function<void()> on_out) {
  slots_.push_back(socket.slot());
  if (site_) return site_->add(std::move(socket), name, std::move(card));
  card = instruments_.attach(std::move(card), socket.slot());
  inserted_.emplace_back(std::move(socket), full_name(name), std::move(card), std::move(on_out));
}

void Rack::start() {
  instruments_.check_slots(slots_);
  if (!site_) return;
  site_->start();
  tell_user("the page is at " + site_->address());
}

}  // namespace softcard
