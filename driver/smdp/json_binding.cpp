#include "driver/smdp/json_binding.hpp"

#include <fmt/format.h>

#include "card-core/crypto/primitives.hpp"
#include "card-core/text/values.hpp"
#include "driver/reports/json_value.hpp"

namespace softcard::smdp {
namespace {

using crypto::to_base64;
using euicc::server::Refused;
using euicc::server::Smdp;
namespace status = euicc::server::status;

constexpr std::string_view function_path = "/gsma/rsp2/es9plus/";

/// A request's body. Whatever is wrong with it is thrown as Refused.
class Body {
 public:
  // A sorted object keeps the time for many fields short, and the parser does not recurse.
  explicit Body(const std::string& text)
      : fields_(nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false)) {
    if (!fields_.is_object()) throw Refused(status::invalid_request, "the body is no JSON object");
  }

  std::string text(const char* field) const {
    const auto found = fields_.find(field);
    if (found == fields_.end())
      throw Refused(status::missing_field, fmt::format("the request lacks {}", field));
    if (!found->is_string()) refuse(field, "a text");
    return *found;
  }

  Bytes base64(const char* field) const try {
    std::string coded = text(field);
    // Android's coder breaks lines unless it is told not to.
    std::erase_if(coded, [](char letter) { return letter == '\n' || letter == '\r'; });
    return crypto::from_base64(coded);
  } catch (const UsageError&) {
    refuse(field, "base64");
  }

  Bytes transaction_id() const {
    const std::string hex = text("transactionId");
    if (!is_hex_digits(hex) || hex.size() % 2 != 0) refuse("transactionId", "hex");
    return from_hex(hex);
  }

 private:
  [[noreturn]] static void refuse(const char* field, const char* form) {
    throw Refused(status::invalid_request, fmt::format("{} must be {}", field, form));
  }

  nlohmann::json fields_;
};

Json initiate_authentication(Smdp& smdp, const Body& body) {
  const auto response =
      smdp.initiate_authentication({.euicc_challenge = body.base64("euiccChallenge"),
                                    .euicc_info1 = body.base64("euiccInfo1"),
                                    .smdp_address = body.text("smdpAddress")});
  return {{"transactionId", to_hex(response.transaction_id)},
          {"serverSigned1", to_base64(response.server_signed1)},
          {"serverSignature1", to_base64(response.server_signature1)},
          {"euiccCiPKIdToBeUsed", to_base64(response.ci_key_id)},
          {"serverCertificate", to_base64(response.server_certificate)}};
}

Json authenticate_client(Smdp& smdp, const Body& body) {
  const Bytes id = body.transaction_id();
  const auto response = smdp.authenticate_client(id, body.base64("authenticateServerResponse"));
  return {{"transactionId", to_hex(id)},
          {"profileMetadata", to_base64(response.profile_metadata)},
          {"smdpSigned2", to_base64(response.smdp_signed2)},
          {"smdpSignature2", to_base64(response.smdp_signature2)},
          {"smdpCertificate", to_base64(response.smdp_certificate)}};
}

Json get_bound_profile_package(Smdp& smdp, const Body& body) {
  const Bytes id = body.transaction_id();
  const Bytes package = smdp.get_bound_profile_package(id, body.base64("prepareDownloadResponse"));
  return {{"transactionId", to_hex(id)}, {"boundProfilePackage", to_base64(package)}};
}

Json cancel_session(Smdp& smdp, const Body& body) {
  const Bytes id = body.transaction_id();
  smdp.cancel_session(id, body.base64("cancelSessionResponse"));
  return Json::object();
}

Json handle_notification(Smdp& smdp, const Body& body) {
  smdp.handle_notification(body.base64("pendingNotification"));
  return nullptr;
}

/// It gives the response's fields, or null if it has no response.
using Function = Json (*)(Smdp&, const Body&);

Function function_at(std::string_view target) {
  static const std::map<std::string_view, Function> functions{
      {"initiateAuthentication", initiate_authentication},
      {"authenticateClient", authenticate_client},
      {"getBoundProfilePackage", get_bound_profile_package},
      {"cancelSession", cancel_session},
      {"handleNotification", handle_notification},
  };
  if (!target.starts_with(function_path)) return nullptr;
  const auto found = functions.find(target.substr(function_path.size()));
  return found != functions.end() ? found->second : nullptr;
}

http::Reply reply_with(const Json& execution_status, const Json& fields) {
  Json body;
  body["header"]["functionExecutionStatus"] = execution_status;
  body.update(fields);
  return {.type = "application/json", .body = json::compact(body)};
}

}  // namespace

http::Reply answer(Smdp& smdp, const http::Request& request) {
  const Function function = function_at(request.target);
  if (function == nullptr)
    return {.status = 404, .body = "This is an SM-DP+, and ES9+ has no such function.\n"};
  if (!request.is_post) return {.status = 405, .body = "The functions of ES9+ take POST.\n"};
  try {
    const Json fields = function(smdp, Body(request.body));
    if (fields.is_null()) return {.status = 204};
    return reply_with({{"status", "Executed-Success"}}, fields);
  } catch (const Refused& refusal) {
    const Json cause{{"subjectCode", refusal.code().subject},
                     {"reasonCode", refusal.code().reason},
                     {"message", refusal.what()}};
    return reply_with({{"status", "Failed"}, {"statusCodeData", cause}}, Json::object());
  }
}

}  // namespace softcard::smdp
