#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

#include "driver/links/modem/network/outbox.hpp"
#include "driver/links/modem/network/registration.hpp"
#include "driver/links/modem/network/subscriber.hpp"

namespace softcard::modem {

struct UssdAnswer {
  std::string text;
  bool expects_reply = false;
};

/// The mobile network around one modem. Any thread may use it, and none waits for the card.
class Network {
 public:
  static constexpr unsigned highest_cause = 511;

  /// In a USSD dialogue, this stands between the code and each of the user's replies.
  static constexpr char ussd_separator = '/';

  // A test steers it with these. They throw UsageError.
  void switch_coverage(bool on);
  void fail_send(unsigned cause);
  void answer_ussd(const std::string& dialogue, const std::string& text);
  std::vector<SentMessage> outbox() const;
  void clear_outbox();

  /// Gives false if the time ends before the outbox has so many whole messages.
  bool await_messages(std::size_t count, std::chrono::milliseconds patience) const;

  bool has_coverage() const;
  Registration registration() const;
  Subscriber subscriber() const;

  // The modem uses these.
  void admit(const std::function<Memory()>& read_card);

  /// If an eUICC has switched to another profile, that one is now the network's subscriber. Gives
  /// false if nothing has changed.
  bool admit_enabled_profile();

  void note_sqn(std::uint64_t sqn);
  void note_registration(const Registration& now);
  std::optional<UssdAnswer> ussd(const std::string& dialogue) const;

  /// Throws Refused.
  void submit(const telecom::Sms& sms, ByteView pdu);

 private:
  mutable std::mutex mutex_;
  mutable std::condition_variable has_message_;
  bool has_coverage_ = true;
  Subscriber subscriber_;
  std::function<Memory()> read_euicc_;
  Registration registration_;
  Outbox outbox_;
  std::deque<unsigned> failures_;
  std::map<std::string, std::string> ussd_answers_;
};

/// A dialogue starts with digits, stars and number signs.
bool is_ussd_code(std::string_view text);

}  // namespace softcard::modem
