#pragma once

#include <functional>

#include "card-core/local_card.hpp"
#include "profiles/kit/description/node.hpp"
#include "profiles/kit/dialect.hpp"
#include "profiles/kit/setting.hpp"
#include "profiles/kit/view.hpp"
#include "softcard/cards.hpp"

namespace softcard {

class ScriptWriter;

/// Sends a plain command under secure messaging, and gives the plain answer. Throws Error.
using SecuredSend = std::function<Bytes(Card& card, ByteView apdu)>;

/// A top-level key of a description that belongs to one family, such as a phone book.
struct Section {
  std::string_view name;

  /// Replaces what the card has. Throws Error.
  std::function<void(Memory&, const Node&)> write;

  /// May be missing.
  std::function<Node(const Memory&)> read;
};

enum class Scheme { logical, physical };

/// Everything that is particular to one kind of card.
class Family {
 public:
  virtual ~Family() = default;

  /// As it is stored in images.
  virtual std::string_view name() const = 0;

  /// A card without power.
  virtual std::unique_ptr<LocalCard> card(Nvm nvm) const = 0;

  virtual const Dialect& dialect() const = 0;

  /// Adds what only the family knows to a view that has the files, codes and settings.
  virtual void complete(CardView& view, const Memory& memory, Secrets secrets) const = 0;

  /// The host's side of a mode of secure messaging, if it is one of this family's.
  /// Throws UsageError for wrong options.
  virtual std::optional<SecuredSend> secured_send(std::string_view /*mode*/,
                                                  const Settings& /*options*/) const {
    return std::nullopt;
  }

  // Descriptions

  virtual const std::vector<Setting>& settings() const = 0;
  virtual std::vector<Section> sections() const { return {}; }

  /// What unwritten bytes read as.
  virtual std::uint8_t fill() const = 0;

  /// Applies one entry of a description's `files` section. Throws Error.
  virtual void describe_file(Memory& memory, const Path& path, const Node& entry) const = 0;

  /// The family's own keys of that entry, for a file as it is.
  virtual Node file_keys(const Memory& memory, const Path& path, Secrets secrets) const = 0;

  /// Runs after each description. Throws UsageError for a card that cannot be.
  virtual void finish(Memory& /*memory*/) const {}

  // Batches

  /// The columns that it takes besides its settings.
  virtual std::vector<std::string_view> columns() const { return {}; }

  /// Turns those into settings. Throws UsageError.
  virtual Settings row_settings(Settings row) const { return row; }

  // Personalization scripts

  /// The settings that a blank must have been made with, since no command changes them.
  virtual Settings blank_settings(const Memory& target) const = 0;

  /// Takes the script's blank to the target. Throws Error.
  virtual void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) const = 0;

 protected:
  /// The values of these settings, with `none` for one that the card lacks.
  Settings values_of(const Memory& memory, const std::vector<std::string_view>& names) const;
};

const std::vector<const Family*>& families();

/// These throw Error for a family that this release does not have.
const Family& family_named(std::string_view name);
const Family& family_of(const Memory& memory);

/// The powered card.
std::unique_ptr<LocalCard> play(Nvm nvm);

CardView view_of(const Memory& memory, Secrets secrets);

}  // namespace softcard
