#include "profiles/telecom/card/ota/download.hpp"

#include "profiles/telecom/card/ota/packet.hpp"
#include "profiles/telecom/card/ota/scripts.hpp"
#include "profiles/telecom/card/toolkit/objects.hpp"
#include "profiles/telecom/card/toolkit/toolkit.hpp"

namespace softcard::telecom::ota {
namespace {

using toolkit::Facility;

/// A script's response may have so much that the packet fits into the acknowledgement of 128 bytes
/// (TS 31.111 7.1.1.2), or into eight messages.
constexpr std::size_t room_in_acknowledgement = 97;
constexpr std::size_t room_in_messages = 1000;

// 5.1.1
bool asks_for_a_valid_receipt(const Header& header) {
  const Protection own = header.level().protection;
  const Protection wanted = header.receipt_protection();
  if (header.receipt() > Receipt::on_error) return false;
  if (wanted.checksum != Checksum::absent && wanted.checksum != own.checksum) return false;
  if (!wanted.is_ciphered) return true;
  return own.is_ciphered && own.checksum == Checksum::cryptographic;
}

// 5.1.4
Status check_counter(Counting counting, std::uint64_t stored, std::uint64_t received) {
  constexpr std::uint64_t last_counter = 0xFF'FFFF'FFFF;
  if (counting < Counting::higher) return Status::accepted;
  if (stored == last_counter) return Status::counter_blocked;
  if (received <= stored) return Status::counter_low;
  if (counting == Counting::next && received != stored + 1) return Status::counter_high;
  return Status::accepted;
}

class PacketReceiver {
 public:
  PacketReceiver(const Call& call, const Delivery& message, const Header& header)
      : call_(call), message_(message), header_(header) {}

  Response receive(ByteView packet) {
    const std::optional<Application> application = application_at(call_.memory, header_.tar);
    const std::optional<KeySet> keys = keys_for(call_.memory, header_);
    if (!keys || !asks_for_a_valid_receipt(header_))
      return refuse_unauthenticated(Status::not_understood);
    if (!application) return refuse_unauthenticated(Status::unknown_application);
    const Level level = header_.level();
    const std::uint8_t minimum =
        higher_security(minimum_security(call_.memory), application->minimum.value_or(0));
    if (!level.is_at_least(Level::of(minimum)))
      return refuse_unauthenticated(Status::too_little_security);
    const bool uses_aes = keys->is_aes && (level.protection.is_ciphered ||
                                           level.protection.checksum == Checksum::cryptographic);
    if (uses_aes && level.counting < Counting::higher &&
        !call_.tolerates("TS 102 225 5.1.2: with AES, the counter must grow"))
      return refuse_unauthenticated(Status::too_little_security);
    Content content = open_command(packet, header_, *keys);
    if (content.status != Status::accepted) return refuse_unauthenticated(content.status);

    content.status = check_counter(level.counting, keys->counter, content.counter);
    if (content.status != Status::accepted)
      return reply({content.status, content.counter}, header_.receipt_protection(), *keys);
    if (level.counting >= Counting::higher) {
      call_.memory.values.put(value::counter(keys->number),
                              from_number(content.counter, counter_size));
      if (!call_.chip.nvm.commit()) return call_.refuse(Reason::memory_failure);
    }
    const RemoteCard card = call_.rules.remote_card(call_, application->access);
    const std::size_t room =
        header_.wants_receipt_by_sms() ? room_in_messages : room_in_acknowledgement;
    ScriptResult result = run_script(card, content.data, application->takes_expanded, room);
    call_.selection.keep_within(call_.memory);
    content.data = std::move(result.response);
    Response response = reply(content, header_.receipt_protection(), *keys);
    for (Bytes& command : result.proactive) toolkit::queue(call_, std::move(command));
    ask_for_refresh();
    return response;
  }

 private:
  /// Somebody who has not shown the keys gets nothing that was made with them (4.1).
  Response refuse_unauthenticated(Status status) const {
    if (header_.receipt() == Receipt::never) return sw::ok;
    if (!call_.tolerates("TS 31.111 7.1.1.1: a sender that is not authenticated gets no receipt"))
      return sw::ok;
    return reply({status}, Protection(), KeySet());
  }

  Response reply(const Content& content, Protection protection, const KeySet& keys) const {
    const bool failed = content.status != Status::accepted;
    if (header_.receipt() == Receipt::never || (header_.receipt() == Receipt::on_error && !failed))
      return sw::ok;
    Bytes packet = seal_response(header_, protection, keys, content);
    if (!header_.wants_receipt_by_sms()) return acknowledge(std::move(packet), failed);
    // Each message gets a header of its own.
    constexpr std::size_t user_data_header_size = 3;
    if (toolkit::terminal_has(call_.session, Facility::send_sms))
      submit(ByteView(packet).subspan(user_data_header_size), low_byte(content.counter));
    return sw::ok;
  }

  StatusWord acknowledge(Bytes packet, bool failed) const {
    const std::size_t length = std::min(packet.size(), max_short_le);
    const StatusWord status = call_.keep_for_get_response(std::move(packet));
    if (!failed) return status;
    return call_.status_words.for_failed_download(call_.session, length);
  }

  // GSM 03.40 9.2.2.2
  void submit(ByteView packet, std::uint8_t reference) const {
    enum : std::uint8_t { submit_with_header = 0x41, response_mark = 0x71, eight_bit_data = 0xF6 };
    constexpr std::size_t longest_tpdu = 200;
    for (const Bytes& data : cut_into_messages(packet, response_mark, reference)) {
      const Bytes tpdu =
          join(Bytes{submit_with_header, 0}, message_.sender, Bytes{0, eight_bit_data}, data);
      if (tpdu.size() > longest_tpdu) continue;
      const Bytes message = toolkit::object(toolkit::tag::tpdu, tpdu);
      toolkit::queue(call_, toolkit::command(toolkit::Type::send_sms, 0, message));
    }
  }

  // TS 102 223 6.4.7: for a new IMSI, the terminal starts anew.
  void ask_for_refresh() const {
    const auto& changed = call_.memory.files.originals();
    if (changed.empty() || !toolkit::terminal_has(call_.session, Facility::refresh)) return;
    std::vector<Bytes> files;
    bool has_new_imsi = false;
    for (const auto& [place, file] : call_.memory.files) {
      if (file.is_directory() || !changed.contains(call_.memory.resolved(place))) continue;
      has_new_imsi = has_new_imsi || place.id() == path::imsi.id();
      if (const std::optional<Bytes> name = call_.rules.path_for_terminal(call_, place))
        files.push_back(*name);
    }
    toolkit::queue(call_, toolkit::refresh_command(has_new_imsi ? std::vector<Bytes>() : files));
  }

  const Call& call_;
  const Delivery& message_;
  const Header header_;
};

}  // namespace

// A packet whose header makes no sense is dropped without a word (4.1).
Response download(const Call& call, ByteView tpdu) {
  const std::optional<Delivery> message = Delivery::parse(tpdu);
  if (!message || message->part.count > Reassembly::max_parts) return sw::technical_problem;
  if (!has_keys(call.memory)) return sw::ok;
  const std::optional<Bytes> packet = call.session.toolkit.reassembly.add(*message);
  if (!packet) return sw::ok;
  const std::optional<Header> header = Header::parse(*packet);
  if (!header) return sw::ok;
  return PacketReceiver(call, *message, *header).receive(*packet);
}

}  // namespace softcard::telecom::ota
