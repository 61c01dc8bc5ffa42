// Who may be at the other end of a socket.
#pragma once

namespace softcard {

/// Root and this process's user, at the other end of a Unix socket.
bool is_owner(int peer);

/// Root, this process's user and pcscd's. Over TCP there is no telling who it is.
bool may_use_cards(int peer);

}  // namespace softcard
