#include "driver/links/modem/network/network.hpp"

#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/telecom/card/codings/alphabet.hpp"
#include "softcard/error.hpp"

namespace softcard::modem {
namespace {

constexpr std::size_t max_prepared = 1000;

// TS 23.038 5. An answer has 160 octets.
void check_fits_ussd(const std::string& text) {
  constexpr std::size_t max_octets = 160;
  const std::optional<Bytes> septets = telecom::to_septets(text);
  const Bytes coded = septets ? telecom::pack(*septets) : telecom::to_ucs2(text);
  if (coded.size() > max_octets)
    throw UsageError("a USSD answer has at most 182 characters of the GSM alphabet, or 80 others");
}

}  // namespace

bool is_ussd_code(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789*#+") == text.npos;
}

void Network::switch_coverage(bool on) {
  const std::lock_guard lock(mutex_);
  has_coverage_ = on;
}

void Network::fail_send(unsigned cause) {
  if (cause == 0 || cause > highest_cause)
    throw UsageError("a cause is a number of +CMS ERROR from 1 to 511, such as 42 for congestion");
  const std::lock_guard lock(mutex_);
  if (failures_.size() == max_prepared)
    throw UsageError("1,000 failures are waiting for a message, which is the limit");
  failures_.push_back(cause);
}

void Network::answer_ussd(const std::string& dialogue, const std::string& text) {
  if (!is_ussd_code(dialogue.substr(0, dialogue.find(ussd_separator))))
    throw UsageError(
        "a USSD code has only digits, * and #, as in *100#; a reply follows as *100#/1");
  check_fits_ussd(text);
  const std::lock_guard lock(mutex_);
  if (ussd_answers_.size() == max_prepared && !ussd_answers_.contains(dialogue))
    throw UsageError("the network has 1,000 USSD answers already, which is the limit");
  ussd_answers_[dialogue] = text;
}

std::vector<SentMessage> Network::outbox() const {
  const std::lock_guard lock(mutex_);
  return outbox_.messages();
}

void Network::clear_outbox() {
  const std::lock_guard lock(mutex_);
  outbox_ = {};
}

bool Network::await_messages(std::size_t count, std::chrono::milliseconds patience) const {
  std::unique_lock lock(mutex_);
  return has_message_.wait_for(lock, patience, [&] { return outbox_.count_complete() >= count; });
}

bool Network::has_coverage() const {
  const std::lock_guard lock(mutex_);
  return has_coverage_;
}

Registration Network::registration() const {
  const std::lock_guard lock(mutex_);
  return registration_;
}

Subscriber Network::subscriber() const {
  const std::lock_guard lock(mutex_);
  return subscriber_;
}

void Network::admit(const std::function<Memory()>& read_card) {
  const Memory card = read_card();
  Subscriber subscriber = Subscriber::of(card);
  const std::lock_guard lock(mutex_);
  subscriber_ = std::move(subscriber);
  read_euicc_ = is_euicc(card) ? read_card : nullptr;
}

bool Network::admit_enabled_profile() {
  std::unique_lock lock(mutex_);
  const std::function<Memory()> read_euicc = read_euicc_;
  lock.unlock();
  if (!read_euicc) return false;
  Subscriber enabled = Subscriber::of(read_euicc());
  lock.lock();
  if (enabled.profile_mark == subscriber_.profile_mark) return false;
  subscriber_ = std::move(enabled);
  return true;
}

void Network::note_sqn(std::uint64_t sqn) {
  const std::lock_guard lock(mutex_);
  subscriber_.sqn = sqn;
}

void Network::note_registration(const Registration& now) {
  const std::lock_guard lock(mutex_);
  registration_ = now;
}

std::optional<UssdAnswer> Network::ussd(const std::string& dialogue) const {
  const std::lock_guard lock(mutex_);
  const auto found = ussd_answers_.find(dialogue);
  if (found == ussd_answers_.end()) return std::nullopt;
  const std::string start_of_replies = dialogue + ussd_separator;
  const auto next = ussd_answers_.lower_bound(start_of_replies);
  const bool goes_on = next != ussd_answers_.end() && next->first.starts_with(start_of_replies);
  return UssdAnswer{.text = found->second, .expects_reply = goes_on};
}

void Network::submit(const telecom::Sms& sms, ByteView pdu) {
  constexpr unsigned congestion = 42;
  const std::lock_guard lock(mutex_);
  if (!failures_.empty()) {
    const unsigned cause = failures_.front();
    failures_.pop_front();
    throw Refused::by_network(cause);
  }
  if (outbox_.is_full()) throw Refused::by_network(congestion);
  outbox_.add(sms, pdu);
  has_message_.notify_all();
}

}  // namespace softcard::modem
