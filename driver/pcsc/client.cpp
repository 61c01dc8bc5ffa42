#include "driver/pcsc/client.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "card-core/text/values.hpp"
#include "driver/pcsc/context.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

constexpr DWORD any_protocol = SCARD_PROTOCOL_T0 | SCARD_PROTOCOL_T1;
constexpr std::size_t longest_answer = 65536 + 2;  // The status word follows an extended answer.

std::string find_reader(const Context& context, const std::string& wanted) {
  const std::vector<std::string> readers = context.readers();
  if (readers.empty()) throw Error("pcscd has no readers");
  if (std::ranges::find(readers, wanted) != readers.end()) return wanted;
  for (const std::string& reader : readers) {
    if (canonical(reader).find(canonical(wanted)) != reader.npos) return reader;
  }
  throw Error(
      fmt::format("no reader is called '{}'; there are '{}'", wanted, fmt::join(readers, "', '")));
}

/// A code must not go to another card than the one that the user has in mind.
std::string only_reader_with_card(const std::string& wanted) {
  const Context context;
  std::string first = find_reader(context, wanted);
  if (first == wanted) return first;
  std::vector<std::string> found;
  for (const std::string& reader : context.readers()) {
    const bool fits = canonical(reader).find(canonical(wanted)) != reader.npos;
    if (fits && has_card(context.state_of(reader))) found.push_back(reader);
  }
  if (found.size() > 1)
    throw Error(fmt::format("'{}' fits several readers with a card; name one of '{}'", wanted,
                            fmt::join(found, "', '")));
  return found.empty() ? first : found.front();
}

class ReaderCard final : public Card {
 public:
  explicit ReaderCard(const std::string& name) : reader_(find_reader(context_, name)) {
    check_pcsc(SCardConnect(context_.handle(), reader_.c_str(), SCARD_SHARE_SHARED, any_protocol,
                            &handle_, &protocol_),
               "cannot connect to '" + reader_ + "'");
  }

  ~ReaderCard() override {
    SCardDisconnect(handle_, is_held_ ? SCARD_RESET_CARD : SCARD_LEAVE_CARD);
  }

  /// This waits while another program holds the card.
  void hold() {
    LONG result = SCardBeginTransaction(handle_);
    // The program that had the card may have reset it, which a handle must acknowledge.
    while (result == static_cast<LONG>(SCARD_W_RESET_CARD)) {
      reconnect(SCARD_LEAVE_CARD);
      result = SCardBeginTransaction(handle_);
    }
    check_pcsc(result, "cannot have the card in '" + reader_ + "' alone");
    is_held_ = true;
  }

  Protocol protocol() const { return protocol_ == SCARD_PROTOCOL_T0 ? Protocol::t0 : Protocol::t1; }

  Bytes reset() override {
    reconnect(SCARD_RESET_CARD);
    return last_atr();
  }

  Bytes last_atr() {
    Bytes atr(MAX_ATR_SIZE);
    auto size = static_cast<DWORD>(atr.size());
    DWORD name_size = 0;
    DWORD state = 0;
    check_pcsc(SCardStatus(handle_, nullptr, &name_size, &state, &protocol_, atr.data(), &size),
               "cannot read the ATR");
    atr.resize(size);
    return atr;
  }

  void power_off() override { reconnect(SCARD_UNPOWER_CARD); }

  Bytes transmit(ByteView command) override {
    auto size = static_cast<DWORD>(buffer_.size());
    const auto* protocol = protocol_ == SCARD_PROTOCOL_T0 ? SCARD_PCI_T0 : SCARD_PCI_T1;
    const LONG result =
        SCardTransmit(handle_, protocol, command.data(), static_cast<DWORD>(command.size()),
                      nullptr, buffer_.data(), &size);
    check_pcsc(result, "no answer from '" + reader_ + "'");
    return {buffer_.data(), buffer_.data() + size};
  }

 private:
  void reconnect(DWORD how) {
    check_pcsc(SCardReconnect(handle_, SCARD_SHARE_SHARED, any_protocol, how, &protocol_),
               "cannot reset the card");
  }

  Context context_;
  std::string reader_;
  SCARDHANDLE handle_ = 0;
  DWORD protocol_ = 0;
  bool is_held_ = false;
  Bytes buffer_ = Bytes(longest_answer);
};

}  // namespace

std::vector<std::string> reader_names() {
  return Context().readers();
}

std::optional<std::uint32_t> handler_version(const std::string& reader) {
  constexpr DWORD vendor_ifd_version = 0x00010102;
  const Context context;
  SCARDHANDLE handle = 0;
  DWORD protocol = 0;
  if (SCardConnect(context.handle(), reader.c_str(), SCARD_SHARE_DIRECT, 0, &handle, &protocol) !=
      SCARD_S_SUCCESS)
    return std::nullopt;
  std::uint32_t version = 0;
  DWORD size = sizeof version;
  const LONG result =
      SCardGetAttrib(handle, vendor_ifd_version, reinterpret_cast<std::uint8_t*>(&version), &size);
  SCardDisconnect(handle, SCARD_LEAVE_CARD);
  return result == SCARD_S_SUCCESS ? std::optional(version) : std::nullopt;
}

void await_cards(const std::vector<std::string>& readers, std::chrono::milliseconds limit) {
  const Context context;
  for (const std::string& reader : readers) {
    const DWORD state = context.await_state(reader, has_card, Clock::now() + limit);
    if (!has_card(state)) throw Error("no card appeared in '" + reader + "'");
  }
}

HeldCard hold_card(const std::string& reader_name) {
  auto card = std::make_unique<ReaderCard>(only_reader_with_card(reader_name));
  card->hold();
  Bytes atr = card->reset();
  const Card::Protocol protocol = card->protocol();
  return {std::move(card), std::move(atr), protocol};
}

Bytes atr_in_reader(Card& card) {
  auto* in_reader = dynamic_cast<ReaderCard*>(&card);
  return in_reader != nullptr ? in_reader->last_atr() : Bytes();
}

std::unique_ptr<Card> connect_reader(const std::string& name) {
  return std::make_unique<ReaderCard>(name);
}

}  // namespace softcard
