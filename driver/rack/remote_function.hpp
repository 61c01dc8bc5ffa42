#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "driver/system/lines.hpp"
#include "ifd-handler/wire/interruption.hpp"

namespace softcard {

/// A function in another process that answers for an application. The thread that has the command
/// writes it to the socket and reads the answer, so that costs one hop. docs/reference/control.md
/// has the lines.
class RemoteFunction {
 public:
  /// The socket must be non-blocking.
  RemoteFunction(Descriptor socket, Bytes aid, std::chrono::milliseconds time_limit)
      : socket_(std::move(socket)), aid_(std::move(aid)), time_limit_(time_limit) {}

  const Descriptor& socket() const { return socket_; }

  /// Gives 6F00 for a failure, of which the function's process has then been told. Gives nothing if
  /// the interruption comes first.
  std::optional<Bytes> ask(ByteView command, const Interruption& interruption);

 private:
  // These throw a failure as Error, with words that can follow the function's name.
  std::optional<Bytes> await_answer(const Interruption& interruption, Deadline deadline);
  bool await(pollfd event, const Interruption& interruption, Deadline deadline) const;
  void check_length(const std::string& line) const;

  /// Gives nothing for the answer to an earlier command.
  std::optional<Bytes> answer_in(const std::string& line) const;

  void report(ByteView command, const std::string& cause) const;
  void hang_up() const;

  const Descriptor socket_;
  const Bytes aid_;
  const std::chrono::milliseconds time_limit_;
  std::uint64_t number_ = 0;  // It is that of the latest command.
  Lines input_;
};

}  // namespace softcard
