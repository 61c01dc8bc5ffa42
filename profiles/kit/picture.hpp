// A card as an audience sees it. Each family draws its own, so the page knows none of them. Texts
// are plain words, may hold whatever a client wrote to the card, and never hold a secret.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace softcard {

struct Picture {
  enum class Icon {
    lock,
    open_lock,
    key,
    certificate,
    person,
    message,
    block,
    profile,
    application
  };

  enum class State {
    plain,
    on,     // It stands out, as the profile that is in use does.
    off,    // It is there, but not in use.
    alert,  // Something is wrong with it, as with a blocked code.
  };

  struct Share {
    std::size_t part = 0;
    std::size_t whole = 0;

    bool operator==(const Share&) const = default;
  };

  /// One thing that is on the card.
  struct Item {
    Icon icon = Icon::block;
    std::string label;
    std::vector<std::string> details;  // Each is short, such as one number of a contact.
    State state = State::plain;
    std::optional<Share> filled;  // It is drawn as a bar.
    std::optional<Share> tries;   // They are drawn as dots.

    bool operator==(const Item&) const = default;
  };

  struct Group {
    std::string title;
    std::vector<Item> items;  // There is at least one.
  };

  // These are printed on the plastic. All but the first may be empty.
  std::string kind;
  std::string holder;
  std::string number;
  std::string identity;

  bool is_issued = false;  // The plastic is white until then.
  std::vector<std::string> stages;
  std::string stage;  // This is one of those stages, if there are any.
  std::vector<Group> groups;
};

}  // namespace softcard
