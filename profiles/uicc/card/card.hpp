#pragma once

#include "card-core/local_card.hpp"
#include "profiles/uicc/card/session.hpp"

namespace softcard::uicc {

using applications::Directory;

std::unique_ptr<LocalCard> make_card(Nvm nvm);

// That card is made of the following. An eUICC runs its enabled profile with them too.

Session session_after_reset(const Memory& memory, const Directory& directory);

/// Runs a terminal's command: in an application, or else in the card's own command sets.
Response route(const Command& command, Card::Protocol protocol, telecom::Chip chip,
               const Directory& directory, Session& session);

/// Runs one command in either class, for the terminal or for a script that came over the air.
Response execute(const Command& command, telecom::Chip chip, Session& session);

/// Gives nothing unless the command would go to an application.
std::optional<applications::CommandFacts> application_facts(const Command& command,
                                                            const Memory& memory,
                                                            const Directory& directory,
                                                            const Session& session);

/// Gives the status for a command whose write has failed.
StatusWord fail_write(const Command& command, Session& session);

Path selected_file(const Session& session, std::uint8_t cla);

/// Takes from the session the files, records and rights that a change from outside has removed.
void follow_change(const Memory& before, const Memory& memory, Session& session);

}  // namespace softcard::uicc
