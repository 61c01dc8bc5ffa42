#include "inbox.hpp"

#include <array>
#include <cstdio>

namespace {

constexpr std::uint8_t record_size = 176;
constexpr std::uint8_t status_read = 1;
constexpr std::uint8_t status_unread = 3;

/// Enough of GSM 03.40 for the letters that the GSM alphabet shares with ASCII.
std::string text_of(const std::vector<std::uint8_t>& record) {
  const std::size_t message = 2 + record.at(1);
  const std::size_t length_at = message + 12 + (record.at(message + 1) + 1) / 2;
  std::string text(record.at(length_at), '\0');
  for (std::size_t bit = 0; bit < 7 * text.size(); ++bit) {
    const int is_set = record.at(length_at + 1 + bit / 8) >> bit % 8 & 1;
    text[bit / 7] = static_cast<char>(text[bit / 7] | is_set << bit % 7);
  }
  return text;
}

}  // namespace

Inbox::Inbox(const std::string& reader) {
  DWORD protocol = 0;
  SCardEstablishContext(SCARD_SCOPE_SYSTEM, nullptr, nullptr, &context_);
  if (SCardConnect(context_, reader.c_str(), SCARD_SHARE_SHARED, SCARD_PROTOCOL_T0, &card_,
                   &protocol) == SCARD_S_SUCCESS)
    return;
  SCardReleaseContext(context_);
  throw NoCard("there is no card in " + reader);
}

Inbox::~Inbox() {
  SCardDisconnect(card_, SCARD_UNPOWER_CARD);
  SCardReleaseContext(context_);
}

void Inbox::unlock(const std::string& pin) const {
  Bytes code(pin.begin(), pin.end());
  code.resize(8, 0xFF);
  send({0xA0, 0x20, 0, 1, 8}, code);
}

std::vector<std::string> Inbox::fetch() const {
  send({0xA0, 0xA4, 0, 0, 2, 0x7F, 0x10});
  send({0xA0, 0xA4, 0, 0, 2, 0x6F, 0x3C});
  const Bytes header = send({0xA0, 0xC0, 0, 0, 15});
  std::vector<std::string> texts;
  for (int number = 1; number <= (header.at(2) << 8 | header.at(3)) / record_size; ++number) {
    const auto p1 = static_cast<std::uint8_t>(number);
    Bytes record = send({0xA0, 0xB2, p1, 4, record_size});
    if (record.at(0) != status_unread) continue;
    texts.push_back(text_of(record));
    record[0] = status_read;
    send({0xA0, 0xDC, p1, 4, record_size}, record);
  }
  return texts;
}

Inbox::Bytes Inbox::send(Bytes command, const Bytes& data) const {
  for (const std::uint8_t byte : data) command.push_back(byte);
  Bytes answer(258);
  DWORD size = 258;
  if (SCardTransmit(card_, SCARD_PCI_T0, command.data(), static_cast<DWORD>(command.size()),
                    nullptr, answer.data(), &size) != SCARD_S_SUCCESS)
    throw NoCard("the card has gone");
  const unsigned status = answer[size - 2] << 8 | answer[size - 1];
  if (status == 0x9840) throw PinBlocked("the PIN is blocked");
  if (status == 0x9804) throw WrongPin("the PIN is wrong, or was not given");
  if (status != 0x9000 && status >> 8 != 0x9F) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "the card answered %04X", status);
    throw CardError(text.data());
  }
  answer.resize(size - 2);
  return answer;
}
