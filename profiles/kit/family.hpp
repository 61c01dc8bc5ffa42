#pragma once

#include "card-core/local_card.hpp"
#include "profiles/kit/columns.hpp"
#include "profiles/kit/command_set.hpp"
#include "profiles/kit/contact.hpp"
#include "profiles/kit/message.hpp"
#include "profiles/kit/personalizer.hpp"
#include "profiles/kit/picture_parts.hpp"
#include "profiles/kit/schema.hpp"
#include "profiles/kit/text/notes.hpp"
#include "profiles/kit/view.hpp"
#include "profiles/kit/vocabulary.hpp"

namespace softcard {

/// One kind of card. It needs a name and a chip. Each further member serves one job of the tools,
/// and has a default that does for a start.
struct Family {
  /// Images store this name.
  std::string_view name;

  /// Gives a card without power.
  std::unique_ptr<LocalCard> (*make_card)(Nvm nvm);

  /// Descriptions, settings and `export` go by this.
  Schema schema;

  /// Traces, scripts and the prompt go by this.
  CommandSet command_set = iso_command_set();

  /// Adds what `show` and the page need to a view that has the files, codes and settings.
  void (*complete_view)(CardView& view, const Memory& memory, Secrets secrets) = nullptr;

  /// Shows the card to an audience. The view has its secrets masked.
  Picture (*draw)(const CardView& view, const Memory& memory) = draw_any_card;

  /// Gives the words in which an audience is told what has changed.
  Vocabulary (*vocabulary)(const Memory& memory) = [](const Memory&) { return Vocabulary(); };

  /// Serves `sms`, and gives the numbers of the records that it has taken. Throws Error.
  std::vector<std::size_t> (*store_message)(Memory& memory, const ShortMessage& message) = nullptr;

  /// Serves `set --from`: adds the contacts that the card does not have yet, as far as they fit.
  /// Throws Error.
  void (*store_contacts)(Memory& memory, const ContactFile& file, const Warn& warn) = nullptr;

  /// Serves the page: puts a contact into its record of its phone book. An empty one frees the
  /// record. Throws Error.
  void (*change_contact)(Memory& memory, const ContactView& contact) = nullptr;

  /// Whether it is a SIM, a UICC or an eUICC, which a phone or a modem can use.
  bool is_sim = false;

  /// The toolkit's commands and packets over the air come in this class.
  std::optional<std::uint8_t> toolkit_class;

  /// `batch` takes these columns.
  Columns columns;

  /// `script` needs this.
  std::optional<Personalizer> personalizer;
};

}  // namespace softcard
