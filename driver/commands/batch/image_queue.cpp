#include "driver/commands/batch/image_queue.hpp"

#include <chrono>
#include <utility>

namespace softcard {

ImageQueue::ImageQueue(const Batch& batch, const Plan& plan, KeyList* list)
    : plan_(plan), list_(list), builder_(batch.model()) {
  start_laying_out(next_cards());
}

std::vector<NewImage> ImageQueue::take() {
  std::vector<NewImage> following = next_cards();
  std::vector<NewImage> ready = laid_out_.get();
  start_laying_out(std::move(following));
  return ready;
}

// A card that generates a key takes long, and an interruption must not wait for many of those.
std::vector<NewImage> ImageQueue::next_cards() {
  constexpr std::size_t most_cards = 16;
  const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(20);
  std::vector<NewImage> images;
  while (next_job_ < plan_.jobs().size() && images.size() < most_cards) {
    const Plan::Job& job = plan_.jobs()[next_job_++];
    Batch::Card card = plan_.card_for(job);
    NewImage image{.path = plan_.image_of(card.name), .existing = job.existing};
    if (list_ != nullptr) {
      const auto row = list_->row_for(card.name, card.memory);
      image.add_to_list = [list = list_, name = card.name, row] { list->put(name, row); };
    }
    image.card = std::move(card.memory);
    images.push_back(std::move(image));
    if (std::chrono::steady_clock::now() > end) break;
  }
  return images;
}

void ImageQueue::start_laying_out(std::vector<NewImage> images) {
  const auto lay_out = [this](std::vector<NewImage> some) {
    for (NewImage& image : some) image.content = builder_.content_for(image.card);
    return some;
  };
  laid_out_ = std::async(std::launch::async, lay_out, std::move(images));
}

}  // namespace softcard
