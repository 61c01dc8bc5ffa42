#include "driver/web/reader_watch.hpp"

#include <memory>

#include "driver/pcsc/cable.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/context.hpp"
#include "driver/pcsc/slot_names.hpp"

namespace softcard::web {
namespace {

/// It keeps its connection, since the system's pcscd asks polkit for each new one.
class PcscClient {
 public:
  explicit PcscClient(ReaderConfig reader) : reader_(std::move(reader)) {}

  std::vector<Sight> look() try {
    if (CableHold(reader_).is_unplugged()) return in_all_slots(Sight::unplugged);
    if (!context_) context_.emplace();
    const SlotNames names(reader_, reader_entries(reader_), context_->readers());
    std::vector<Sight> sights;
    for (unsigned slot = 0; slot < reader_.slots; ++slot)
      sights.push_back(sight_of(context_->state_of(names[slot])));
    return sights;
  } catch (const std::exception&) {
    context_.reset();
    return in_all_slots(Sight::no_reader);
  }

 private:
  static Sight sight_of(DWORD state) {
    if (state == SCARD_STATE_UNAWARE) return Sight::no_reader;
    return has_card(state) ? Sight::card : Sight::no_card;
  }

  std::vector<Sight> in_all_slots(Sight sight) const {
    std::vector<Sight> sights(reader_.slots, sight);
    return sights;
  }

  const ReaderConfig reader_;
  std::optional<Context> context_;
};

}  // namespace

ReaderWatch::ReaderWatch(const ReaderConfig& reader)
    : slots_(reader.slots),
      probe_([client = std::make_shared<PcscClient>(reader)] { return client->look(); }) {}

std::vector<Sight> ReaderWatch::sights() {
  return probe_.answer().value_or(std::vector(slots_, Sight::no_reader));
}

}  // namespace softcard::web
