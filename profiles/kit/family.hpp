#pragma once

#include "card-core/local_card.hpp"
#include "card-core/text/complaints.hpp"
#include "profiles/kit/columns.hpp"
#include "profiles/kit/contact.hpp"
#include "profiles/kit/dialect.hpp"
#include "profiles/kit/message.hpp"
#include "profiles/kit/personalizer.hpp"
#include "profiles/kit/schema.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

/// One kind of card. It needs a name and a chip. Each further member serves one job of the tools,
/// and has a default that does for a start.
struct Family {
  /// As it is stored in images.
  std::string_view name;

  /// A card without power.
  std::unique_ptr<LocalCard> (*make_card)(Nvm nvm);

  /// For descriptions, settings and `export`.
  Schema schema;

  /// For traces, scripts and the prompt.
  Dialect dialect = iso_dialect();

  /// For `show` and the page: adds to a view that has the files, codes and settings.
  void (*complete_view)(CardView& view, const Memory& memory, Secrets secrets) = nullptr;

  /// For `sms`: gives the numbers of the records that it has taken. Throws Error.
  std::vector<std::size_t> (*store_message)(Memory& memory, const ShortMessage& message) = nullptr;

  /// For `set --from`: adds those that the card does not have yet, as far as they fit. Throws
  /// Error.
  void (*store_contacts)(Memory& memory, const std::vector<Contact>& contacts,
                         const Warn& warn) = nullptr;

  /// For the page: puts one into this record of the phone book. One without a number frees it.
  /// Throws Error.
  void (*change_contact)(Memory& memory, std::size_t record, const Contact& contact) = nullptr;

  /// For the toolkit and packets over the air: the class of its ENVELOPE.
  std::optional<std::uint8_t> toolkit_class;

  /// For `batch`.
  Columns columns;

  /// For `script`.
  std::optional<Personalizer> personalizer;
};

}  // namespace softcard
