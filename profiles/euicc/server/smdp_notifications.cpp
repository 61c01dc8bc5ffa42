// The two functions of ES9+ by which a card says what it has done (3.1.3.1, 3.5).
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"
#include "profiles/euicc/server/card_answers.hpp"
#include "profiles/euicc/server/smdp.hpp"

namespace softcard::euicc::server {
namespace {

void check_is_own_oid(const der::Element& oid) {
  if (!std::ranges::equal(oid.value, crypto::encode_oid(test_ci::smdp_oid)))
    throw Refused(status::invalid_oid, "the card has signed another server's OID");
}

bool is_refusal_to_cancel(ByteView card_answer) {
  return der::Element::parse(card_answer, tag::cancel_session).choice().tag != der::group(0);
}

Event::Kind kind_of_notification(der::Bits bit) {
  if (bit == event::install) return Event::Kind::installed;
  if (bit == event::enable) return Event::Kind::enabled;
  if (bit == event::disable) return Event::Kind::disabled;
  if (bit == event::remove) return Event::Kind::deleted;
  throw der::Malformed("a notification must be of one event");
}

}  // namespace

// 5.6.5
void Smdp::cancel_session(ByteView transaction_id, ByteView card_answer) {
  tell_if_refused([&](Event& about) {
    const auto delivery = std::ranges::find(delivered_, to_bytes(transaction_id), &Transaction::id);
    const bool is_delivered = delivery != delivered_.end();
    const auto transaction = is_delivered ? delivery : open_transaction(transaction_id);
    about = transaction->about;
    // lpac also cancels after a failed load, when the card's result has ended the transaction.
    if (is_delivered && is_refusal_to_cancel(card_answer)) return;
    const der::Element answer = cancel_session_response_ok(card_answer);
    if (!transaction->card)
      throw Refused(status::unknown_transaction, "no card is authenticated in this transaction");
    const der::Element signed_data = answer.at(der::sequence);
    transaction->card->check_signature(answer, signed_data.coded);
    check_is_signed_for(signed_data, tag::transaction_id, transaction_id, "transaction");
    check_is_own_oid(signed_data.at(der::field(1)));
    const std::string reason = cancellation_words(signed_data.at(der::field(2)).number());

    // The card may still hold a result of a package that it has begun to load.
    if (is_delivered) {
      transaction->has_failed = true;
    } else {
      open_.erase(transaction);
    }
    tell(about, Event::Kind::cancelled, reason);
  });
}

// 5.6.4
void Smdp::handle_notification(ByteView pending_notification) {
  tell_if_refused([&](Event& about) {
    const der::Element notification = der::Element::parse(pending_notification);
    if (notification.tag == tag::installation_result) {
      take_result(notification, about);
    } else {
      take_other_notification(der::Element::parse(pending_notification, der::sequence), about);
    }
  });
}

// A result comes without certificates, so only its transaction can say whose key has signed it.
void Smdp::take_result(const der::Element& result, Event& about) {
  const der::Element data = result.at(tag::installation_result_data);
  const Bytes id = to_bytes(data.at(tag::transaction_id).value);
  const auto transaction = std::ranges::find(delivered_, id, &Transaction::id);
  if (transaction == delivered_.end())
    throw Refused(status::unknown_transaction,
                  "the result is of a download that this server does not know");
  about = transaction->about;
  transaction->card.value().check_signature(result, data.coded);
  check_is_own_oid(data.at(der::oid));
  const auto metadata = NotificationMetadata::decode(metadata_in_notification(result));
  if (metadata.iccid && iccid_text(*metadata.iccid) != about.iccid)
    throw Refused(status::invalid_signature, "the card has signed another ICCID");

  const std::optional<std::string> failure = installation_failure(result);
  transaction->has_failed = failure.has_value();
  tell(about, failure ? Event::Kind::failed : Event::Kind::installed, failure.value_or(""));
}

void Smdp::take_other_notification(const der::Element& notification, Event& about) const {
  const der::Element signed_data = metadata_in_notification(notification);
  const VerifiedCard card = VerifiedCard::from_certificates(notification.at(der::sequence),
                                                            notification.at(der::sequence, 1));
  card.check_signature(notification, signed_data.coded);
  const auto metadata = NotificationMetadata::decode(signed_data);
  about.eid = card.eid;
  if (metadata.iccid) about.iccid = iccid_text(*metadata.iccid);
  about.offer = offer_behind(about);
  check_address(metadata.address);
  tell(about, kind_of_notification(metadata.event));
}

// Several offers may have the ICCID. The profile may also be from an earlier server on this port.
std::optional<OfferId> Smdp::offer_behind(const Event& notification) const {
  for (const Transaction& delivery : delivered_) {
    const Event& about = delivery.about;
    if (!delivery.has_failed && about.eid == notification.eid && about.iccid == notification.iccid)
      return about.offer;
  }
  for (const auto& [id, order] : orders_) {
    if (iccid_text(order.offer.metadata.iccid) == notification.iccid) return id;
  }
  return std::nullopt;
}

}  // namespace softcard::euicc::server
