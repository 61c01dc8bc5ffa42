#include "driver/slots/slot_socket.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "driver/messages.hpp"
#include "ifd-handler/unix_socket.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

/// Keeps two processes from both replacing the socket of a dead one.
Descriptor lock_folder(const std::string& folder) {
  Descriptor lock(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!lock && errno == ENOENT) {
    throw Error("the softcard reader is not set up: there is no " + folder +
                ". Set it up as docs/reader.md says, or use `softcard run`, which needs no set-up");
  }
  if (!lock || ::access(folder.c_str(), W_OK) != 0) {
    throw Error("you may not put cards into " + folder +
                "; join the group that owns it, usually plugdev, and log in again");
  }
  if (::flock(lock.get(), LOCK_EX) != 0) fail_with_errno("cannot lock " + folder);
  return lock;
}

bool someone_listens(const std::string& path) {
  std::error_code error;
  connect_unix(path, error);
  return error != std::errc::connection_refused && error != std::errc::no_such_file_or_directory &&
         error != std::errc::filename_too_long;
}

}  // namespace

std::optional<SlotSocket> SlotSocket::claim(const ReaderConfig& reader, unsigned slot) {
  const Descriptor lock = lock_folder(reader.folder);
  const std::string path = reader.socket_path(slot);
  if (someone_listens(path)) return std::nullopt;

  // The socket gets its name last, so that the handler never finds one that is not ready.
  // Anyone may connect to it: pcscd's user varies, and the server checks each peer.
  const std::string draft = fmt::format("{}/.{}", reader.folder, ::getpid());
  ::unlink(draft.c_str());
  Descriptor socket = listen_unix(draft);
  if (::chmod(draft.c_str(), 0666) != 0 || ::rename(draft.c_str(), path.c_str()) != 0) {
    const int error = errno;
    ::unlink(draft.c_str());
    if (error == EPERM) return std::nullopt;  // Another user's leftover, in a sticky folder.
    fail_with_errno("cannot listen on " + path, error);
  }
  return SlotSocket(slot, path, std::move(socket));
}

SlotSocket::SlotSocket(unsigned slot, std::string path, Descriptor socket)
    : slot_(slot), path_(std::move(path)), socket_(std::move(socket)) {}

SlotSocket::~SlotSocket() {
  if (socket_) ::unlink(path_.c_str());
}

SlotSocket claim_slot(const ReaderConfig& reader, std::optional<unsigned> slot) {
  if (slot && *slot >= reader.slots) {
    throw UsageError(fmt::format("the reader has the slots 0 to {}", reader.slots - 1));
  }
  for (unsigned next = slot.value_or(0); next <= slot.value_or(reader.slots - 1); ++next) {
    if (std::optional<SlotSocket> socket = SlotSocket::claim(reader, next))
      return std::move(*socket);
  }
  throw Error(slot ? fmt::format("slot {} already holds a card", *slot)
                   : fmt::format("all {} slots hold a card; take one out first", reader.slots));
}

}  // namespace softcard
