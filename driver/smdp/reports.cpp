#include "driver/smdp/reports.hpp"

namespace softcard::smdp {
namespace {

Json text_or_null(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

}  // namespace

Json json_of(const Service::Ticket& ticket) {
  return {{"offer", ticket.id},
          {"activation_code", ticket.activation_code},
          {"address", ticket.address},
          {"iccid", ticket.iccid},
          {"name", ticket.name}};
}

Json json_of(const Event& event) {
  return {{"event", name_of(event.kind)},
          {"offer", json::or_null(event.offer)},
          {"iccid", text_or_null(event.iccid)},
          {"eid", text_or_null(event.eid)},
          {"reason", text_or_null(event.reason)}};
}

std::string words_of(const Event& event) {
  std::string words(name_of(event.kind));
  if (!event.iccid.empty()) words += ", profile " + event.iccid;
  if (!event.eid.empty()) words += ", card " + event.eid;
  if (!event.reason.empty()) words += ": " + event.reason;
  return words;
}

}  // namespace softcard::smdp
