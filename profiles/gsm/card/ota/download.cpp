#include "profiles/gsm/card/ota/download.hpp"

#include "profiles/gsm/card/ota/packet.hpp"
#include "profiles/gsm/card/ota/scripts.hpp"
#include "profiles/gsm/card/toolkit/objects.hpp"
#include "profiles/gsm/card/toolkit/toolkit.hpp"

namespace softcard::gsm::ota {
namespace {

using toolkit::Facility;

/// For a script's response: so much that the packet fits into the acknowledgement of 128 bytes
/// (TS 31.111 7.1.1.2), or into eight messages.
constexpr std::size_t room_in_acknowledgement = 97;
constexpr std::size_t room_in_messages = 1000;

// 5.1.1
bool asks_for_a_sound_receipt(const Header& header) {
  const Protection own = header.level().protection;
  const Protection wanted = header.receipt_protection();
  return header.receipt() <= Receipt::on_error &&
         (wanted.checksum == Checksum::absent || wanted.checksum == own.checksum) &&
         (!wanted.is_ciphered || (own.is_ciphered && own.checksum == Checksum::cryptographic));
}

// 5.1.4
Status check_counter(Counting counting, std::uint64_t stored, std::uint64_t received) {
  if (counting < Counting::higher) return Status::accepted;
  if (stored == 0xFF'FFFF'FFFF) return Status::counter_blocked;
  if (received <= stored) return Status::counter_low;
  return counting == Counting::next && received != stored + 1 ? Status::counter_high
                                                              : Status::accepted;
}

class Reception {
 public:
  Reception(const Call& call, const Delivery& message, const Header& header)
      : call_(call), message_(message), header_(header) {}

  Response receive(ByteView packet) {
    const std::optional<Application> application = application_at(header_.tar);
    const std::optional<KeySet> keys = keys_for(call_.memory, header_);
    if (!keys || !asks_for_a_sound_receipt(header_)) return refuse_stranger(Status::not_understood);
    if (!application) return refuse_stranger(Status::unknown_application);
    const Level level = header_.level();
    if (!level.is_at_least(Level::of(minimum_security(call_.memory))))
      return refuse_stranger(Status::too_little_security);
    const bool uses_aes = keys->is_aes && (level.protection.is_ciphered ||
                                           level.protection.checksum == Checksum::cryptographic);
    if (uses_aes && level.counting < Counting::higher &&
        !call_.tolerates("TS 102 225 5.1.2: with AES, the counter must grow"))
      return refuse_stranger(Status::too_little_security);
    Content content = open_command(packet, header_, *keys);
    if (content.status != Status::accepted) return refuse_stranger(content.status);

    content.status = check_counter(level.counting, keys->counter, content.counter);
    if (content.status != Status::accepted)
      return reply({content.status, content.counter}, header_.receipt_protection(), *keys);
    if (level.counting >= Counting::higher) {
      call_.memory.values.put(value::counter(keys->number),
                              from_number(content.counter, counter_size));
      if (!call_.chip.nvm.commit()) return sw::memory_problem;
    }
    ScriptResult result =
        run_script(call_.remote_card(application->scope), content.data, application->takes_expanded,
                   header_.wants_receipt_by_sms() ? room_in_messages : room_in_acknowledgement);
    call_.selection.keep_within(call_.memory);
    content.data = std::move(result.response);
    Response response = reply(content, header_.receipt_protection(), *keys);
    for (Bytes& command : result.proactive) toolkit::queue(call_, std::move(command));
    announce_changes();
    return response;
  }

 private:
  /// Somebody who has not shown the keys gets nothing that was made with them (4.1).
  Response refuse_stranger(Status status) const {
    const bool tells =
        header_.receipt() != Receipt::never &&
        call_.tolerates("TS 31.111 7.1.1.1: a sender that is not authenticated gets no receipt");
    return tells ? reply({status}, {}, {}) : sw::ok;
  }

  Response reply(const Content& content, Protection protection, const KeySet& keys) const {
    const bool failed = content.status != Status::accepted;
    if (header_.receipt() == Receipt::never || (header_.receipt() == Receipt::on_error && !failed))
      return sw::ok;
    Bytes packet = seal_response(header_, protection, keys, content);
    if (!header_.wants_receipt_by_sms())
      return failed ? call_.announce_failure(std::move(packet)) : call_.announce(std::move(packet));
    if (toolkit::terminal_has(call_.session, Facility::send_sms))
      submit(ByteView(packet).subspan(3), low_byte(content.counter));
    return sw::ok;
  }

  // GSM 03.40 9.2.2.2
  void submit(ByteView packet, std::uint8_t reference) const {
    enum : std::uint8_t { submit_with_header = 0x41, response_mark = 0x71, eight_bit_data = 0xF6 };
    for (const Bytes& data : cut_into_messages(packet, response_mark, reference)) {
      const Bytes tpdu =
          join(Bytes{submit_with_header, 0}, message_.sender, Bytes{0, eight_bit_data}, data);
      if (tpdu.size() <= 200)
        toolkit::queue(call_, toolkit::command(toolkit::Type::send_sms, 0,
                                               toolkit::object(toolkit::tag::tpdu, tpdu)));
    }
  }

  // TS 102 223 6.4.7: for a new IMSI, the terminal starts anew.
  void announce_changes() const {
    const auto& changed = call_.memory.files.originals();
    if (changed.empty() || !toolkit::terminal_has(call_.session, Facility::refresh)) return;
    std::vector<Bytes> files;
    bool has_new_imsi = false;
    for (const auto& [place, file] : call_.memory.files) {
      if (file.is_directory() || !changed.contains(call_.memory.resolved(place))) continue;
      has_new_imsi = has_new_imsi || place.id() == path::imsi.id();
      if (const std::optional<Bytes> name = call_.path_for_terminal(place)) files.push_back(*name);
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
  const std::optional<Header> header = packet ? Header::parse(*packet) : std::nullopt;
  return packet && header ? Reception(call, *message, *header).receive(*packet) : sw::ok;
}

}  // namespace softcard::gsm::ota
