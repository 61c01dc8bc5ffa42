#pragma once

#include <functional>

#include "card-core/nvm.hpp"
#include "profiles/description/node.hpp"
#include "profiles/setting.hpp"
#include "profiles/view.hpp"
#include "softcard/cards.hpp"

namespace softcard {

/// Sends a plain command under secure messaging, and gives the plain answer. Throws Error.
using SecuredSend = std::function<Bytes(Card& card, ByteView apdu)>;

/// Everything that is particular to one kind of card.
class Family {
 public:
  virtual ~Family() = default;

  /// As it is stored in images.
  virtual std::string_view name() const = 0;

  virtual const std::vector<Setting>& settings() const = 0;

  /// Applies one entry of a description's `files` section. Throws Error.
  virtual void describe_file(Memory& memory, const Path& path, const Node& entry) const = 0;

  /// A card without power.
  virtual std::unique_ptr<Card> card(Nvm nvm) const = 0;

  /// Adds what only the family knows to a view that has the files, codes and settings.
  virtual void complete(CardView& view, const Memory& memory, Secrets secrets) const = 0;

  /// The host's side of a mode of secure messaging, if it is one of this family's.
  /// Throws UsageError for wrong options.
  virtual std::optional<SecuredSend> secured_send(std::string_view /*mode*/,
                                                  const Settings& /*options*/) const {
    return std::nullopt;
  }
};

const std::vector<const Family*>& families();

/// These throw Error for a family that this release does not have.
const Family& family_named(std::string_view name);
const Family& family_of(const Memory& memory);

/// The powered card.
std::unique_ptr<Card> play(Nvm nvm);

CardView view_of(const Memory& memory, Secrets secrets);

}  // namespace softcard
