#include "driver/rack/remote_function.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "card-core/apdu.hpp"
#include "card-core/bytes.hpp"
#include "driver/reports/json_value.hpp"
#include "driver/system/messages.hpp"
#include "profiles/applications/host/section.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

constexpr std::size_t max_answer_line = 1 << 20;

std::string start_in_hex(ByteView bytes) {
  constexpr std::size_t most = 32;
  return bytes.size() <= most ? to_hex(bytes) : to_hex(bytes.first(most)) + "...";
}

Bytes checked_answer(const std::string& hex) {
  Bytes answer = from_hex(hex);
  try {
    applications::check_answer(answer);
  } catch (const UsageError& rule) {
    const std::string given = answer.empty() ? "no bytes" : start_in_hex(answer);
    throw Error(fmt::format("it gave {}, but {}", given, rule.what()));
  }
  return answer;
}

/// An answer's line is flat, and deep ones would cost the parser far more than their length.
Json flat_object_in(const std::string& line) {
  const bool is_flat = std::ranges::count(line, '{') == 1 && line.find('[') == line.npos;
  return is_flat ? Json::parse(line, nullptr, /*allow_exceptions=*/false) : Json();
}

}  // namespace

std::optional<Bytes> RemoteFunction::ask(ByteView command, const Interruption& interruption) {
  const Deadline deadline = Clock::now() + time_limit_;
  ++number_;
  const std::string line =
      fmt::format("{{\"number\":{},\"command\":\"{}\"}}\n", number_, to_hex(command));
  const auto await_room = [&] { return interruption.wait_for(writable(socket_), deadline); };
  try {
    if (send_all(socket_, bytes_of(line), await_room)) return await_answer(interruption, deadline);
    hang_up();  // No line can follow one that may have been cut.
    throw Error("its process takes no more commands");
  } catch (const Error& failure) {
    report(command, failure.what());
    return Response(sw::technical_problem).encode();
  }
}

std::optional<Bytes> RemoteFunction::await_answer(const Interruption& interruption,
                                                  Deadline deadline) {
  while (await(readable(socket_), interruption, deadline)) {
    if (!input_.read_from(socket_)) {
      hang_up();
      throw Error("its process has hung up");
    }
    while (const std::optional<std::string> line = input_.take()) {
      check_length(*line);
      if (std::optional<Bytes> answer = answer_in(*line)) return answer;
    }
    check_length(input_.pending());
  }
  return std::nullopt;
}

bool RemoteFunction::await(pollfd event, const Interruption& interruption,
                           Deadline deadline) const {
  if (Clock::now() < deadline && interruption.wait_for(event, deadline)) return true;
  if (interruption.raised()) return false;
  const std::chrono::duration<double> seconds = time_limit_;
  throw Error(fmt::format("it did not answer within {:g} s", seconds.count()));
}

void RemoteFunction::check_length(const std::string& line) const {
  if (line.size() <= max_answer_line) return;
  hang_up();
  throw Error("its line passes the limit of 1 MiB");
}

std::optional<Bytes> RemoteFunction::answer_in(const std::string& line) const {
  Json fields = flat_object_in(line);
  const bool has_form =
      fields.is_object() && fields["number"].is_number_unsigned() && fields["answer"].is_string();
  if (!has_form) throw Error(R"(its line is not of the form {"number":1,"answer":"9000"})");
  const std::uint64_t number = fields["number"];
  if (number < number_) return std::nullopt;
  if (number > number_) throw Error("its answer has the number of no command");
  return checked_answer(fields["answer"]);
}

void RemoteFunction::report(ByteView command, const std::string& cause) const {
  const std::string failure = fmt::format("the function for {} failed on the command {}: {}",
                                          to_hex(aid_), start_in_hex(command), cause);
  const Json notice{{"number", number_}, {"command", to_hex(command)}, {"failure", failure}};
  if (send_all(socket_, bytes_of(json::line(notice)))) return;
  hang_up();
  tell_user(failure);
}

void RemoteFunction::hang_up() const {
  ::shutdown(socket_.get(), SHUT_RDWR);
}

}  // namespace softcard
