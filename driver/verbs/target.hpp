#pragma once

#include <functional>

#include "driver/verbs/context.hpp"
#include "profiles/kit/message.hpp"

namespace softcard::verbs {

/// The card that a verb works on: an image, or a card that is running. It is looked for only when
/// it is used, so a wrong request is refused first. Failures are thrown as Error.
class Target {
 public:
  using Edit = std::function<void(Memory& memory)>;

  /// It gets the powered card, and a copy of the memory from before its first command.
  using Dialogue = std::function<void(Card& card, const Memory& memory)>;

  virtual ~Target() = default;

  /// Gives a copy.
  virtual Memory memory() = 0;

  /// `edit` works on a copy, which then becomes the card's memory in one write.
  virtual void change(const Edit& edit) = 0;

  /// Stores a message, and gives the records that it has taken. A modem announces it.
  virtual std::vector<std::size_t> deliver(const ShortMessage& message) = 0;

  virtual void talk(const Dialogue& dialogue) = 0;

  /// A long dialogue asks this, since a running card outlives the command that has called it.
  virtual bool is_caller_gone() { return false; }
};

class ImageTarget final : public Target {
 public:
  explicit ImageTarget(std::string image) : image_(std::move(image)) {}

  Memory memory() override;
  void change(const Edit& edit) override;
  std::vector<std::size_t> deliver(const ShortMessage& message) override;
  void talk(const Dialogue& dialogue) override;

 private:
  std::string image_;
};

/// The card in the rack that the request names.
class RunningTarget final : public Target {
 public:
  explicit RunningTarget(const Context& context) : context_(context) {}

  Memory memory() override;
  void change(const Edit& edit) override;
  std::vector<std::size_t> deliver(const ShortMessage& message) override;
  void talk(const Dialogue& dialogue) override;
  bool is_caller_gone() override { return !context_.caller.waits_until(Clock::now()); }

 private:
  const Context& context_;
};

}  // namespace softcard::verbs
