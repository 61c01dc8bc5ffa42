#pragma once

#include "card-core/local_card.hpp"
#include "profiles/applications/card/router.hpp"

namespace softcard::applications {

/// A card that takes applications is also this.
class ApplicationCard {
 public:
  virtual ~ApplicationCard() = default;

  /// Lets a function answer under this AID, in place of any earlier function or table.
  void serve(Bytes aid, Handler handler) { directory_.serve(std::move(aid), std::move(handler)); }
  void stop_serving(ByteView aid) { directory_.stop_serving(aid); }

  Directory::Turns turns() const { return directory_.turns(); }
  void return_to(const Directory::Turns& earlier) { directory_.return_to(earlier); }

  /// Gives nothing unless this command, if it came now, would go to an application.
  virtual std::optional<CommandFacts> facts_of(const Command& command) const = 0;

 protected:
  Directory& directory() { return directory_; }
  const Directory& directory() const { return directory_; }

 private:
  Directory directory_;
};

/// Gives null for a card that takes no applications.
inline ApplicationCard* as_application_card(LocalCard& card) {
  return dynamic_cast<ApplicationCard*>(&card);
}

}  // namespace softcard::applications
